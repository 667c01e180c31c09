using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Selection;

/// <summary>Refits by factorising the support's columns.</summary>
/// <param name="plain">The atoms of A, in which noise is white.</param>
/// <param name="balanced">The atoms of A with equally long rows, in which rounding is.</param>
/// <param name="exactness">When a fit is exact.</param>
/// <param name="capacity">The largest support.</param>
internal sealed class DenseRefitter<T>(DenseAtoms<T> plain, DenseAtoms<T> balanced, Exactness<T> exactness, int capacity)
    : Refitter<T>(exactness, capacity, plain.Scales)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _balancedTarget = new(plain.Rows);

    public OrthogonalLeastSquares<T> Pursuit { get; } = new(new ActiveSet<T>(plain, capacity));

    public DenseAtoms<T> Plain => plain;

    private ActiveSet<T> Set => Pursuit.Set;

    [MethodImpl(Jit.Hot)]
    public override Ending? TryExact(ReadOnlySpan<T> y, in Limits limits)
    {
        if (Exactness.RowScales is { } scales)
        {
            Vectors<T>.Multiply(y, scales, _balancedTarget.Span);
            y = _balancedTarget.Span;
        }

        Seed(balanced, y, limits);
        double floor = Exactness<T>.Floor(Set.TargetEnergy);
        if (Set.Energy > floor)
        {
            Pursuit.Start();
        }

        // The best of N columns explains about 2·ln N parts in (M − k) of pure noise.
        double luck = 2 * Math.Log(plain.Columns);
        while (Set.Energy > floor && Set.Count < Exactness.MaxSupport && limits.Reached is null)
        {
            (int column, double gain) = Pursuit.Best();
            if (column < 0 || gain < Math.Min(0.3, luck / (plain.Rows - Set.Count)) * Set.Energy)
            {
                break;
            }

            Pursuit.TryAdd(column);
        }

        return Exactness.Prune(Set) is { } status ? new Ending(status, Keep()) : null;
    }

    public override int Fit(ReadOnlySpan<T> y, in Limits limits)
    {
        Seed(plain, y, limits);
        return Keep();
    }

    /// <summary>Makes the candidate the fit on the set's atoms, and returns how many they are.</summary>
    public int Keep()
    {
        Set.Scatter(Set.Refine(out _), Candidate);
        return Set.Count;
    }

    protected override int CountSignificant(ReadOnlySpan<T> y, ReadOnlySpan<T> s, in Limits limits)
    {
        Set.Reset(plain, y);
        var criterion = new DescriptionLength(plain.Rows, plain.Columns, Set.TargetEnergy);
        (int Count, double Score) best = (0, criterion.Score(0, Set.Energy));
        int tried = 0;
        foreach (int column in Rank(s, Exactness.MaxSupport))
        {
            if (Set.Energy <= Exactness<T>.Floor(Set.TargetEnergy) || limits.Reached is not null)
            {
                break;
            }

            tried++;
            Set.TryAdd(column);
            double score = criterion.Score(Set.Count, Set.Energy);
            if (score < best.Score)
            {
                best = (tried, score);
            }
        }

        return best.Count;
    }

    [MethodImpl(Jit.Hot)]
    private void Seed(DenseAtoms<T> atoms, ReadOnlySpan<T> y, in Limits limits)
    {
        Set.Reset(atoms, y);
        Span<T> candidate = Candidate;
        for (int column = 0; column < candidate.Length; column++)
        {
            if (candidate[column] != T.Zero && limits.Reached is null)
            {
                Set.TryAdd(column);
            }
        }
    }
}
