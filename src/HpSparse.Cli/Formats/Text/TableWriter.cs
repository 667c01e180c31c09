using System.Globalization;

namespace HpSparse.Cli.Formats.Text;

/// <summary>Writes a bare table, each number in the fewest digits that read back to the same bits.</summary>
internal static class TableWriter
{
    public static void Write(Stream stream, DenseArray array, char separator)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        Write(writer, array, separator);
    }

    public static void Write(TextWriter writer, DenseArray array, char separator)
    {
        Span<char> digits = stackalloc char[32];
        for (int index = 0; index < array.Values.Length; index++)
        {
            array.Values[index].TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
            bool isImaginary = array.IsComplex && index % 2 == 1;
            if (isImaginary && digits[0] != '-')
            {
                writer.Write('+');
            }

            writer.Write(digits[..length]);

            // With its point, a row of whole numbers cannot pass for a decimal comma or a header.
            if (!digits[..length].ContainsAny('.', 'E'))
            {
                writer.Write(".0");
            }

            if (isImaginary)
            {
                writer.Write('j');
            }

            if (isImaginary || !array.IsComplex)
            {
                writer.Write((index + 1) % (array.Columns * array.Parts) == 0 ? '\n' : separator);
            }
        }
    }
}
