using System.Globalization;
using System.Text;
using ExcelDataReader;
using HpSparse.Formats.Text;

namespace HpSparse.Formats.Archives;

/// <summary>An Excel workbook. A sheet is written out as text with tabs, and so follows the same rules as any table.</summary>
internal static class WorkbookFormat
{
    /// <summary>A sheet's range may be mostly empty, but not so far that it has more than so many cells for each byte.</summary>
    private const int MostCellsPerByte = 64;

    public static Reading[] Read(Stream stream, ReadOptions options, long unpackedBytes) => InputException.Decoding("workbook", () =>
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        stream.Position = 0;
        using IExcelDataReader book = ExcelReaderFactory.CreateReader(stream, new() { LeaveOpen = true });
        List<(string Name, string Size, int Index)> sheets = [];
        for (int index = 0; index < book.ResultsCount; index++, book.NextResult())
        {
            if (book.FieldCount > 0)
            {
                sheets.Add((book.Name, $"{book.RowCount}x{book.FieldCount}", index));
            }
        }

        (string? sheetName, string? column) = SplitName(options.Name, [.. sheets.Select(sheet => sheet.Name)]);
        return Catalogue.Read(sheets.Select(sheet => new Item(sheet.Name, sheet.Size, () => ReadSheet(sheet.Index))), sheetName);

        Reading[] ReadSheet(int index)
        {
            book.Reset();
            for (int earlier = 0; earlier < index; earlier++)
            {
                book.NextResult();
            }

            Limits.CheckClaim((double)book.RowCount * book.FieldCount, unpackedBytes, "the sheet", MostCellsPerByte);
            using Stream text = SourceStreams.Spool(copy => WriteOut(book, copy));
            return TableReader.Read(text, options with { Name = column }, separator: '\t');
        }
    });

    /// <summary>NAME is a sheet, SHEET.COLUMN, or a column of the only sheet.</summary>
    private static (string? Sheet, string? Column) SplitName(string? name, string[] sheets)
    {
        if (name is null || sheets.Contains(name))
        {
            return (name, null);
        }

        string? outer = Array.Find(sheets, sheet => name.StartsWith($"{sheet}.", StringComparison.Ordinal));
        return outer is not null ? (outer, name[(outer.Length + 1)..]) : sheets is [string only] ? (only, name) : (name, default(string));
    }

    private static void WriteOut(IExcelDataReader sheet, Stream text)
    {
        using var writer = new StreamWriter(text, Encoding.UTF8, leaveOpen: true);
        while (sheet.Read())
        {
            IEnumerable<string> cells = Enumerable.Range(0, sheet.FieldCount)
                .Select(column => sheet.GetCellError(column) is null ? Spell(sheet.GetValue(column)) : "#N/A");
            writer.WriteLine(string.Join('\t', cells));
        }
    }

    private static string Spell(object? cell) => cell switch
    {
        DateTime time => time.ToString("O", CultureInfo.InvariantCulture),
        TimeSpan time => $"{(long)time.TotalHours}:{time:mm\\:ss\\.fff}",
        string words => $"\"{words.ReplaceLineEndings(" ").Replace('\t', ' ').Replace('"', '\'')}\"",
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };
}
