using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>Refits by conjugate gradients on the support, where a factorisation would take too much memory.</summary>
internal sealed class IterativeRefitter<T> : Refitter<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Rounds = 12;
    private const int Steps = 300;

    /// <summary>On the way to an exact fit each step gains far more than this share of the squared residual.</summary>
    private const double ExactStall = 0.02;

    /// <summary>With less gain than this, a noisy fit has all its digits.</summary>
    private const double NoisyStall = 1e-10;

    /// <summary>With less gain than this, it has enough of them to be judged by.</summary>
    private const double RoughStall = 1e-4;

    /// <summary>Entries that only fit noise stay below this many times their typical size.</summary>
    private const double NoiseSpread = 6;

    private readonly (WeightedAtoms<T> Atoms, ConjugateGradients<T> Gradients) _plain;
    private readonly (WeightedAtoms<T> Atoms, ConjugateGradients<T> Gradients) _balanced;
    private readonly Buffer<T> _mask;
    private readonly Buffer<T> _target;

    /// <summary>Those of the latest fit.</summary>
    private Atoms<T> _atoms;
    private ConjugateGradients<T> _gradients;

    public IterativeRefitter(Design<T> design, Atoms<T> plain, Atoms<T> balanced, int capacity)
        : base(design, capacity)
    {
        _plain = (new(plain), new(plain.Operator!));
        _balanced = balanced == plain ? _plain : (new(balanced), new(balanced.Operator!));
        (_atoms, _gradients) = (balanced, _balanced.Gradients);
        _mask = new Buffer<T>(design.Columns);
        _target = new Buffer<T>(design.Rows);
    }

    public override Span<T> Scratch => _balanced.Gradients.Scratch;

    public override Atoms<T> ExactAtoms => _atoms;

    private Span<T> Target => _target.Span;

    protected override Fit? TryExactFreely(Measurements<T> y, in Limits limits)
    {
        Exactness exactness = Design.ExactnessFor(y);
        double energy = Load(y.Weights.IsDiagonal ? _balanced : _plain, y), previous = double.PositiveInfinity;
        for (int round = 0; round <= Rounds && Solve(ExactStall, limits) <= exactness.MaxSupport; round++)
        {
            if (_gradients.Energy <= exactness.Floor * energy)
            {
                return Prune(exactness, energy, limits);
            }

            // Columns that were really missing make the residual collapse; noise only lets it sag.
            bool collapsing = _gradients.Energy <= previous / 3;
            previous = _gradients.Energy;
            if (!collapsing || limits.Reached is not null || !AddPlainColumns())
            {
                break;
            }
        }

        return null;
    }

    protected override Fit RefitFreely(Measurements<T> y, in Limits limits)
    {
        double energy = Load(_plain, y);
        Solve(NoisyStall, limits);
        return Conclude(energy, Magnification(limits));
    }

    /// <summary>
    /// An estimate that fits noise spreads it over as many entries as there are rows, so one well down the list shows its level.
    /// </summary>
    protected override int CountSignificant(Measurements<T> y, ReadOnlySpan<T> s, in Limits limits)
    {
        int wellDown = (int)(0.6 * y.RankLeft(Design.Rank));
        Span<int> ranked = Rank(s, wellDown);
        if (ranked.Length < wellDown)
        {
            return ranked.Length;
        }

        int count = 0;
        while (count < ranked.Length && T.Abs(Spare[ranked[count]]) > Real<T>.From(NoiseSpread) * T.Abs(Spare[ranked[^1]]))
        {
            count++;
        }

        return count;
    }

    /// <summary>Independent columns give back any weights from their measurements.</summary>
    public override bool HasIndependentColumns(in Limits limits)
    {
        double tolerance = Math.Pow(Real<T>.Epsilon, 0.4);
        for (int column = 0; column < Design.Columns && Design.IsComplex; column++)
        {
            _mask.Span[column] = Uses(column) ? T.One : T.Zero;
        }

        Vectors<T>.Multiply(_mask.Span, Design.Probes, Spare);
        Target.Clear();
        _gradients.Solve(Target, Spare, _mask.Span, Math.Pow(tolerance / 16, 2), Steps, limits, trustsStart: true);
        return Vectors<T>.IsFinite(Spare) && Real<T>.ToDouble(Vectors<T>.MaxAbs(Spare)) < tolerance;
    }

    public override ReadOnlySpan<T> CorrelateRemainder(ReadOnlySpan<T> vector, double tolerance, in Limits limits)
    {
        Spare.Clear();
        bool settled = _gradients.Solve(vector, Spare, _mask.Span, goal: 0, Steps, limits, flat: Math.Pow(tolerance / 16, 2));
        return settled ? _gradients.Correlations() : default;
    }

    /// <summary>Sets the target, turns the candidate into weights, and returns the target's energy.</summary>
    private double Load((WeightedAtoms<T> Atoms, ConjugateGradients<T> Gradients) kind, Measurements<T> y)
    {
        (_atoms, _gradients) = (kind.Atoms.Under(y.Weights), kind.Gradients);
        _gradients.Weights = y.Weights;
        _atoms.Express(y.Span, Target, default);
        _atoms.ToWeights(Candidate, Candidate);
        return Vectors<T>.Energy(Target);
    }

    [MethodImpl(Jit.Hot)]
    private int Solve(double stall, in Limits limits)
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
            _gradients.Solve(Target, candidate, mask, Math.Pow(2 * Real<T>.Epsilon, 2) * Vectors<T>.Energy(Target), Steps, limits, stall);
        }

        return support;
    }

    /// <summary>Adds the columns whose correlation with the residual is beyond what chance gives the best of N.</summary>
    [MethodImpl(Jit.Hot)]
    private bool AddPlainColumns()
    {
        Span<T> correlations = _gradients.Correlations();
        double chance = Math.Sqrt(2 * Math.Log(Design.Columns) * Vectors<T>.Energy(correlations) / Design.Columns);
        bool any = Vectors<T>.Flush(correlations, Real<T>.From(chance)) > 0;
        Vectors<T>.Axpy(T.One, correlations, Candidate);
        return any;
    }

    private Fit? Prune(Exactness exactness, double energy, in Limits limits)
    {
        Vectors<T>.Flush(Candidate, Real<T>.From(Math.Sqrt(exactness.Idle * Vectors<T>.Energy(Candidate))));
        Solve(ExactStall, limits);
        Fit fit = Conclude(energy, magnification: 1);
        return exactness.Holds(fit) ? fit : null;
    }

    /// <summary>How much more the support magnifies noise than orthogonal atoms would, from its fit to one random vector.</summary>
    private double Magnification(in Limits limits)
    {
        ReadOnlySpan<T> probe = Design.Probes.AsSpan(0, Design.Rows);
        Spare.Clear();
        _gradients.Solve(probe, Spare, _mask.Span, goal: 0, Steps, limits, RoughStall);
        double ratio = Vectors<T>.Energy(Spare) / (Vectors<T>.Energy(probe) - _gradients.Energy);
        return ratio > 1 && double.IsFinite(ratio) ? ratio : 1;
    }

    /// <summary>Describes the fit, and turns the candidate back into a signal.</summary>
    [MethodImpl(Jit.Hot)]
    private Fit Conclude(double energy, double magnification)
    {
        double misfit = _gradients.Measure(Target, Candidate) / energy, weakest = double.PositiveInfinity, variance = 0;
        Span<T> weights = Candidate;
        int support = 0, positives = 0;
        for (int column = 0; column < weights.Length; column++)
        {
            if (weights[column] != T.Zero)
            {
                support++;
                positives += weights[column] > T.Zero ? 1 : 0;
                weakest = Math.Min(weakest, Math.Pow(Real<T>.ToDouble(weights[column]), 2));
                variance += Math.Pow(Real<T>.ToDouble(_atoms.Scales[column]), 2);
            }
        }

        weakest /= magnification * Vectors<T>.Energy(weights);
        _atoms.ToSignal(weights, Candidate);
        return new Fit(support, positives, misfit, weakest, magnification * variance * energy / Math.Pow(Scaling<T>.Norm(Candidate), 2));
    }
}
