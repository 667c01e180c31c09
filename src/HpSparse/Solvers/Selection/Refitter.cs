using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Selection;

/// <summary>Least squares on the support of an estimate: one thread's working memory for it.</summary>
/// <param name="exactness">When a fit is exact.</param>
/// <param name="mostColumns">The largest support.</param>
/// <param name="scales">One over the length of each column, if they may differ.</param>
internal abstract class Refitter<T>(Exactness<T> exactness, int mostColumns, double[]? scales)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _candidate = new(exactness.Columns);
    private readonly int[] _ranked = new int[mostColumns];
    private readonly T[]? _lengths = scales is null ? null : Array.ConvertAll(scales, scale => Real<T>.From(scale > 0 ? 1 / scale : 0));
    private readonly Buffer<T> _sizes = new(scales?.Length ?? 0);

    public Exactness<T> Exactness { get; } = exactness;

    protected double[]? Scales { get; } = scales;

    /// <summary>The largest support.</summary>
    protected int Capacity => _ranked.Length;

    /// <summary>Its non-zero entries name the support going in, and hold the fit coming out.</summary>
    public Span<T> Candidate => _candidate.Span;

    /// <summary>
    /// Looks for an exact fit on the candidate's support and on any columns that its residual plainly calls for.
    /// Null if there is none, and then the candidate is spoilt.
    /// </summary>
    public abstract Ending? TryExact(ReadOnlySpan<T> y, in Limits limits);

    /// <summary>Fits the candidate's support, and returns its size.</summary>
    public abstract int Fit(ReadOnlySpan<T> y, in Limits limits);

    /// <summary>Makes the candidate the <paramref name="count"/> largest entries of s.</summary>
    public void KeepLargest(ReadOnlySpan<T> s, int count)
    {
        Candidate.Clear();
        foreach (int column in Rank(s, count))
        {
            Candidate[column] = s[column];
        }
    }

    /// <summary>The places of the entries of s that add most to y, the largest first.</summary>
    public Span<int> Rank(ReadOnlySpan<T> s, int count) => Ranking<T>.Largest(Sizes(s), _ranked.AsSpan(0, Math.Min(count, Capacity)));

    /// <summary>Replaces a solver's dense estimate with the fit on the support that it suggests.</summary>
    public Ending Refit(ReadOnlySpan<T> y, Span<T> s, SolveStatus status, in Limits limits)
    {
        if (status is not (SolveStatus.Converged or SolveStatus.IterationLimit))
        {
            return new Ending(status);
        }

        int count = CountSignificant(y, s, limits);
        KeepLargest(s, count);
        if (TryExact(y, limits) is { } exact)
        {
            Candidate.CopyTo(s);
            return exact;
        }

        if (Exactness.Rank == s.Length)
        {
            // With as many independent rows as unknowns, the estimate is the least-squares answer already.
            return new Ending(status, s.Length);
        }

        if (count == 0)
        {
            // No support stands out, and zero would be a worse answer than the solver's own.
            return new Ending(status);
        }

        KeepLargest(s, count);
        int support = Fit(y, limits);
        if (limits.Reached is { } reached)
        {
            return new Ending(reached);
        }

        Candidate.CopyTo(s);
        return new Ending(status, support);
    }

    /// <summary>Each entry times its column's length. On a short column, even noise makes a large entry.</summary>
    protected ReadOnlySpan<T> Sizes(ReadOnlySpan<T> s)
    {
        if (_lengths is null || s.IsEmpty)
        {
            return s;
        }

        Vectors<T>.Multiply(s, _lengths, _sizes.Span);
        return _sizes.Span;
    }

    /// <summary>How many of the largest entries of s are signal.</summary>
    protected abstract int CountSignificant(ReadOnlySpan<T> y, ReadOnlySpan<T> s, in Limits limits);
}
