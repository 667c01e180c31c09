using System.Globalization;
using HpSparse.Formats.Text;

namespace HpSparse.Formats;

/// <summary>NIST's Matrix Market: a banner, comments, a size line, then entries by column or by coordinate, on any lines.</summary>
internal sealed class MatrixMarketFormat
{
    private const string Banner = "%%MatrixMarket";

    private readonly TextLines _lines;
    private readonly long _fileBytes;
    private readonly List<Range> _fields = [];
    private readonly bool _allowsGaps;
    private readonly bool _isCoordinate;
    private readonly bool _isPattern;
    private readonly bool _isHermitian;
    private readonly int _parts;

    /// <summary>What an entry is multiplied by across the diagonal: 1, −1, or 0 for a general matrix.</summary>
    private readonly int _mirror;

    private string _line = "";
    private int _nextField;

    /// <summary>Whether every line so far has had as many values as a row of the matrix.</summary>
    private bool _looksLikeRows = true;
    private long _rowWidth;

    private MatrixMarketFormat(TextLines lines, string banner, long fileBytes, bool allowsGaps)
    {
        _lines = lines;
        _fileBytes = fileBytes;
        _allowsGaps = allowsGaps;
        string[] words = banner.ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (words is not ([_, "matrix", "array" or "coordinate",
            "real" or "double" or "integer" or "unsigned-integer" or "complex" or "pattern",
            "general" or "symmetric" or "skew-symmetric" or "hermitian"] and not [_, _, "array", "pattern", _]))
        {
            throw new InputException(
                $"line {lines.Number} must read '{Banner} matrix array|coordinate real|integer|complex|pattern "
                + "general|symmetric|skew-symmetric|hermitian'.");
        }

        _isCoordinate = words[2] == "coordinate";
        _isPattern = words[3] == "pattern";
        _isHermitian = words[4] == "hermitian";
        _parts = words[3] == "complex" ? 2 : 1;
        _mirror = words[4] switch
        {
            "general" => 0,
            "skew-symmetric" => -1,
            _ => 1,
        };
    }

    /// <summary>
    /// Whether the first line of text in <paramref name="head"/> is the banner. Some writers give it a single percent sign.
    /// </summary>
    public static bool Matches(ReadOnlySpan<byte> head)
    {
        using var lines = new TextLines(new MemoryStream(head.ToArray()));
        string first = FirstText(lines);
        return first.StartsWith('%') && first.TrimStart('%').StartsWith(Banner.TrimStart('%'), StringComparison.OrdinalIgnoreCase);
    }

    public static NumberArray Read(Stream stream, bool allowsGaps)
    {
        using var lines = new TextLines(stream);
        return new MatrixMarketFormat(lines, FirstText(lines), stream.Length, allowsGaps).Read();
    }

