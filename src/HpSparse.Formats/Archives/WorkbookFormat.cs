using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using HpSparse.Formats.Text;

namespace HpSparse.Formats.Archives;

/// <summary>An Excel workbook. A sheet is written out as text with tabs, and so follows the same rules as any table.</summary>
internal sealed class WorkbookFormat(IExcelDataReader book, long unpackedBytes, ZipArchive? parts)
{
    /// <summary>A sheet's range may be mostly empty, but not so far that it has more than so many cells for each byte.</summary>
    private const int MostCellsPerByte = 64;

    /// <param name="stream">The file.</param>
    /// <param name="options">What is known of it.</param>
    /// <param name="unpackedBytes">Its size without compression.</param>
    /// <param name="parts">The archive that an .xlsx is.</param>
    public static Reading[] Read(Stream stream, ReadOptions options, long unpackedBytes, ZipArchive? parts = null) =>
        InputException.Decoding("workbook", () =>
        {
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            stream.Position = 0;
            using IExcelDataReader book = ExcelReaderFactory.CreateReader(stream, new() { LeaveOpen = true });
            return new WorkbookFormat(book, unpackedBytes, parts).Read(options);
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

    private static string Spell(object? cell) => cell switch
    {
        DateTime time => time.ToString("O", CultureInfo.InvariantCulture),
        TimeSpan time => $"{(long)time.TotalHours}:{time:mm\\:ss\\.fff}",
        "" => "",
        string words => $"\"{words.ReplaceLineEndings(" ").Replace('\t', ' ').Replace('"', '\'')}\"",
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>
    /// A sheet's range takes in margins and cells that are only formatted, which are no gaps. Rows keep their numbers. Those below
    /// measurements stay, since the matrix tells whether they count.
    /// </summary>
    private static void Crop(Stream text, Stream cropped, Role role)
    {
        (long top, long bottom, int left) = (long.MaxValue, 0, int.MaxValue);
        foreach ((long number, string row) in Rows())
        {
            if (row.AsSpan().IndexOfAnyExcept('\t') is >= 0 and int margin)
            {
                (top, bottom, left) = (Math.Min(top, number), number, Math.Min(left, margin));
            }
        }

        using var writer = new StreamWriter(cropped, Encoding.UTF8, leaveOpen: true);
        foreach ((long number, string row) in Rows().TakeWhile(row => row.Number <= bottom || role == Role.Measurements))
        {
            writer.WriteLine(number < top ? "" : row[left..]);
        }

        IEnumerable<(long Number, string Text)> Rows()
        {
            using var lines = new TextLines(text);
            while (lines.Next() is { } line)
            {
                yield return (lines.Number, line);
            }
        }
    }

    private Reading[] Read(ReadOptions options)
    {
        List<(string Name, string Size, int Index, bool IsProse)> sheets = [];
        for (int index = 0; index < book.ResultsCount; index++, book.NextResult())
        {
            if (book.FieldCount > 0)
            {
                sheets.Add((book.Name, $"{book.RowCount}x{book.FieldCount}", index, book.ResultsCount > 1 && IsProse()));
            }
        }

        (string? name, string? column) = SplitName(options.Name, [.. sheets.Select(sheet => sheet.Name)]);
        IEnumerable<Item> items = sheets.Select(sheet => sheet.IsProse
            ? new Item(sheet.Name, "no numbers", null)
            : new Item(sheet.Name, sheet.Size, () => ReadSheet(sheet.Index, options with { Name = column })));
        return Catalogue.Read(items, name);
    }

    /// <summary>A short sheet without a number, such as a cover, does not make another any less the workbook's only table.</summary>
    private bool IsProse()
    {
        const int MostRows = 1000;
        bool isProse = book.RowCount <= MostRows;
        while (isProse && book.Read())
        {
            isProse = !Enumerable.Range(0, book.FieldCount).Any(column => NumberText.IsNumber(Spell(book.GetValue(column)).Trim('"')));
        }

        return isProse && Uncalculated().Count == 0;
    }

    private HashSet<(int Row, int Column)> Uncalculated() => parts is null ? [] : UncalculatedCells.In(parts, book.Name);

    private Reading[] ReadSheet(int index, ReadOptions options)
    {
        book.Reset();
        for (int earlier = 0; earlier < index; earlier++)
        {
            book.NextResult();
        }

        Limits.CheckClaim((double)book.RowCount * book.FieldCount, unpackedBytes, "the sheet", MostCellsPerByte);
        using Stream text = SourceStreams.Spool(WriteOut);
        using Stream? cropped = options.AllowsGaps ? SourceStreams.Spool(copy => Crop(text, copy, options.Role)) : null;
        return TableReader.Read(cropped ?? text, options, isSheet: true);
    }

    private void WriteOut(Stream text)
    {
        HashSet<(int, int)> uncalculated = Uncalculated();
        using var writer = new StreamWriter(text, Encoding.UTF8, leaveOpen: true);
        for (int row = 0; book.Read(); row++)
        {
            writer.WriteLine(string.Join('\t', Enumerable.Range(0, book.FieldCount).Select(column =>
                uncalculated.Contains((row, column)) ? NumberText.Uncalculated
                : book.GetCellError(column) is null ? Spell(book.GetValue(column))
                : "#N/A")));
        }
    }
}
