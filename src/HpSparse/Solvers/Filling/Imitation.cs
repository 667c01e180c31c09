using HpSparse.Kernels;
using HpSparse.Solvers.Posterior;

namespace HpSparse.Solvers.Filling;

/// <summary>
/// Holds out known samples in the shapes of a window's gaps and near them, so that the test is like the task: a block for a hole, a
/// whole row for a row, an end for an end, and lower peaks for clipped ones.
/// </summary>
/// <param name="window">Where it works.</param>
/// <param name="capacity">The window's most entries.</param>
internal sealed class Imitation(Window window, int capacity)
{
    /// <summary>Folds are drawn until there are enough copies of like size, or too many folds. Cheap ones go on to plenty.</summary>
    private const int EnoughCopies = 32, MostFolds = 4, PlentyOfCopies = 1024, MostCheapFolds = 8;

    /// <summary>Folds are cheap until they add up to so many entries.</summary>
    private const int CheapEntries = 1 << 16;

    /// <summary>A fold takes one known sample in so many, and a gap that must be imitated may take one in so many more.</summary>
    private const int UsualShare = 8, LargestShare = 3;

    /// <summary>A fold needs no more copies than this, or than one for so many known samples.</summary>
    private const int MostCopies = 256, SparseShare = 64;

    /// <summary>A copy is sought within so many of its own sides from its gap, and so many samples more.</summary>
    private const int Sides = 4, RecordingSlack = 256, PictureSlack = 16;

    /// <summary>The known rim around a copy, in its own thickness. A predictor reaches far, and wants a wide one.</summary>
    private const double NarrowRim = 0.5, WideRim = 2;

    private const int Tries = 24;

    private readonly byte[] _groups = new byte[capacity];

    /// <summary>How many more entries each plane can spare.</summary>
    private readonly int[] _spare = new int[window.Planes];

    private SplitMix _random;
    private (int Count, double Sum, double Squares) _copies;

    /// <summary>For each held-out entry, a number below <see cref="Stacking.Groups"/>. The entries of one copy share theirs.</summary>
    public ReadOnlySpan<byte> Groups => _groups;

    private int Planes => window.Planes;

    /// <summary>Holds out one more fold of a window that has nothing held out. False if that is needless or impossible.</summary>
    public bool TryHoldOut(int fold)
    {
        (_random, _copies) = fold == 0 ? default : (_random, _copies);
        bool isCheap = (long)fold * window.Length < CheapEntries;
        double effectiveCopies = _copies.Count == 0 ? 0 : _copies.Sum * _copies.Sum / _copies.Squares;
        if (fold >= (isCheap ? MostCheapFolds : MostFolds) || effectiveCopies >= (isCheap ? PlentyOfCopies : EnoughCopies))
        {
            return false;
        }

        CountSpare();
        LowerClipLevel(fold);
        CopyWidestGaps(fold);
        CopyDrawnGaps(fold);
        window.Survey();
        return !window.HeldOut.IsEmpty;
    }

    /// <summary>Each plane keeps half of its known samples, and at least two.</summary>
    private void CountSpare()
    {
        _spare.AsSpan().Fill(window.Length / Planes);
        foreach (int i in window.Unknown)
        {
            _spare[i % Planes]--;
        }

        foreach (ref int spare in _spare.AsSpan())
        {
            spare = Math.Min(spare / 2, spare - 2);
        }
    }

