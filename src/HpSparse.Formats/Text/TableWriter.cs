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

        int[] places = array.Captions?.Places ?? [];
        for (int row = 0; row < array.Rows; row++)
        {
            string[]? texts = array.Captions?.Texts.ElementAtOrDefault(row);
            for (int place = 0, text = 0, width = array.Columns + places.Length; place < width; place++)
            {
                if (text < places.Length && places[text] == place)
                {
                    writer.Write(Quoted(texts?.ElementAtOrDefault(text) ?? "", separator));
                    text++;
                }
                else
                {
                    WriteEntry(writer, array.At(row, place - text));
                }

                writer.Write(place == width - 1 ? '\n' : separator);
            }
        }
    }

    private static void WriteEntry(TextWriter writer, ReadOnlySpan<double> parts)
    {
        Span<char> digits = stackalloc char[32];
        for (int part = 0; part < parts.Length; part++)
        {
            parts[part].TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
            writer.Write(part == 1 && digits[0] != '-' ? "+" : "");
            writer.Write(digits[..length]);

            // With its point, a row of whole numbers cannot pass for a decimal comma or a header.
            writer.Write(digits[..length].ContainsAny('.', 'E') || !double.IsFinite(parts[part]) ? "" : ".0");
            writer.Write(part == 1 ? "j" : "");
        }
    }

    /// <summary>A number among the labels gets the decimal point that the others have.</summary>
    private static string Quoted(string text, char separator) => NumberText.TryParse(text, out _) ? text.Replace(',', '.')
        : text.AsSpan().ContainsAny(separator, '\n', '"') || (text == "" && separator == Cells.Spaces)
            ? $"\"{text.Replace("\"\"", "\"").Replace("\"", "\"\"")}\""
        : text;
}
