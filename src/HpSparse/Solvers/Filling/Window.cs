using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Filling;

/// <summary>What is known of an entry.</summary>
[Flags]
internal enum Entry : byte
{
    Known = 0,
    Lost = 1,

    /// <summary>It is at least as far from zero as the window's clip level.</summary>
    Clipped = 2,

    /// <summary>It only passes for lost or clipped, and its value is there to judge a fill by.</summary>
    HeldOut = 4,

    /// <summary>It is held out, but was clipped already, so a fill can be judged only by how far it falls short.</summary>
    Censored = 8,
}

/// <summary>
/// The piece of a signal that is being filled: some gaps and what surrounds them, centred and scaled to about unit size. A recording is
/// one row. The planes, which are colours or the parts of complex numbers, stand in turn.
/// </summary>
/// <param name="capacity">The most entries.</param>
/// <param name="planes">How many entries a point has.</param>
internal sealed class Window(int capacity, int planes)
{
    private readonly Buffer<double> _values = new(capacity);
    private readonly Entry[] _entries = new Entry[capacity];
    private readonly int[] _distances = new int[capacity];
    private readonly int[] _unknown = new int[capacity];
    private readonly int[] _heldOut = new int[capacity];
    private int _unknownCount;
    private int _heldOutCount;

    public Region Region { get; set; }

    public int Height => Region.Rows.Length;

    public int Width => Region.Columns.Length;

    public int Planes => planes;

    public int Length => Height * Width * planes;

    /// <summary>The caller's entries are 2ᵉ·(value + offset).</summary>
    public int Exponent { get; private set; }

    /// <summary>One for each plane.</summary>
    public double[] Offsets { get; } = new double[planes];

    /// <summary>The size that a clipped entry reaches, before its offset is taken out.</summary>
    public double ClipLevel { get; private set; }

    /// <summary>The same while entries are held out, some of which pass for clipped.</summary>
    public double FoldClipLevel { get; set; }

    public int ClippedCount => Entries.Count(Entry.Clipped);

    public bool IsNonNegative { get; init; }

    /// <summary>Where an entry is lost, a first guess.</summary>
    public Span<double> Values => _values.Span[..Length];

    public Span<Entry> Entries => _entries.AsSpan(0, Length);

    /// <summary>The entries that are not known, in rising order.</summary>
    public ReadOnlySpan<int> Unknown => _unknown.AsSpan(0, _unknownCount);

    /// <summary>Those of them that are held out.</summary>
    public ReadOnlySpan<int> HeldOut => _heldOut.AsSpan(0, _heldOutCount);

    /// <summary>For each entry, how many steps along rows and columns lead to a known one of its plane.</summary>
    public ReadOnlySpan<int> Distances => _distances.AsSpan(0, Length);

    public int LargestDistance { get; private set; }

    public int KnownCount => Length - _unknownCount;

    /// <summary>Unknown entries for each known one. If they are scattered, about so many lie on each side of a known one.</summary>
    public double LossRatio => (double)_unknownCount / Math.Max(1, KnownCount);

    /// <summary>Whether this is a recording of which only every nth sample is known, or fewer.</summary>
    public bool IsDecimated
    {
        get
        {
            int spacing = 0, first = Entries.IndexOf(Entry.Known) / planes;
            for (int t = first + 1; Height == 1 && t < Width && spacing != 1; t++)
            {
                for (int rest = _entries[t * planes] == Entry.Known ? t - first : 0; rest > 0;)
                {
                    (spacing, rest) = (rest, spacing % rest);
                }
            }

            return spacing > 1;
        }
    }

    /// <summary>The rows, as lines.</summary>
    public Axis Across => new(Width, planes, Height, Width * planes, planes);

    /// <summary>The columns, as lines.</summary>
    public Axis Down => new(Height, Width * planes, Width, planes, planes);

    /// <summary>Brings <see cref="Unknown"/> and <see cref="Distances"/> up to date with <see cref="Entries"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Survey()
    {
        Span<int> distances = _distances.AsSpan(0, Length);
        (_unknownCount, _heldOutCount) = (0, 0);
        for (int i = 0; i < distances.Length; i++)
        {
            int isUnknown = _entries[i] == Entry.Known ? 0 : 1;
            distances[i] = isUnknown * (Height + Width);
            _unknown[_unknownCount] = i;
            _unknownCount += isUnknown;
            _heldOut[_heldOutCount] = i;
            _heldOutCount += (_entries[i] & Entry.HeldOut) == 0 ? 0 : 1;
        }

        LargestDistance = DistanceTransform.Apply(distances, Width * planes, planes);
    }

