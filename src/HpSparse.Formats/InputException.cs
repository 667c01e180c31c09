namespace HpSparse.Formats;

/// <summary>A fault in what the user gave. Its message is one line that names the cause and, where there is one, the cure.</summary>
internal sealed class InputException(string message) : Exception(message)
{
    /// <summary>Whether the fault is a gap, such as NaN or an empty cell, where none is allowed.</summary>
    public bool IsGap { get; init; }

    /// <summary>The same fault, with one more sentence.</summary>
    public InputException And(string advice) => new($"{Message} {advice}") { IsGap = IsGap };

    /// <summary>
    /// Does <paramref name="work"/>, and puts <paramref name="subject"/> before the message of any refusal, the library's included.
    /// </summary>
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

    /// <summary>Does the work of a format's library, which may throw anything at a damaged file.</summary>
    public static TResult Decoding<TResult>(string format, Func<TResult> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException($"the {format} cannot be decoded ({Quote(error.Message)}). Copy or save it again.");
        }
    }

    /// <summary>The message without the note on its parameter that .NET appends, which means nothing on the command line.</summary>
    public static string CauseOf(Exception error) =>
        error is ArgumentException { ParamName: { } name }
            ? error.Message[..^new ArgumentException("", name).Message.Length]
            : error.Message;

    public static string Quote(ReadOnlySpan<char> text) => $"'{Printable(text)}'";

    /// <summary>Text from a file, made safe and short enough for one line of a terminal.</summary>
    public static string Printable(ReadOnlySpan<char> text)
    {
        const int Longest = 64;
        string shown = text.Length > Longest ? $"{text[..Longest]}..." : text.ToString();
        return string.Concat(shown.Select(letter => char.IsControl(letter) ? ' ' : letter));
    }
}