    public static void Write(Stream stream, DenseArray array)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        writer.Write($"{Banner} matrix array {(array.IsComplex ? "complex" : "real")} general\n{array.Rows} {array.Columns}\n");
        TableWriter.Write(writer, new DenseArray(array.Count, array.Parts, array.Transpose().Values), ' ');
    }

    private static string FirstText(TextLines lines)
    {
        string? line = lines.Next();
        while (line is "")
        {
            line = lines.Next();
        }

        return line ?? "";
    }

    /// <summary>An entry may stand on either side of the diagonal. One that stood on both would come out doubled.</summary>
    private static void RefuseBothTriangles(ReadOnlySpan<int> rows, int[] columns)
    {
        HashSet<(int, int)> listed = [];
        for (int entry = 0; entry < rows.Length; entry += rows[entry] == columns[entry] ? 1 : 2)
        {
            if (rows[entry] != columns[entry] && listed.Contains((columns[entry], rows[entry])))
            {
                throw new InputException(
                    $"a symmetric file lists each pair once, and this lists both of ({rows[entry] + 1}, {columns[entry] + 1}). "
                    + "Mark it 'general'.");
            }

            listed.Add((rows[entry], columns[entry]));
        }
    }

    private NumberArray Read()
    {
        long rows = WholeNumber(0, long.MaxValue);
        long columns = WholeNumber(0, long.MaxValue);
        Limits.CheckShape(rows, columns);
        if (_mirror != 0 && rows != columns)
        {
            throw new InputException($"line {_lines.Number}: a symmetric matrix must be square, and this is {rows}x{columns}.");
        }

        long count = _isCoordinate ? WholeNumber(0, long.MaxValue) : _mirror == 0 ? rows * columns : rows * (rows + _mirror) / 2;
        if (count > _fileBytes / 2)
        {
            throw new InputException(
                $"the file is truncated: line {_lines.Number} promises {count:N0} entries in {_fileBytes:N0} bytes. "
                + "Copy or save it again.");
        }

        NumberArray array = _isCoordinate ? ReadCoordinates((int)rows, (int)columns, count) : ReadArray(rows, columns);
        return _nextField < _fields.Count || NextLine()
            ? throw new InputException($"line {_lines.Number} goes beyond the {count:N0} entries that the size line promises.")
            : array;
    }

    private DenseArray ReadArray(long rows, long columns)
    {
        var array = DenseArray.Allocate(rows, columns, _parts);
        _rowWidth = columns * _parts;
        for (int column = 0; column < columns; column++)
        {
            int firstRow = _mirror == 0 ? 0 : _mirror > 0 ? column : column + 1;
            for (int row = firstRow; row < rows; row++)
            {
                ReadEntry(array.At(row, column), isDiagonal: row == column);
                if (_mirror != 0 && row != column)
                {
                    Reflect(array.At(row, column), array.At(column, row));
                }
            }
        }

        return _looksLikeRows && rows > 1 && columns > 1 && rows != columns
            ? throw new InputException("its lines look like rows, but the format lists the entries by column. Put one on each line.")
            : array;
    }

    private SparseArray ReadCoordinates(int rows, int columns, long count)
    {
        long capacity = _mirror == 0 ? count : 2 * count;
        Limits.CheckEntries(capacity * _parts, SparseArray.BytesPerEntry, $"a sparse {rows}x{columns} matrix");
        int[] rowIndices = new int[capacity];
        int[] columnIndices = new int[capacity];
        double[] values = new double[capacity * _parts];
        int stored = 0;
        bool hasLower = false, hasUpper = false;
        for (int entry = 0; entry < count; entry++)
        {
            int row = (int)WholeNumber(1, rows) - 1;
            int column = (int)WholeNumber(1, columns) - 1;
            Span<double> value = Store(row, column);
            ReadEntry(value, isDiagonal: row == column);
            if (_mirror != 0 && row != column)
            {
                hasLower |= row > column;
                hasUpper |= row < column;
                Reflect(value, Store(column, row));
            }
        }

        if (hasLower && hasUpper)
        {
            RefuseBothTriangles(rowIndices.AsSpan(0, stored), columnIndices);
        }

        Array.Resize(ref rowIndices, stored);
        Array.Resize(ref columnIndices, stored);
        Array.Resize(ref values, stored * _parts);
        return new(rows, columns, rowIndices, columnIndices, values) { Parts = _parts };

        Span<double> Store(int i, int j)
        {
            rowIndices[stored] = i;
            columnIndices[stored] = j;
            return values.AsSpan(stored++ * _parts, _parts);
        }
    }

    private void ReadEntry(Span<double> entry, bool isDiagonal)
    {
        for (int part = 0; part < _parts; part++)
        {
            entry[part] = _isPattern ? 1 : Value();
        }

        // A product such as BBᴴ leaves rounding there.
        if (_isHermitian && isDiagonal && entry is [double real, double imaginary] && Math.Abs(imaginary) > 1e-6 * Math.Abs(real))
        {
            throw new InputException($"line {_lines.Number}: a Hermitian matrix has a real diagonal. Mark it 'symmetric' or 'general'.");
        }
    }

    /// <summary>Writes the entry across the diagonal.</summary>
    private void Reflect(ReadOnlySpan<double> entry, Span<double> image)
    {
        for (int part = 0; part < _parts; part++)
        {
            image[part] = (_isHermitian && part == 1 ? -1 : _mirror) * entry[part];
        }
    }

    private bool NextLine()
    {
        while (_lines.Next() is { } line)
        {
            if (line is not ("" or ['%', ..]))
            {
                _line = line;
                _nextField = 0;
                Cells.Split(line, Cells.Spaces, _fields);
                _looksLikeRows &= _rowWidth == 0 || _fields.Count == _rowWidth;
                return true;
            }
        }

        return false;
    }

    private ReadOnlySpan<char> NextField()
    {
        while (_nextField == _fields.Count)
        {
            if (!NextLine())
            {
                throw new InputException($"the file is truncated: more values must follow line {_lines.Number}. Copy or save it again.");
            }
        }

        return _line.AsSpan(_fields[_nextField++]);
    }

    private long WholeNumber(long least, long most)
    {
        ReadOnlySpan<char> text = NextField();
        if (long.TryParse(text, CultureInfo.InvariantCulture, out long value) && value >= least && value <= most)
        {
            return value;
        }

        string wanted = least == 0 ? "a size" : $"an index from {least} to {most}";
        throw new InputException($"line {_lines.Number}: {InputException.Quote(text)} is not {wanted}.");
    }

    private double Value()
    {
        ReadOnlySpan<char> text = NextField();
        return !text.Contains(',') && NumberText.TryParse(text, out double value) ? value
            : _allowsGaps && NumberText.IsGap(text) ? double.NaN
            : throw NumberText.Explain(text, _lines.Number, _nextField);
    }
}