    /// <summary>
    /// Clips about as many samples again as are clipped. Those that were must be judged too, or the lower peaks alone would favour fills
    /// that fall short. Further folds would clip the same samples.
    /// </summary>
    private void LowerClipLevel(int fold)
    {
        const int Bisections = 16, Stretches = 4 * Stacking.Groups;
        window.FoldClipLevel = window.ClipLevel;
        if (fold > 0 || window.ClippedCount == 0)
        {
            return;
        }

        int wanted = Math.Min(Math.Max(window.ClippedCount, MostCopies), window.KnownCount / UsualShare);
        for (int bisection = 1; bisection <= Bisections; bisection++)
        {
            double lower = window.FoldClipLevel - Math.ScaleB(window.ClipLevel, -bisection);
            window.FoldClipLevel = CountKnownFrom(lower) <= wanted ? lower : window.FoldClipLevel;
        }

        Span<Entry> entries = window.Entries;
        bool judges = CountKnownFrom(window.FoldClipLevel) > 0;
        for (int i = 0; i < entries.Length && judges; i++)
        {
            bool isLowered = entries[i] == Entry.Known && window.Size(i, window.Values[i]) >= window.FoldClipLevel;
            if (entries[i] == Entry.Clipped || (isLowered && _spare[i % Planes]-- > 0))
            {
                entries[i] = Entry.Clipped | Entry.HeldOut | (isLowered ? 0 : Entry.Censored);
                _groups[i] = (byte)((long)i * Stretches / entries.Length % Stacking.Groups);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private int CountKnownFrom(double level)
    {
        ReadOnlySpan<Entry> entries = window.Entries;
        ReadOnlySpan<double> values = window.Values;
        int count = 0;
        for (int i = 0; i < entries.Length; i++)
        {
            count += entries[i] == Entry.Known && window.Size(i, values[i]) >= level ? 1 : 0;
        }

        return count;
    }

    /// <summary>The widest gap within the signal and the widest at an end. Their copies shrink until there is room for them.</summary>
    [MethodImpl(Jit.Hot)]
    private void CopyWidestGaps(int fold)
    {
        Span<int> deepest = [-1, -1];
        foreach (int i in window.Unknown)
        {
            ref int best = ref deepest[window.IsBeyondEnds(i) ? 1 : 0];
            bool isDeeper = window.Entries[i] == Entry.Lost && (best < 0 || window.Distances[i] > window.Distances[best]);
            best = isDeeper && window.Owns(i) ? i : best;
        }

        foreach (int gap in deepest)
        {
            if (gap < 0)
            {
                continue;
            }

            (Extent rows, Extent columns) = Extent.Of(window, gap);
            (rows, columns) = (rows.For(fold), columns.For(fold));
            double rim = UsualRim(), room = Math.Max(Planes, window.KnownCount / LargestShare);
            while (Copy(gap, rows, columns, rim, room) == 0 && rows.Length * columns.Length > 1)
            {
                (rows, columns) = rim > NarrowRim ? (rows, columns) : (rows.Shrink(beside: columns), columns.Shrink(beside: rows));
                rim = NarrowRim;
            }
        }
    }

    private void CopyDrawnGaps(int fold)
    {
        int room = window.KnownCount / UsualShare, most = Math.Max(MostCopies, window.KnownCount / Planes / SparseShare);
        int wanted = Math.Clamp(window.Unknown.Length / Planes, EnoughCopies, most);
        for (int copies = 0, failures = 0; copies < wanted && failures < Tries;)
        {
            int gap = window.Unknown[Draw(window.Unknown.Length)];
            (Extent rows, Extent columns) = Extent.Of(window, gap);
            int held = window.Entries[gap] == Entry.Lost ? Copy(gap, rows.For(fold), columns.For(fold), UsualRim(), room) : 0;
            room -= held;
            (copies, failures) = held > 0 ? (copies + 1, 0) : (copies, failures + 1);
        }
    }

    /// <summary>No wider than the gaps themselves have.</summary>
    private double UsualRim() => window.Height > 1 ? NarrowRim : Math.Clamp(1 / (4 * window.LossRatio), NarrowRim, WideRim);

    /// <summary>Holds out a copy of a gap if it needs no more room and finds a place, and returns how many entries that took.</summary>
    private int Copy(int gap, Extent rows, Extent columns, double rim, double room)
    {
        bool fits = (double)rows.Length * columns.Length * window.KnownCount / (window.Height * window.Width) <= room;
        for (int attempt = 0; fits && attempt < Tries * (1 + (2 * window.LossRatio)); attempt++)
        {
            Interval down = Place(gap, rows, attempt), across = Place(gap, columns, attempt);
            if (rows.Edge != 0 || columns.Edge != 0 || IsClear(down, across, gap % Planes, rim))
            {
                return Hold(down, across, gap);
            }
        }

        return 0;
    }

    /// <summary>At an edge, the outermost known samples of the gap's line. Otherwise somewhere near, and clear of the edges.</summary>
    private Interval Place(int gap, Extent extent, int attempt)
    {
        Axis axis = extent.Axis;
        int start, last = axis.Length - extent.Length;
        if (extent.Edge == 0)
        {
            long reach = ((Sides + (long)attempt) * extent.Length) + (window.Height == 1 ? RecordingSlack : PictureSlack);
            int rim = Math.Min(last / 2, (extent.Length + 3) / 4), centred = extent.Middle - (extent.Length / 2);
            int low = (int)Math.Clamp(centred - reach, rim, last - rim), high = (int)Math.Clamp(centred + reach, rim, last - rim);
            start = low + Draw(high - low + 1);
        }
        else
        {
            int first = gap - (axis.PlaceOf(gap) * axis.Step), t = extent.Edge < 0 ? 0 : axis.Length - 1;
            while (window.Distances[first + (t * axis.Step)] > 0)
            {
                t -= extent.Edge;
            }

            start = Math.Clamp(extent.Edge < 0 ? t : t - extent.Length + 1, 0, last);
        }

        return new(start, start + extent.Length);
    }

    /// <summary>Whether a place holds something known, and keeps away from other copies and from gaps that would widen it.</summary>
    [MethodImpl(Jit.Hot)]
    private bool IsClear(Interval rows, Interval columns, int plane, double rimShare)
    {
        int thickness = window.Height == 1 ? columns.Length : Math.Min(rows.Length, columns.Length);
        int rim = (int)Math.Ceiling(rimShare * (thickness - 1));
        double deep = 2 + (thickness / 4) + window.LossRatio;
        ReadOnlySpan<Entry> entries = window.Entries;
        ReadOnlySpan<int> distances = window.Distances;
        bool hasKnown = false;
        for (int row = Math.Max(0, rows.Start - rim); row < Math.Min(window.Height, rows.End + rim); row++)
        {
            for (int column = Math.Max(0, columns.Start - rim); column < Math.Min(window.Width, columns.End + rim); column++)
            {
                int i = (((row * window.Width) + column) * Planes) + plane;
                if ((entries[i] & Entry.HeldOut) != 0 || distances[i] >= deep)
                {
                    return false;
                }

                hasKnown |= entries[i] == Entry.Known && rows.Contains(row) && columns.Contains(column);
            }
        }

        return hasKnown;
    }

    /// <summary>Holds out a rectangle, in the planes that are lost at a gap.</summary>
    private int Hold(Interval rows, Interval columns, int gap)
    {
        Span<Entry> entries = window.Entries;
        int held = 0;
        for (int row = rows.Start; row < rows.End; row++)
        {
            for (int i = ((row * window.Width) + columns.Start) * Planes; i < ((row * window.Width) + columns.End) * Planes; i++)
            {
                int plane = i % Planes;
                if (entries[i] == Entry.Known && entries[gap - (gap % Planes) + plane] == Entry.Lost && _spare[plane]-- > 0)
                {
                    entries[i] = Entry.Lost | Entry.HeldOut;
                    _groups[i] = (byte)(_copies.Count % Stacking.Groups);
                    held++;
                }
            }
        }

        _copies = (_copies.Count + Math.Sign(held), _copies.Sum + held, _copies.Squares + ((double)held * held));
        return held;
    }

    private int Draw(int count) => (int)(_random.Uniform() * count);
}
