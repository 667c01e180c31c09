using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Selection.Proposers;

/// <summary>
/// The lasso's path by homotopy, which ends in basis pursuit; or with one sign, in non-negative least squares. It offers the
/// path's end and its cheapest support. On a support S with signs σ and least-squares weights w, the lasso at λ has the weights
/// w − λ·(SᵀS)⁻¹σ and the correlations c + λ·(S⁺A)ᵀσ, so each step only asks at which λ a weight reaches 0 or a correlation λ.
/// </summary>
/// <param name="search">Lends its memory.</param>
/// <param name="sign">1 or −1 to admit only weights of that sign, and 0 for either.</param>
internal sealed class LassoProposer<T>(LocalSearch<T> search, int sign) : IProposer<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Columns leave and come back, but a path that takes this many steps for each is going in circles.</summary>
    private const int StepsPerColumn = 4;

    private readonly Buffer<T> _signs = new(search.Plan.Capacity);
    private readonly int[] _cheapest = new int[search.Plan.Capacity];

    public Doubt Answers => Doubt.Support;

    private OrthogonalLeastSquares<T> Path => search.Path;

    private ActiveSet<T> Set => Path.Set;

    public void Propose(Referee<T> referee)
    {
        var cut = new PathCut(search.Costs);
        Path.Clear();
        _signs.Span.Clear();
        double lambda = double.PositiveInfinity;
        int steps = StepsPerColumn * Set.Capacity;
        for (int step = 0; step < steps && !referee.GivesUpOn(cut, Set.Count) && TryStep(ref lambda, referee.Cost); step++)
        {
            if (cut.Improves(Set.Count, Set.Misfit))
            {
                Set.Columns.CopyTo(_cheapest);
            }
        }

        bool endsAtCheapest = Set.Columns.SequenceEqual(_cheapest.AsSpan(0, cut.BestCount));
        Set.Scatter(referee.Proposal);
        referee.Consider();
        if (!endsAtCheapest && cut.BestCount > 0 && referee.Doubts(Answers))
        {
            referee.Proposal.Clear();
            foreach (int column in _cheapest.AsSpan(0, cut.BestCount))
            {
                referee.Proposal[column] = T.One;
            }

            referee.Consider();
        }
    }

    /// <summary>Lowers λ to the next column that joins or leaves. False at the path's end.</summary>
    private bool TryStep(ref double lambda, DescriptionLength cost)
    {
        (int position, double leavesAt) = NextToLeave(lambda);
        (int column, double joinsAt) = Set.Misfit > cost.Floor ? NextToJoin(lambda) : (-1, 0);
        lambda = Math.Max(leavesAt, joinsAt);
        Span<T> signs = _signs.Span;
        if (position >= 0 && leavesAt >= joinsAt)
        {
            Path.Remove(position);
            signs[position] = signs[Set.Count];
            signs[Set.Count] = T.Zero;
            return true;
        }

        if (column < 0 || Set.Count == Set.Capacity)
        {
            return false;
        }

        T joinsWith = T.CopySign(T.One, Path.Correlations[column]);
        if (Path.TryAdd(column))
        {
            signs[Set.Count - 1] = joinsWith;
        }

        return true;
    }

    /// <summary>A weight reaches zero on the way if least squares gives it the other sign.</summary>
    [MethodImpl(Jit.Hot)]
    private (int Position, double Lambda) NextToLeave(double lambda)
    {
        Span<T> weights = Set.Weights(), rates = Set.SolveNormal(_signs.Padded), signs = _signs.Span;
        T rounding = Real<T>.From(ActiveSet<T>.Rounding) * Vectors<T>.MaxAbs(weights);
        (int Position, double Lambda) next = (-1, 0);
        for (int i = 0; i < weights.Length; i++)
        {
            if (weights[i] * signs[i] < -rounding)
            {
                double at = Math.Min(lambda, Math.Abs(Real<T>.ToDouble(weights[i] / rates[i])));
                next = at > next.Lambda ? (i, at) : next;
            }
        }

        return next;
    }

    [MethodImpl(Jit.Hot)]
    private (int Column, double Lambda) NextToJoin(double lambda)
    {
        Span<T> correlations = Path.Correlations, room = Path.Room, rates = Path.Spare;
        rates.Clear();
        RowProducts<T>.AddTransposed(Path.Tableau, T.One, _signs.Span, rates);
        (int Column, double Lambda) next = (-1, 0);
        for (int j = 0; j < correlations.Length; j++)
        {
            double correlation = Real<T>.ToDouble(correlations[j]), size = Math.Abs(correlation);
            double closing = Math.Max(1 - (Math.CopySign(1, correlation) * Real<T>.ToDouble(rates[j])), size / lambda);
            if (size > next.Lambda * closing && correlation * sign >= 0 && room[j] > OrthogonalLeastSquares<T>.NoRoom)
            {
                next = (j, size / closing);
            }
        }

        return next;
    }
}