    /// <summary>Takes <see cref="Values"/> from the caller's units to the window's. Lost ones are zero in both.</summary>
    /// <param name="clipLevel">In the caller's units.</param>
    /// <param name="centres">Whether to take out each plane's mean.</param>
    [MethodImpl(Jit.Hot)]
    public void Normalise(double clipLevel, bool centres)
    {
        Span<double> values = Values;
        Exponent = Scaling<double>.Normalize(values, values);
        for (int plane = 0; plane < planes; plane++)
        {
            // A running mean is exact for a constant.
            double mean = 0;
            for (int i = plane, count = 0; centres && i < values.Length; i += planes)
            {
                mean += _entries[i] == Entry.Lost ? 0 : (values[i] - mean) / ++count;
            }

            for (int i = plane; i < values.Length; i += planes)
            {
                values[i] = _entries[i] == Entry.Lost ? 0 : values[i] - mean;
            }

            Offsets[plane] = mean;
        }

        int more = Scaling<double>.Normalize(values, values);
        Scaling<double>.Shift(Offsets, -more, Offsets);
        Exponent += more;
        ClipLevel = Math.ScaleB(clipLevel, -Exponent);
    }

    /// <summary>Takes from a fill what it knows of the held-out entries.</summary>
    public void Forget(Span<double> x)
    {
        foreach (int i in HeldOut)
        {
            x[i] = 0;
        }
    }

    /// <summary>Makes the held-out entries known again.</summary>
    public void Restore()
    {
        foreach (int i in HeldOut)
        {
            _entries[i] = (_entries[i] & Entry.Censored) == 0 ? Entry.Known : Entry.Clipped;
        }

        Survey();
    }

    /// <summary>By how much a fill misses a held-out entry.</summary>
    [MethodImpl(Jit.Inline)]
    public double Miss(int entry, double fill) => (_entries[entry] & Entry.Censored) == 0 ? fill - _values.Span[entry]
        : BoundOf(entry).Side * Math.Min(0, Size(entry, fill) - ClipLevel);

    /// <summary>How far from zero a value of an entry is, with its offset.</summary>
    public double Size(int entry, double value) => Math.Abs(value + Offsets[entry % planes]);

    /// <summary>The mean size and the mean square of a fill's misses on the held-out entries.</summary>
    [MethodImpl(Jit.Hot)]
    public (double Mean, double Square) Misses(ReadOnlySpan<double> x)
    {
        double sum = 0, squares = 0;
        foreach (int i in HeldOut)
        {
            double miss = Miss(i, x[i]);
            sum += Math.Abs(miss);
            squares += miss * miss;
        }

        return (sum / _heldOutCount, squares / _heldOutCount);
    }

    /// <summary>Whether an entry lies in the part that this window fills, and not in the margin that it only learns from.</summary>
    public bool Owns(int entry) => Region.Owns(entry / planes / Width, entry / planes % Width);

    /// <summary>Whether an entry of a recording has known ones on one side only.</summary>
    public bool IsBeyondEnds(int entry) =>
        Height == 1 && (entry < (_distances[entry % planes] * planes) || entry >= Length - (_distances[Length - 1] * planes));

    /// <summary>The fit to the data: x takes its unknown entries from s, as far as they are possible.</summary>
    [MethodImpl(Jit.Hot)]
    public void Fit(ReadOnlySpan<double> s, Span<double> x)
    {
        foreach (int i in Unknown)
        {
            x[i] = IsNonNegative || (_entries[i] & Entry.Clipped) != 0 ? Constrain(i, s[i]) : s[i];
        }
    }

    /// <summary>For a clipped entry, 1 if it lies above its bound and −1 if below, and that bound.</summary>
    public (double Side, double Bound) BoundOf(int entry)
    {
        double zero = -Offsets[entry % planes], side = _values.Span[entry] > zero ? 1 : -1;
        return (side, zero + (side * (_heldOutCount > 0 ? FoldClipLevel : ClipLevel)));
    }

    private double Constrain(int entry, double value)
    {
        if ((_entries[entry] & Entry.Clipped) != 0 && BoundOf(entry) is var (side, bound))
        {
            return side > 0 ? Math.Max(value, bound) : Math.Min(value, bound);
        }

        return Math.Max(value, -Offsets[entry % planes]);
    }
}
