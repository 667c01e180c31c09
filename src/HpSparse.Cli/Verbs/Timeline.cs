using System.Globalization;
using HpSparse.Formats;
using HpSparse.Formats.Text;

namespace HpSparse.Cli.Verbs;

/// <summary>Puts the rows of a table whose times are uneven on an even grid. The places between them are filled too, and dropped.</summary>
/// <param name="Places">Where each row lies on the grid, in rising order from 0.</param>
internal sealed record Timeline(int[] Places)
{
    /// <summary>Times are even, or on a grid, if no step is further from a whole number of steps. Months are, and rounded stamps.</summary>
    private const double Jitter = 0.2;

    /// <summary>Times that lie on no coarser grid are rounded to one that is so many times finer than their median step.</summary>
    private const int Fineness = 32;

    /// <summary>A pause counts as at most so many median steps. Across that little is left to learn.</summary>
    private const int LongestPause = 256;

    private const int MostPlaces = 1 << 24;

    private static readonly string[] Compact = ["yyyyMM", "yyyyMMdd", "yyyyMMddHH", "yyyyMMddHHmm", "yyyyMMddHHmmss"];

    private static readonly DateTimeFormatInfo DayFirst = new() { ShortDatePattern = "dd/MM/yyyy" };

    public int Length => Places[^1] + 1;

    /// <summary>Null if the table has no times, if they are even, or if they cannot be followed, which is warned of.</summary>
    public static Timeline? Of(DenseArray table, List<string> notes, List<string> warnings)
    {
        if (table.Captions is not { } captions || table.Rows < 3 || TimesOf(captions, table.Rows) is not (string name, double[] times))
        {
            return null;
        }

        double[] steps = [.. times.Zip(times.Skip(1), (earlier, later) => (later - earlier) * double.CopySign(1, times[^1] - times[0]))];
        double median = steps.Order().ElementAt(steps.Length / 2);
        if (median > 0 && steps.All(step => Math.Abs(step - median) <= Jitter * median))
        {
            return null;
        }

        if (steps.All(step => step > 0) && OnGrid(steps, median) is { } timeline)
        {
            notes.Add($"the steps of {name} are uneven, and the gaps were filled by those times.");
            return timeline;
        }

        string cause = steps.All(step => step > 0) ? "are too uneven to follow" : "are uneven, and some repeat or run backwards";
        warnings.Add($"the times in {name} {cause}. The rows were filled as if they were evenly spaced.");
        return null;
    }

    /// <summary>Rows of so many entries each, with NaN at the places between them.</summary>
    public double[] Spread(ReadOnlySpan<double> rows, int width)
    {
        Limits.CheckDense(Length, width);
        double[] grid = new double[Length * width];
        Array.Fill(grid, double.NaN);
        for (int row = 0; row < Places.Length; row++)
        {
            rows.Slice(row * width, width).CopyTo(grid.AsSpan(Places[row] * width));
        }

        return grid;
    }

    /// <summary>The reverse.</summary>
    public void Gather(ReadOnlySpan<double> grid, Span<double> rows, int width)
    {
        for (int row = 0; row < Places.Length; row++)
        {
            grid.Slice(Places[row] * width, width).CopyTo(rows[(row * width)..]);
        }
    }

    private static Timeline? OnGrid(double[] steps, double median)
    {
        double least = steps.Min(), finest = median / Fineness;
        double unit = steps.Where(step => step < (1 + (2 * Jitter)) * least).Average();
        bool isGrid = unit >= finest && steps.All(step => Math.Abs((step / unit) - Math.Round(step / unit)) <= Jitter);
        int[] places = new int[steps.Length + 1];
        double place = 0;
        for (int row = 1; row < places.Length && place < MostPlaces; row++)
        {
            double step = Math.Min(steps[row - 1], LongestPause * median);
            place += isGrid ? Math.Round(step / unit) : step / finest;
            places[row] = Math.Max(places[row - 1] + 1, (int)Math.Round(place));
        }

        return place < MostPlaces ? new(places) : null;
    }

