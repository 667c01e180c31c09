using System.Text.Json;
using System.Text.Unicode;

namespace HpSparse.Native.Boundary;

/// <summary><c>hpsparse_error</c></summary>
internal enum Error
{
    None,
    Argument,
    Memory,
    Callback,
    Forked,
    Load,
    Internal,
}

/// <summary>A failure that has a code of its own.</summary>
internal sealed class CodedException(Error code, string message) : Exception(message)
{
    public Error Code => code;
}

/// <summary>Turns an exception into a code and a text.</summary>
internal static unsafe class Errors
{
    private const int TextBytes = 1024;

    /// <summary>Takes the text. The loader keeps it for the thread, beside its own.</summary>
    public static delegate* unmanaged<byte*, void> Sink { get; set; }

    public static Error Report(Exception failure)
    {
        try
        {
            return failure switch
            {
                CodedException coded => Report(coded.Code, coded.Message),
                ArgumentException refusal => Report(Error.Argument, InTheHeadersWords(refusal)),
                OutOfMemoryException => ReportNoMemory(),
                _ => Report(Error.Internal, failure.ToString()),
            };
        }
        catch (OutOfMemoryException)
        {
            return ReportNoMemory();
        }
    }

    private static Error ReportNoMemory() => Report(Error.Memory, "There is not enough memory for a problem of this size.");

    private static Error Report(Error code, string message)
    {
        byte* text = stackalloc byte[TextBytes];
        Utf8.FromUtf16(message, new Span<byte>(text, TextBytes - 1), out _, out int written);
        text[written] = 0;
        Sink(text);
        return code;
    }

    /// <summary>The library's messages start with the name of the argument, which C and Python spell in snake case.</summary>
    private static string InTheHeadersWords(ArgumentException refusal)
    {
        string name = refusal.ParamName ?? "", message = refusal.Message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal);
        return name.All(char.IsAsciiLetter) && message.StartsWith(name, StringComparison.Ordinal)
            ? JsonNamingPolicy.SnakeCaseLower.ConvertName(name) + message[name.Length..]
            : message;
    }
}
