namespace HpSparse.Cli;

/// <summary>A fault in what the user gave. Its message is one line that names the cause and, where there is one, the cure.</summary>
internal sealed class InputException(string message) : Exception(message)
{
    /// <summary>Text from a file, in quotes and made safe and short enough for one line of a terminal.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        const int Longest = 40;
        string shown = text.Length > Longest ? $"{text[..Longest]}..." : text.ToString();
        return $"'{string.Concat(shown.Select(letter => char.IsControl(letter) ? ' ' : letter))}'";
    }
}