    /// <summary>The first column beside the data that holds dates, clock times or numbers named as times; else a count.</summary>
    private static (string Name, double[] Times)? TimesOf(Captions captions, int rows)
    {
        foreach (int column in Enumerable.Range(0, captions.Places.Length).OrderBy(column => IsCount(NameOf(column))))
        {
            string name = NameOf(column);
            string[] cells = [.. Enumerable.Range(0, rows).Select(row => CellOf(row, column))];
            if (Read(cells, name) is { } times)
            {
                return (name == "" ? $"column {captions.Places[column] + 1}" : InputException.Quote(name), times);
            }
        }

        return null;

        // A date and a clock time in neighbouring columns are one stamp.
        string CellOf(int row, int column)
        {
            string cell = TextOf(row, column), next = TextOf(row, column + 1);
            bool isPair = cell.Length >= "1/1/2000".Length && !cell.Contains(':') && next.Contains(':');
            return isPair && Words.KindOf(cell) == CellKind.Stamp ? $"{cell} {next}" : cell;
        }

        string NameOf(int column) => captions.Names.ElementAtOrDefault(captions.Places[column]) ?? "";

        string TextOf(int row, int column) => captions.Texts.ElementAtOrDefault(row)?.ElementAtOrDefault(column)?.Trim() ?? "";
    }

    /// <summary>Of the ways in which all the cells can be read, the one under which they run most evenly.</summary>
    private static double[]? Read(string[] cells, string name)
    {
        bool isNamed = IsCount(name) || Words.IsTime(name);
        Func<string, double?>[] readers =
        [
            CompactStamp,
            cell => isNamed && NumberText.TryParse(cell.Replace(',', '.'), out double time) && double.IsFinite(time) ? time : null,
            cell => Stamp(cell, DateTimeFormatInfo.InvariantInfo),
            cell => Stamp(cell, DayFirst),
        ];
        return readers.Select(reader => ReadAll(cells, reader)).OfType<double[]>().MinBy(Unevenness);
    }

    private static bool IsCount(string name) => name == "" || Words.IsIndex(name) || Words.IsFormerIndex(name);

    private static double? CompactStamp(string cell) =>
        DateTime.TryParseExact(cell, Compact, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date)
        && date.Year is > 1700 and < 2200 ? date.Ticks : null;

    private static double? Stamp(string cell, DateTimeFormatInfo format) =>
        Words.KindOf(cell) == CellKind.Stamp
        && DateTimeOffset.TryParse(cell, format, DateTimeStyles.AssumeUniversal, out DateTimeOffset stamp) ? stamp.UtcTicks : null;

    /// <summary>A row that has lost its time lies evenly between its neighbours.</summary>
    private static double[]? ReadAll(string[] cells, Func<string, double?> reader)
    {
        List<(int Row, double Time)> read = [];
        for (int row = 0; row < cells.Length; row++)
        {
            if (reader(cells[row]) is { } time)
            {
                read.Add((row, time));
            }
            else if (!NumberText.IsGap(cells[row]))
            {
                return null;
            }
        }

        if (read.Count < 2)
        {
            return null;
        }

        double[] times = new double[cells.Length];
        for (int row = 0, next = 1; row < times.Length; row++)
        {
            next += row > read[next].Row && next + 1 < read.Count ? 1 : 0;
            ((int before, double earlier), (int after, double later)) = (read[next - 1], read[next]);
            times[row] = earlier - read[0].Time + ((later - earlier) * (row - before) / (after - before));
        }

        return times;
    }

    /// <summary>The longest step, over the mean one.</summary>
    private static double Unevenness(double[] times) =>
        times.Zip(times.Skip(1), (earlier, later) => Math.Abs(later - earlier)).Max() / Math.Abs(times[^1] - times[0]);
}
