using System.Globalization;
using HpSparse.Cli.Options;
using HpSparse.Formats;

namespace HpSparse.Cli.Verbs;

/// <summary>The entries of a file that were sampled, and their positions.</summary>
internal sealed class ToneSamples
{
    private readonly string _path;

    private ToneSamples(string path, DenseArray file, double[]? positions)
    {
        DenseArray entries = file.IsVector ? file.Reshape(file.Count, 1) : file;
        int[] sampled = [.. Enumerable.Range(0, entries.Rows).Where(row => IsSampled(entries, row, path))];
        if (sampled is [])
        {
            throw new InputException($"{path}: it is all gaps, so there is nothing to find tones in.");
        }

        _path = path;
        File = file;
        HasPositions = positions is not null;
        AllPositions = positions ?? [.. Enumerable.Range(0, entries.Rows).Select(row => (double)row)];
        Positions = Array.ConvertAll(sampled, row => AllPositions[row]);
        Values = DenseArray.Allocate(entries.Columns, sampled.Length, file.Parts);
        for (int sample = 0; sample < sampled.Length; sample++)
        {
            for (int snapshot = 0; snapshot < entries.Columns; snapshot++)
            {
                entries.At(sampled[sample], snapshot).CopyTo(Values.At(snapshot, sample));
            }
        }
    }

    public DenseArray File { get; }

    /// <summary>Whether the positions came from a file, rather than by counting.</summary>
    public bool HasPositions { get; }

    /// <summary>Those of the gaps too.</summary>
    public double[] AllPositions { get; }

    public double[] Positions { get; }

    /// <summary>A snapshot in each row.</summary>
    public DenseArray Values { get; }

    /// <summary>Half the reciprocal of the median spacing of given positions; null if there is none.</summary>
    public double? HalfMedianRate =>
        HasPositions && Steps([.. Positions.Order()]) is [_, ..] steps && double.IsNormal(Median(steps)) ? 0.5 / Median(steps) : null;

    /// <summary>Hertz in one cycle a sample, where the file tells it.</summary>
    public int? SampleRate => HasPositions ? null : File.SampleRate;

    public static ToneSamples Read(string path, string? at, bool hasSnapshots, Inputs inputs)
    {
        if (at is null)
        {
            return new(path, Check(inputs.Read(path, Fits, Role.SignalWithGaps)), positions: null);
        }

        (NumberArray signal, DenseArray positions) = inputs.Read(
            (path, Role.SignalWithGaps), (at, Role.Signal), (first, second) => Fits(first) && Match(first, second));
        DenseArray file = Check(InputException.About(path, signal.ToDense));
        return Match(file.Axes, positions.Axes) && !positions.IsComplex
            ? new(path, file, positions.Values)
            : throw new InputException(
                $"{at} is {(positions.IsComplex ? "complex" : positions.Shape)}; it must hold {Length(file.Axes)} real numbers, "
                + $"a position for each entry of {path}.");

        bool Fits(Axes shape) => shape.Depth == 1 && (hasSnapshots || shape.IsVector);

        DenseArray Check(DenseArray file) => Fits(file.Axes) ? file : throw new InputException(
            $"{path} is {file.Shape}; it must be one row or one column. Choose a column with FILE:NAME, and one of positions with "
            + "--at FILE:NAME; or add --snapshots if the columns are signals that share their frequencies.");

        static bool Match(Axes signal, Axes positions) => positions.IsVector && positions.Count == Length(signal);

        static long Length(Axes signal) => signal.IsVector ? signal.Count : signal.Rows;
    }

    /// <summary>Snapshots in rows, laid out as the file was.</summary>
    public DenseArray LayOut(DenseArray snapshots) => File with { Values = snapshots.Transpose().Values };

    /// <summary>What may be wrong with positions that were found by counting.</summary>
    public IEnumerable<string> Doubts(bool isBandGiven, double maxFrequency)
    {
        if (HasPositions)
        {
            yield break;
        }

        if (!isBandGiven && maxFrequency < 0.5)
        {
            yield return $"all samples are multiples of {0.5 / maxFrequency:F0} entries apart, so a tone cannot be told from its "
                + "aliases, and the lowest was taken. To choose others, give --min-frequency and --max-frequency.";
        }

        if (File.Captions is { } captions && Enumerable.Range(0, captions.Places.Length).Any(label => RisesUnevenly(captions, label)))
        {
            yield return $"{_path} has a column of times that are not evenly spaced, but its samples were taken to be. "
                + "Give the times as numbers, with --at FILE:NAME.";
        }
    }

    private static bool IsSampled(DenseArray entries, int row, string path)
    {
        int gaps = 0;
        for (int column = 0; column < entries.Columns; column++)
        {
            gaps += entries.At(row, column).Contains(double.NaN) ? 1 : 0;
        }

        return gaps == 0 || gaps == entries.Columns
            ? gaps == 0
            : throw new InputException($"{path}: row {row + 1} has gaps in only some columns; snapshots must be sampled at the same rows.");
    }

    /// <summary>A step of half as much again is a missing sample. Less may be rounding, or the lengths of the months.</summary>
    private static bool RisesUnevenly(Captions captions, int label)
    {
        double[] steps = Steps(Array.ConvertAll(captions.Texts, row => ToTime(row.ElementAtOrDefault(label))));
        return steps is [>= 0, ..] && steps[^1] > 1.5 * Median(steps) && Median(steps) > 0;

        static double ToTime(string? text) =>
            double.TryParse(text?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number
            : DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date) ? date.UtcTicks
            : double.NaN;
    }

    /// <summary>From each value to the next, smallest first.</summary>
    private static double[] Steps(double[] values) => [.. values.Zip(values.Skip(1), (left, right) => right - left).Order()];

    private static double Median(double[] sorted) => (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
}
