using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>Refits by factorising the support's columns.</summary>
internal class DirectRefitter<T>(Design<T> design, int capacity) : Refitter<T>(design, capacity)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>With few rows to spare luck explains nearly everything, but a column that explains this much is worth a try.</summary>
    private const double PlainShare = 0.3;

    private readonly WeightedAtoms<T> _plain = new(design.Plain);
    private readonly WeightedAtoms<T> _balanced = new(design.Balanced);

    public ActiveSet<T> Set { get; } = new(design.Plain, capacity, design.Balanced);

    public override Span<T> Scratch => Set.Scratch;

    public override Atoms<T> ExactAtoms => Set.Atoms;

    /// <summary>Empties the set, to fit y by least squares.</summary>
    public void Load(Measurements<T> y) => Set.Load(_plain.Under(y.Weights), y.Span);

    [MethodImpl(Jit.Hot)]
    protected override Fit? TryExactFreely(Measurements<T> y, in Limits limits)
    {
        // Only diagonal weights can be put on rows that are scaled already.
        Set.Load((y.Weights.IsDiagonal ? _balanced : _plain).Under(y.Weights), y.Span);
        Seed(limits);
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
        Load(y);
        Seed(limits);
        return Set.Conclude(Candidate);
    }

    protected override int CountSignificant(Measurements<T> y, ReadOnlySpan<T> s, in Limits limits)
    {
        Load(y);
        DescriptionLength cost = Design.CostFor(y);
        var cut = new PathCut(cost);
        Span<int> ranked = Rank(s, Exactness.MaxSupportAt(y.RankLeft(Design.Rank)));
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
    private void Seed(in Limits limits)
    {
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
