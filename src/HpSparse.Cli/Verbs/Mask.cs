using HpSparse.Formats;

namespace HpSparse.Cli.Verbs;

/// <summary>A file that marks further gaps: where it is zero for <c>--mask</c>, and everywhere else for <c>--holes</c>.</summary>
internal sealed record Mask(string Path, DenseArray Marks, bool MarksHoles)
{
    /// <summary>Scratches cover less than this share of a signal. Samples that are kept at random and so rarely make short runs.</summary>
    private const double SmallShare = 0.25, ShortRun = 2;

    public string Advice => MarksHoles
        ? $"If {Path} is zero at the gaps, give it as --mask."
        : $"If {Path} marks the gaps with white or 1, give it as --holes.";

    public static bool Fits(Axes file, Axes mask) =>
        (mask.Rows, mask.Columns) == (file.Rows, file.Columns)
        || (mask.IsVector && (mask.Count == file.Rows || mask.Count == file.Columns || mask.Count == file.Count));

    /// <summary>Sets the gaps of the signals to NaN. The marks must be in their order, for each signal or once for all.</summary>
    public void Apply(DenseArray signals)
    {
        for (int index = 0; index < signals.Values.Length; index++)
        {
            signals.Values[index] = IsGap(index / signals.Parts) ? double.NaN : signals.Values[index];
        }
    }

    /// <summary>A warning if what this would keep looks like the damage, and what it would discard like the signal.</summary>
    public string? WarnIfReversed(DenseArray signals)
    {
        DenseArray sizes = signals.Plotted();
        if (!Varies(sizes, atGaps: true))
        {
            return null;
        }

        int kept = 0, runs = 0;
        for (int index = 0; index < sizes.Count; index++)
        {
            kept += IsGap(index) ? 0 : 1;
            runs += !IsGap(index) && (index == 0 || IsGap(index - 1)) ? 1 : 0;
        }

        double share = (double)kept / sizes.Count;
        return !Varies(sizes, atGaps: false) ? $"every sample that the mask keeps has the same value. {Advice}"
            : share < SmallShare && kept > ShortRun * runs ? $"the mask keeps only patches, {100 * share:0.#}% of the samples. {Advice}"
            : null;
    }

    private bool IsGap(int sample) => Marks.Values[sample % Marks.Count] != 0 == MarksHoles;

    private bool Varies(DenseArray signals, bool atGaps) => Enumerable.Range(0, signals.Rows).Any(signal => Enumerable
        .Range(signal * signals.Columns, signals.Columns)
        .Where(index => IsGap(index) == atGaps && !double.IsNaN(signals.Values[index]))
        .DistinctBy(index => signals.Values[index])
        .Skip(1)
        .Any());
}
