using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>Refits by factorising the support's columns.</summary>
internal sealed class DirectRefitter<T>(Design<T> design, int capacity) : Refitter<T>(design, capacity)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>With few rows to spare luck explains nearly everything, but a column that explains this much is worth a try.</summary>
    private const double PlainShare = 0.3;

    public ActiveSet<T> Set { get; } = new(design.Plain, capacity, design.Balanced);

    public override Span<T> Scratch => Set.Scratch;

    [MethodImpl(Jit.Hot)]
    protected override Fit? TryExactFreely(Measurements<T> y, in Limits limits)
    {
        Seed(Design.Balanced, y, limits);
        Exactness exactness = Design.ExactnessFor(y);
        while (Set.Misfit > exactness.Floor && Set.Count < exactness.MaxSupport && limits.Reached is null && TryAddPlainColumn(exactness))
        {
        }

        return Prune(exactness, limits);
    }

    /// <summary>As <see cref="TryExactFreely"/>, for a set that holds the support already, in the balanced atoms.</summary>
    public Fit? Prune(Exactness exactness, in Limits limits)
    {
        if (!(Set.Misfit <= exactness.Floor))
        {
            return null;
        }

        while (Set.Weakest() is { Position: >= 0 } weakest && weakest.Loss < exactness.Idle && limits.Reached is null)
        {
            Set.Remove(weakest.Position);
        }

        Fit fit = Set.Conclude(Candidate);
        return exactness.Holds(fit) ? fit : null;
    }

    protected override Fit RefitFreely(Measurements<T> y, in Limits limits)
    {
        Seed(Design.Plain, y, limits);
        return Set.Conclude(Candidate);
    }

    protected override int CountSignificant(Measurements<T> y, ReadOnlySpan<T> s, in Limits limits)
    {
        Set.Load(Design.Plain, y.Span);
        DescriptionLength cost = Design.CostFor(y);
        var cut = new PathCut(cost);
        Span<int> ranked = Rank(s, Exactness.MaxSupportAt(Design.Rank));
        int significant = 0;
        for (int i = 0; i < ranked.Length && Set.Misfit > cost.Floor && limits.Reached is null; i++)
        {
            Set.TryAdd(ranked[i]);
            significant = cut.Improves(Set.Count, Set.Misfit) ? i + 1 : significant;
        }

        return significant;
    }

    /// <summary>The set admits no atom that it spans.</summary>
    public override bool HasIndependentColumns(in Limits limits)
    {
        bool independent = true;
        for (int i = 0, count = Design.IsComplex ? Set.Count : 0; i < count && independent; i++)
        {
            independent = Candidate[Set.Columns[i] ^ 1] != T.Zero || Set.TryAdd(Set.Columns[i] ^ 1);
        }

        return independent;
    }

    public override ReadOnlySpan<T> CorrelateRemainder(ReadOnlySpan<T> vector, double tolerance, in Limits limits)
    {
        Set.Atoms.Correlate(Set.Remainder(vector), Spare, Scratch);
        return Spare;
    }

    /// <summary>Adds the most correlated atom if it explains more of the residual than luck would.</summary>
    [MethodImpl(Jit.Hot)]
    private bool TryAddPlainColumn(Exactness exactness)
    {
        Set.Atoms.Correlate(Set.Residual, Spare, Scratch);
        int column = Ranking<T>.IndexOfLargest(Spare);
        double before = Set.Misfit, wanted = Math.Min(PlainShare, exactness.Luck(Set.Count));
        return column >= 0 && Set.TryAdd(column) && Set.Misfit <= (1 - wanted) * before;
    }

    [MethodImpl(Jit.Hot)]
    private void Seed(Atoms<T> atoms, Measurements<T> y, in Limits limits)
    {
        Set.Load(atoms, y.Span);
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
