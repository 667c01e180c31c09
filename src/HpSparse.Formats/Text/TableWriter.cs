using System.Globalization;

namespace HpSparse.Formats.Text;

/// <summary>Writes a table, each number in the fewest digits that read back to the same bits.</summary>
internal static class TableWriter
{
    public static void Write(Stream stream, DenseArray array, char separator)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        Write(writer, array, separator);
    }

    public static void Write(TextWriter writer, DenseArray array, char separator)
    {
        if (array.Captions?.Names is [_, ..] names)
        {
            writer.Write($"{string.Join(separator, names.Select(name => Quoted(name, separator)))}\n");
        }

        Span<char> digits = stackalloc char[32];
        for (int index = 0, width = array.Columns * array.Parts; index < array.Values.Length; index++)
        {
            foreach (string label in index % width == 0 ? array.Captions?.Labels[index / width] ?? [] : [])
            {
                writer.Write(Quoted(label, separator) + separator);
            }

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
                writer.Write((index + 1) % width == 0 ? '\n' : separator);
            }
        }
    }

    /// <summary>A number among the labels gets the decimal point that the others have.</summary>
    private static string Quoted(string text, char separator) => NumberText.TryParse(text, out _) ? text.Replace(',', '.')
        : text.Contains(separator) || (text == "" && separator == Cells.Spaces) ? $"\"{text}\""
        : text;
}
