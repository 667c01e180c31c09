namespace HpSparse.Solvers.Filling;

/// <summary>A gap as its copies take it, along one axis.</summary>
/// <param name="Length">That of a copy.</param>
/// <param name="Middle">Where the gap lies.</param>
/// <param name="Edge">−1 or 1 if it reaches the first or the last sample of the axis, but not both.</param>
/// <param name="Axis">Which axis that is.</param>
internal readonly record struct Extent(int Length, int Middle, int Edge, Axis Axis)
{
    /// <summary>What is left of a copy that found no room.</summary>
    private const double Smaller = 0.8;

    /// <summary>The rectangle that spans a gap through one of its entries, less what other gaps will add to a copy by chance.</summary>
    public static (Extent Rows, Extent Columns) Of(Window window, int gap)
    {
        Extent rows = Along(window.Down, window, gap), columns = Along(window.Across, window, gap);

        // Where two thin gaps cross, both runs are long and yet there is no hole.
        int deepest = window.LargestDistance;
        return Math.Min(rows.Length, columns.Length) > 2 * deepest
            ? (rows with { Length = deepest, Edge = 0 }, columns with { Length = deepest, Edge = 0 })
            : (rows, columns);
    }

    /// <summary>An edge has only one place, so the folds take the two edges in turn, and then go further in.</summary>
    public Extent For(int fold) => Edge == 0 ? this : this with
    {
        Edge = fold % 2 == 0 ? Edge : -Edge,
        Length = Math.Min(Axis.Length - 1, Length + (fold / 2 * (Length + 1) / 2)),
    };

    /// <summary>A whole line stays whole while the other side can shrink.</summary>
    public Extent Shrink(Extent beside) => Length == Axis.Length && beside.Length > 1 && beside.Length < beside.Axis.Length
        ? this
        : this with { Length = Math.Max(1, (int)(Smaller * Length)) };

    private static Extent Along(Axis axis, Window window, int gap)
    {
        ReadOnlySpan<int> distances = window.Distances;
        int place = axis.PlaceOf(gap), start = place, end = place + 1;
        while (start > 0 && distances[gap + ((start - 1 - place) * axis.Step)] > 0)
        {
            start--;
        }

        while (end < axis.Length && distances[gap + ((end - place) * axis.Step)] > 0)
        {
            end++;
        }

        int length = Math.Max(1, end - start - (int)(2 * window.LossRatio));
        int edge = (end == axis.Length ? 1 : 0) - (start == 0 ? 1 : 0);
        bool isWhole = end - start == axis.Length && length > 1;
        return new(isWhole ? axis.Length : length, (start + end) / 2, length > 1 || window.Height == 1 ? edge : 0, axis);
    }
}
