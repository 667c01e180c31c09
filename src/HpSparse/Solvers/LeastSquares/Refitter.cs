using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>Least squares on the support of an estimate: one thread's working memory for it.</summary>
/// <param name="design">The atoms.</param>
/// <param name="capacity">The largest support.</param>
internal abstract class Refitter<T>(Design<T> design, int capacity)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _candidate = new(design.Columns);
    private readonly Buffer<T> _weights = new(design.Columns);
    private readonly int[] _ranked = new int[capacity];
    private readonly T[] _groupEnergies = new T[design.Groups?.Count ?? 0];
    private readonly int[] _rankedGroups = new int[Math.Min(capacity, design.Groups?.Count ?? 0)];

    public Design<T> Design { get; } = design;

    /// <summary>Its non-zero entries name the support going in, and hold the fit coming out.</summary>
    public Span<T> Candidate => _candidate.Span;

    /// <summary>N entries that are the caller's until the next call.</summary>
    public Span<T> Spare => _weights.Span;

    /// <summary>Enough for the atoms' products.</summary>
    public abstract Span<T> Scratch { get; }

    /// <summary>The atoms of the latest exact fit.</summary>
    public virtual Atoms<T> ExactAtoms => Design.Balanced;

    /// <summary>The largest support.</summary>
    protected int Capacity => _ranked.Length;

    public static Refitter<T> For(Design<T> design, int capacity) => design switch
    {
        { IsFittedIteratively: true } => new IterativeRefitter<T>(design, design.Plain, design.Balanced, capacity),
        { Uncompressed: { } uncompressed } => new TallRefitter<T>(design, uncompressed, capacity),
        _ => new DirectRefitter<T>(design, capacity),
    };

    /// <summary>
    /// Looks for an exact fit on the candidate's support and on any columns that its residual plainly calls for.
    /// Null if there is none, and then the candidate is spoilt.
    /// </summary>
    public Fit? TryExact(Measurements<T> y, in Limits limits)
    {
        Design.Groups?.Complete(Candidate);
        return TryExactFreely(y, limits) is { } fit && !TryDropNegatives() ? fit : null;
    }

    /// <summary>Fits the candidate's support, in whole groups. Columns whose sign comes out forbidden are dropped.</summary>
    public Fit Refit(Measurements<T> y, in Limits limits)
    {
        Design.Groups?.Complete(Candidate);
        Fit fit;
        do
        {
            fit = RefitFreely(y, limits);
        }
        while (TryDropNegatives() && limits.Reached is null);
        return fit;
    }

    /// <summary>Whether the columns of the latest exact fit, with both parts of each complex one, were shown to be independent.</summary>
    public virtual bool HasIndependentColumns(in Limits limits) => false;

    /// <summary>Each balanced atom's inner product with what the span of the latest exact fit leaves of a vector.</summary>
    /// <returns>The products, to within <paramref name="tolerance"/>; empty if they could not be had.</returns>
    public virtual ReadOnlySpan<T> CorrelateRemainder(ReadOnlySpan<T> vector, double tolerance, in Limits limits) => default;

    /// <summary>Whether a column belongs to the candidate's support, or is the other part of a complex one that does.</summary>
    [MethodImpl(Jit.Inline)]
    public bool Uses(int column) => Candidate[column] != T.Zero || (Design.IsComplex && Candidate[column ^ 1] != T.Zero);

    /// <summary>Zeroes the candidate's negative entries if the signal can have none, and tells whether there were any.</summary>
    public bool TryDropNegatives() => Design.IsNonNegative && Vectors<T>.Rectify(Candidate);

    /// <summary>
    /// y = As from the columns where s is not zero, if the atoms are in the coordinates of y. It uses <see cref="Spare"/>.
    /// </summary>
    public void Measure(ReadOnlySpan<T> s, Span<T> y)
    {
        Design.Plain.ToWeights(s[..Design.Columns], Spare);
        Design.Plain.Combine(Spare, y, Scratch);
    }

    /// <summary>Zeroes all but the <paramref name="count"/> largest entries of the candidate.</summary>
    public void KeepLargest(int count)
    {
        Span<int> largest = Rank(Candidate, count);
        Candidate.CopyTo(Spare);
        Candidate.Clear();
        foreach (int column in largest)
        {
            Candidate[column] = Spare[column];
        }
    }

    /// <summary>Zeroes the entries of a dense candidate that only fit noise, and counts the others.</summary>
    public int KeepSignificant(Measurements<T> y, in Limits limits)
    {
        int count = CountSignificant(y, Candidate, limits);
        KeepLargest(count);
        return count;
    }

    /// <summary>
    /// The places of the entries of s that add most to y, the largest first. It leaves their weights in <see cref="Spare"/>.
    /// </summary>
    public Span<int> Rank(ReadOnlySpan<T> s, int count)
    {
        // On a short column, even noise makes a large entry.
        Design.Plain.ToWeights(s, Spare);
        Span<int> ranked = _ranked.AsSpan(0, Math.Min(count, Capacity));
        return Design.Groups is { } groups ? RankGroups(groups, ranked) : Ranking<T>.Largest(Spare, ranked);
    }

    /// <summary>How many of the largest entries of s are signal. If s is the candidate, it may lose some of the others.</summary>
    protected virtual int CountSignificant(Measurements<T> y, ReadOnlySpan<T> s, in Limits limits) => Capacity;

    /// <summary>As <see cref="TryExact"/>, whatever the groups and the signs.</summary>
    protected abstract Fit? TryExactFreely(Measurements<T> y, in Limits limits);

    /// <summary>As <see cref="Refit"/>, whatever the groups and the signs.</summary>
    protected abstract Fit RefitFreely(Measurements<T> y, in Limits limits);

    /// <summary>As many whole groups as fit. Each of their entries gets its group's root mean square for a weight.</summary>
    private Span<int> RankGroups(Grouping groups, Span<int> ranked)
    {
        groups.Energies<T>(Spare, _groupEnergies);
        int count = 0;
        foreach (int group in Ranking<T>.Largest(_groupEnergies, _rankedGroups))
        {
            if (!groups[group].TryCopyTo(ranked[count..]))
            {
                break;
            }

            count += groups[group].Length;
            foreach (int entry in groups[group])
            {
                Spare[entry] = T.Sqrt(_groupEnergies[group] / Real<T>.From(groups[group].Length));
            }
        }

        return ranked[..count];
    }
}
