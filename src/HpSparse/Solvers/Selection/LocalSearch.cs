using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Selection;

/// <summary>Improves a support by removing, adding and exchanging columns for as long as its description gets shorter.</summary>
internal sealed class LocalSearch<T>(SearchPlan<T> plan)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A smaller gain in cost may be rounding, and could lead in circles.</summary>
    private const double LeastGain = 1e-2;

    private readonly int[] _columns = new int[plan.Capacity];
    private readonly T[] _ratios = new T[plan.Capacity];
    private Recovery<T>? _problem;
    private DescriptionLength _cost;

    private enum Move
    {
        Remove,
        Add,
        Exchange,

        /// <summary>One column takes the place of two that stood in for it.</summary>
        Merge,

        /// <summary>In an exact fit, a column inside the span takes the place of several.</summary>
        Pivot,
    }

    public SearchPlan<T> Plan => plan;

    /// <summary>The working memory, which proposers may use between offers.</summary>
    public OrthogonalLeastSquares<T> Path { get; } = new(plan.Atoms, plan.Capacity, plan.Whitened);

    /// <summary>The costs of supports that are named column by column.</summary>
    public DescriptionLength Costs => _cost;

    private ActiveSet<T> Set => Path.Set;

    private bool MayGoOn => _problem!.Limits.Reached is null;

    private double Cost => _cost.Of(Set.Count, Set.Positives(), Set.Misfit);

    public void Open(Recovery<T> problem, DescriptionLength cost)
    {
        _problem = problem;
        _cost = cost with { GroupSize = 1 };
        Set.Load(plan.Atoms, problem.Measurements.Span);
    }

    /// <summary>Whether the search has room for the entries of s, or for as many of them as could be of use.</summary>
    public bool Holds(ReadOnlySpan<T> s) => 2 * plan.Capacity >= plan.Rank || s.Length - s.Count(T.Zero) <= plan.Capacity;

    /// <summary>Replaces s with the fit at a local optimum near its largest entries.</summary>
    public Fit Improve(Span<T> s)
    {
        plan.Atoms.ToWeights(s, s);
        ReadOnlySpan<int> cheapest = Eliminate(Ranking<T>.Largest(s, _columns));
        Path.Clear();
        Restore(cheapest);
        for (int round = 0; round < 4 * plan.Capacity && MayGoOn && TryAnyMove(); round++)
        {
            Path.Refresh();
        }

        return Set.Conclude(s);
    }

    /// <summary>
    /// The expected ‖ŝ − s‖²/‖ŝ‖² from each column's best substitute, weighed by its odds, after <see cref="Improve"/> gave s.
    /// </summary>
    public double Rivalry(ReadOnlySpan<T> s)
    {
        Span<T> weights = Set.Weights(), variances = Set.Variances();
        double noise = _cost.NoiseOf(Set.Count, Math.Max(Set.Misfit, _cost.Floor)) * Set.TargetEnergy, length = Scaling<T>.Norm(s), sum = 0;
        for (int i = 0; i < Set.Count && MayGoOn; i++)
        {
            double chance = 1 / (1 + Math.Exp(Path.BestSubstitute(i, weights[i], variances[i]).Change / (2 * noise)));
            sum += chance * 2 * Math.Pow(Real<T>.ToDouble(s[Set.Columns[i]]) / length, 2);
        }

        return sum;
    }

    /// <summary>Backward elimination: the cheapest support met while removing the weakest column again and again.</summary>
    private Span<int> Eliminate(Span<int> columns)
    {
        Set.Clear();
        for (int i = 0; i < columns.Length && MayGoOn; i++)
        {
            Set.TryAdd(columns[i]);
        }

        (int Count, double Cost) best = (0, _cost.OfNothing);
        while (MayGoOn && Set.Weakest() is { Position: >= 0 } weakest)
        {
            double cost = Cost;
            best = cost < best.Cost ? (Set.Count, cost) : best;
            columns[Set.Count - 1] = Set.Columns[weakest.Position];
            Set.Remove(weakest.Position);
        }

        return columns[..best.Count];
    }

    private bool TryAnyMove()
    {
        Span<int> before = _columns.AsSpan(0, Set.Count);
        Set.Columns.CopyTo(before);
        double cost = Cost;
        for (Move move = 0; move <= Move.Pivot && MayGoOn; move++)
        {
            if (TryMake(move) && Cost < cost - LeastGain)
            {
                return true;
            }

            Restore(before);
        }

        return false;
    }

    private bool TryMake(Move move) => move switch
    {
        Move.Remove => TryRemoveWeakest(),
        Move.Add => Set.Misfit > _cost.Floor && Path.TryAddBest(),
        Move.Exchange => TryExchange(),
        Move.Merge => TryRemoveWeakest() && TryExchange(),
        _ => Set.Misfit <= _cost.Floor && TryPivot() && TryRemoveWeakest(),
    };

    private bool TryRemoveWeakest()
    {
        int position = Set.Weakest().Position;
        if (position >= 0)
        {
            Path.Remove(position);
        }

        return position >= 0;
    }

    /// <summary>Makes the best of all K×N exchanges.</summary>
    private bool TryExchange()
    {
        Span<T> weights = Set.Weights(), variances = Set.Variances();
        (int Position, int Column, double Change) best = (-1, -1, double.PositiveInfinity);
        for (int i = 0; i < Set.Count; i++)
        {
            (int column, double change) = Path.BestSubstitute(i, weights[i], variances[i]);
            best = change < best.Change ? (i, column, change) : best;
        }

        return best.Position >= 0 && TryReplace(best.Position, best.Column);
    }

    /// <summary>Bringing in a spanned column moves the weights along a line. Where two reach zero at once, the support shrinks.</summary>
    [MethodImpl(Jit.Hot)]
    private bool TryPivot()
    {
        T near = Real<T>.From(Math.Sqrt(Real<T>.Epsilon));
        Span<T> weights = Set.Weights(), ratios = _ratios.AsSpan(0, Set.Count);
        for (int column = 0; column < plan.Atoms.Columns && Set.Count <= Exactness.MaxSupportAt(plan.Rank); column++)
        {
            if (Path.Room[column] > OrthogonalLeastSquares<T>.NoRoom)
            {
                continue;
            }

            Path.Tableau.CopyColumn(column, ratios);
            for (int i = 0; i < ratios.Length; i++)
            {
                ratios[i] = T.Abs(ratios[i]) > near ? weights[i] / ratios[i] : T.NaN;
                for (int j = 0; j < i && !T.IsNaN(ratios[i]); j++)
                {
                    if (T.Abs(ratios[i] - ratios[j]) < near * T.Abs(ratios[i]))
                    {
                        return TryReplace(i, column);
                    }
                }
            }
        }

        return false;
    }

    private bool TryReplace(int position, int column)
    {
        Path.Remove(position);
        return Path.TryAdd(column);
    }

    /// <summary>Makes the set these columns, with as few changes as it takes.</summary>
    private void Restore(ReadOnlySpan<int> columns)
    {
        for (int position = Set.Count - 1; position >= 0; position--)
        {
            if (!columns.Contains(Set.Columns[position]))
            {
                Path.Remove(position);
            }
        }

        foreach (int column in columns)
        {
            if (!Set.Columns.Contains(column) && MayGoOn)
            {
                Path.TryAdd(column);
            }
        }
    }
}
