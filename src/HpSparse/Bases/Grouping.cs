using HpSparse.Kernels;

namespace HpSparse.Bases;

/// <summary>Neighbouring groups of one size, in one band.</summary>
internal readonly record struct Run(int Start, int End, int Size, int Band);

/// <summary>
/// Entries that are zero together: the two parts of a complex unknown, the same unknown in joint signals, and the unknowns that the
/// caller has given one label. Groups are numbered so that they fall into few <see cref="Runs"/>.
/// </summary>
internal sealed class Grouping
{
    private readonly int[] _groupOf;
    private readonly int[] _members;
    private readonly int[] _starts;

    private Grouping(int[] groupOf, Run[] runs)
    {
        _groupOf = groupOf;
        Runs = runs;
        _starts = new int[Count + 1];
        foreach (Run run in runs)
        {
            for (int group = run.Start; group < run.End; group++)
            {
                _starts[group + 1] = _starts[group] + run.Size;
            }
        }

        _members = new int[groupOf.Length];
        int[] next = [.. _starts];
        for (int entry = 0; entry < groupOf.Length; entry++)
        {
            _members[next[groupOf[entry]]++] = entry;
        }
    }

    public Run[] Runs { get; }

    public int Count => Runs[^1].End;

    public int Entries => _groupOf.Length;

    public int LargestSize => Runs[^1].Size;

    public double MeanSize => (double)_groupOf.Length / Count;

    public ReadOnlySpan<int> this[int group] => _members.AsSpan(_starts[group].._starts[group + 1]);

    /// <summary>Null if every entry stands alone.</summary>
    /// <param name="layout">That of one signal.</param>
    /// <param name="labels">One for each unknown, or null.</param>
    /// <param name="signals">How many signals follow one another.</param>
    public static Grouping? Of(CoefficientLayout layout, IReadOnlyList<int>? labels = null, int signals = 1)
    {
        int unit = layout.Parts * signals;
        if (labels is null && unit == 1)
        {
            return null;
        }

        (int[]? groupOfUnknown, Run[] runs) = labels is null ? (null, RunsOf(layout, unit)) : Number(labels, unit);
        int[] groupOf = new int[layout.Length * signals];
        for (int entry = 0; entry < groupOf.Length; entry++)
        {
            int unknown = entry % layout.Length / layout.Parts;
            groupOf[entry] = groupOfUnknown?[unknown] ?? unknown;
        }

        return new Grouping(groupOf, runs);
    }

    /// <summary>Each real entry a group of its own.</summary>
    public static Grouping Singles(int entries) => new([.. Enumerable.Range(0, entries)], [new Run(0, entries, Size: 1, Band: 0)]);

    /// <summary>The bands, as runs of unknowns that have so many entries each.</summary>
    public static Run[] RunsOf(CoefficientLayout layout, int size) =>
        [.. layout.BandEnds.Select(
            (end, band) => new Run(band == 0 ? 0 : layout.BandEnds[band - 1] / layout.Parts, end / layout.Parts, size, band))];

    /// <summary>Each group's sum of squares.</summary>
    [MethodImpl(Jit.Hot)]
    public void Energies<T>(ReadOnlySpan<T> x, Span<T> energies)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        energies.Clear();
        ReadOnlySpan<int> groupOf = _groupOf;
        x = x[..groupOf.Length];
        for (int entry = 0; entry < x.Length; entry++)
        {
            energies[groupOf[entry]] += x[entry] * x[entry];
        }
    }

    /// <summary>Multiplies each entry by its group's gain.</summary>
    [MethodImpl(Jit.Hot)]
    public void Scale<T>(ReadOnlySpan<T> x, ReadOnlySpan<T> gains, Span<T> scaled)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadOnlySpan<int> groupOf = _groupOf;
        for (int entry = 0; entry < groupOf.Length; entry++)
        {
            scaled[entry] = x[entry] * gains[groupOf[entry]];
        }
    }

    /// <summary>Gives each entry its group's value.</summary>
    public void Spread<T>(ReadOnlySpan<T> values, Span<T> entries)
    {
        for (int entry = 0; entry < _groupOf.Length; entry++)
        {
            entries[entry] = values[_groupOf[entry]];
        }
    }

    /// <summary>Makes every entry of a group that is not all zero count as part of the support, by a negligible value.</summary>
    [MethodImpl(Jit.Hot)]
    public void Complete<T>(Span<T> x)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (int group = 0; group < Count; group++)
        {
            bool isUsed = false;
            foreach (int entry in this[group])
            {
                isUsed |= x[entry] != T.Zero;
            }

            foreach (int entry in isUsed ? this[group] : [])
            {
                x[entry] = x[entry] == T.Zero ? Real<T>.From(Real<T>.Negligible) : x[entry];
            }
        }
    }

    private static (int[] GroupOfUnknown, Run[] Runs) Number(IReadOnlyList<int> labels, int unit)
    {
        KeyValuePair<int, int>[] bySize = [.. labels.CountBy(label => label).OrderBy(group => group.Value)];
        Dictionary<int, int> numbers = bySize.Index().ToDictionary(group => group.Item.Key, group => group.Index);
        IEnumerable<Run> runs =
            from alike in bySize.Index().GroupBy(numbered => numbered.Item.Value)
            select new Run(alike.First().Index, alike.Last().Index + 1, alike.Key * unit, Band: 0);
        return ([.. labels.Select(label => numbers[label])], [.. runs]);
    }
}
