using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Operators;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Selection;

/// <summary>Refits by conjugate gradients on the support, for problems whose columns are too many or too long to hold.</summary>
/// <param name="a">The operator, with columns of about equal length.</param>
/// <param name="scales">What its columns were multiplied by, if anything.</param>
/// <param name="exactness">When a fit is exact.</param>
/// <param name="capacity">The largest support.</param>
/// <param name="balanced">If the rows differ in length, a refitter for the operator with equally long ones, which judges exact fits.</param>
internal sealed class IterativeRefitter<T>(SensingOperator<T> a, double[]? scales, Exactness<T> exactness, int capacity, Refitter<T>? balanced)
    : Refitter<T>(exactness, capacity, scales)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Rounds = 12;
    private const int Steps = 300;

    private readonly ConjugateGradients<T> _gradients = new(a);
    private readonly Buffer<T> _mask = new(a.Columns);
    private readonly Buffer<T> _balancedTarget = new(balanced is null ? 0 : a.Rows);

    /// <summary>Null if another refitter judges, or if the rows are drawn at random, so that no few columns depend on one another.</summary>
    private readonly Ambiguity<T>? _ambiguity = a is ScrambledTransform<T> || balanced is not null ? null : new(a);

    public override Ending? TryExact(ReadOnlySpan<T> y, in Limits limits)
    {
        if (balanced is not null)
        {
            Vectors<T>.Multiply(y, Exactness.RowScales, _balancedTarget.Span);
            Candidate.CopyTo(balanced.Candidate);
            Ending? ending = balanced.TryExact(_balancedTarget.Span, limits);
            balanced.Candidate.CopyTo(Candidate);
            return ending;
        }

        ToAtoms();
        double target = Vectors<T>.Energy(y), floor = Exactness<T>.Floor(target), previous = double.PositiveInfinity;
        for (int round = 0; Solve(y, stall: 0.02, limits) <= Exactness.MaxSupport; round++)
        {
            if (_gradients.Energy <= floor)
            {
                return Prune(y, target, limits);
            }

            // Columns that were really missing make the residual collapse; noise only lets it sag.
            if (round == Rounds || _gradients.Energy > previous / 3 || limits.Reached is not null || !AddPlainColumns())
            {
                break;
            }

            previous = _gradients.Energy;
        }

        return null;
    }

    public override int Fit(ReadOnlySpan<T> y, in Limits limits)
    {
        ToAtoms();
        int support = Solve(y, stall: 1e-10, limits);
        FromAtoms();
        return support;
    }

    /// <summary>An estimate that fits noise spreads it over as many entries as there are rows, so an entry well down the list shows its level.</summary>
    protected override int CountSignificant(ReadOnlySpan<T> y, ReadOnlySpan<T> s, in Limits limits)
    {
        Span<int> ranked = Rank(s, (int)(0.6 * Exactness.Rank));
        ReadOnlySpan<T> sizes = Sizes(s);
        int count = 0;
        while (count < ranked.Length && T.Abs(sizes[ranked[count]]) > Real<T>.From(6) * T.Abs(sizes[ranked[^1]]))
        {
            count++;
        }

        return ranked.Length < (int)(0.6 * Exactness.Rank) ? ranked.Length : count;
    }

    [MethodImpl(Jit.Hot)]
    private int Solve(ReadOnlySpan<T> y, double stall, in Limits limits)
    {
        Span<T> candidate = Candidate, mask = _mask.Span;
        int support = 0;
        for (int column = 0; column < mask.Length; column++)
        {
            mask[column] = candidate[column] == T.Zero ? T.Zero : T.One;
            support += candidate[column] == T.Zero ? 0 : 1;
        }

        if (support <= Capacity)
        {
            _gradients.Solve(y, candidate, mask, Math.Pow(2 * Real<T>.Epsilon, 2) * Vectors<T>.Energy(y), Steps, limits, stall);
        }

        return support;
    }

    /// <summary>Adds the columns whose correlation with the residual is beyond what chance gives the best of N.</summary>
    [MethodImpl(Jit.Hot)]
    private bool AddPlainColumns()
    {
        Span<T> correlations = _gradients.Correlations();
        double chance = Math.Sqrt(2 * Math.Log(a.Columns) * Vectors<T>.Energy(correlations) / a.Columns);
        bool any = Vectors<T>.Flush(correlations, Real<T>.From(chance)) > 0;
        Vectors<T>.Axpy(T.One, correlations, Candidate);
        return any;
    }

    private Ending? Prune(ReadOnlySpan<T> y, double target, in Limits limits)
    {
        double columnEnergy = target / Vectors<T>.Energy(Candidate);
        double idle = Exactness.Idle(target);
        Vectors<T>.Flush(Candidate, Real<T>.From(Math.Sqrt(idle / columnEnergy)));
        int support = Solve(y, stall: 0.02, limits);
        if (!Exactness.Holds(support, _gradients.Measure(y, Candidate), target, idle))
        {
            return null;
        }

        FromAtoms();
        return new Ending(_ambiguity?.Exists(_gradients, _mask.Span, limits) == true ? SolveStatus.Converged : SolveStatus.Exact, support);
    }

    private void ToAtoms() => Sizes(Candidate).CopyTo(Candidate);

    private void FromAtoms()
    {
        for (int column = 0; column < Scales?.Length; column++)
        {
            Candidate[column] *= Real<T>.From(Scales[column]);
        }
    }
}
