namespace HpSparse.Cli;

/// <summary>A fault in what the user gave. Its message is one line that names the cause and, where there is one, the cure.</summary>
internal sealed class InputException(string message) : Exception(message)
{
    /// <summary>Does <paramref name="work"/>, and puts <paramref name="subject"/> before the message of any refusal, the library's included.</summary>
    public static TResult About<TResult>(string subject, Func<TResult> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is InputException or ArgumentException)
        {
            throw new InputException($"{subject}: {CauseOf(error)}");
        }
    }

    /// <summary>The message without the name of a parameter, which means nothing on the command line.</summary>
    public static string CauseOf(Exception error) =>
        error is ArgumentException argument ? error.Message.Replace($" (Parameter '{argument.ParamName}')", "") : error.Message;

    /// <summary>Text from a file, in quotes and made safe and short enough for one line of a terminal.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        const int Longest = 40;
        string shown = text.Length > Longest ? $"{text[..Longest]}..." : text.ToString();
        return $"'{string.Concat(shown.Select(letter => char.IsControl(letter) ? ' ' : letter))}'";
    }
}
