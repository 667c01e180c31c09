using System.Text;
using System.Text.Unicode;

namespace HpSparse.Formats.Text;

/// <summary>The numbered lines of a text file from its start, in whichever encoding and with whichever line ends it has.</summary>
internal sealed class TextLines : IDisposable
{
    /// <summary>
    /// Spaces, a byte-order mark left by joining files, and the end-of-file mark of DOS. A tab may be a separator, so it stays.
    /// </summary>
    private static readonly char[] Padding = [' ', '\u00A0', '\u3000', '\u200B', '\uFEFF', '\u001A', '\f'];

    private readonly StreamReader _reader;

    public TextLines(Stream stream)
    {
        Span<byte> head = stackalloc byte[4096];
        stream.Position = 0;
        head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        stream.Position = 0;
        _reader = new(stream, GuessEncoding(head), detectEncodingFromByteOrderMarks: true, 1 << 16, leaveOpen: true);
    }

    /// <summary>The number of the line last read, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>The next line without its padding, or null at the end.</summary>
    public string? Next()
    {
        if (_reader.ReadLine() is not { } line)
        {
            return null;
        }

        Number++;
        return line.Contains('\0') ? throw NotText() : line.Trim(Padding);
    }

    public void Dispose() => _reader.Dispose();

    private static InputException NotText() =>
        new("it is in no format that hpsparse reads. Save it as a text table, .npy, Matrix Market, MATLAB -v7, PNG or WAV.");

    /// <summary>The encoding of a file that has no byte-order mark.</summary>
    private static Encoding GuessEncoding(ReadOnlySpan<byte> head)
    {
        if (head.Length > 0 && !head.ContainsAnyExcept((byte)0))
        {
            throw NotText();
        }

        // The reader mistakes UTF-32's mark for UTF-16's, which it starts with, unless told.
        if (head.StartsWith(Encoding.UTF32.Preamble))
        {
            return Encoding.UTF32;
        }

        // Digits and line ends in UTF-16 are half zeros.
        if (head.Count((byte)0) > head.Length / 8)
        {
            int zerosFirst = 0;
            for (int index = 0; index + 1 < head.Length; index += 2)
            {
                zerosFirst += head[index + 1].CompareTo(head[index]) > 0 ? 1 : -1;
            }

            return zerosFirst > 0 ? Encoding.BigEndianUnicode : Encoding.Unicode;
        }

        // Legacy code pages agree on digits and separators, and only those are kept, so any one of them will do.
        int wholeCharacters = head.LastIndexOfAnyInRange((byte)0, (byte)0x7F) + 1;
        return Utf8.IsValid(head[..wholeCharacters]) ? Encoding.UTF8 : Encoding.Latin1;
    }
}
