using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Vamp.Denoisers;

namespace HpSparse.Solvers.Vamp;

/// <summary>
/// ZAP's loop with nothing left to choose: vector approximate message passing (Rangan, Schniter and Fletcher), with the
/// prior and the noise learned as it goes. It works on unit columns, and alternates two views of the signal:
/// u = s + N(0, v) before the projection, and r = s + N(0, error) after it.
/// </summary>
internal sealed class Vamp<T>(AutoPlan<T> plan, ProjectionState<T> state)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MaxLooks = 3;

    private readonly GaussianMixtureDenoiser<T> _prior = new(plan.BandEnds, (double?)plan.Options.Sparsity / plan.Columns);
    private readonly Buffer<T> _u = new(plan.Columns);
    private readonly Buffer<T> _r = new(plan.Columns);
    private readonly Buffer<T> _previous = new(plan.Columns);
    private double _v;
    private double _signalVariance;
    private double _noise;
    private bool _learnsNoise;
    private double _boldness;
    private double _share;
    private double _damping;
    private double _error;
    private int _looks;
    private int _earliestEnd;

    public int Steps { get; private set; }

    /// <summary>r, padded.</summary>
    public Span<T> Point => _r.Padded;

    /// <summary>The expected ‖s − truth‖².</summary>
    public double Uncertainty { get; private set; }

    /// <summary>‖s − the previous s‖².</summary>
    public double Change { get; private set; }

    /// <summary>‖s‖².</summary>
    public double Energy { get; private set; }

    /// <summary>How many measurements the estimate has used up: the attractor's slope, summed over the entries.</summary>
    public double Freedom { get; private set; }

    /// <summary>Whether the messages had to be damped hard to keep them from growing. Where they then settle is in doubt.</summary>
    public bool HasOvershot { get; private set; }

    /// <summary>Whether the estimate has grown beyond anything that y could justify.</summary>
    public bool HasBlownUp => !(Energy < 1e8 * _signalVariance * plan.Columns);

    /// <summary>Starts from the given entries of s, and zeros elsewhere.</summary>
    /// <param name="s">An estimate in the signal's units.</param>
    /// <param name="believed">Which of its entries to start from.</param>
    /// <param name="noise">σ², or null to learn it.</param>
    /// <param name="boldness">Below 1, the attractor takes r to be that much less noisy than it is, and commits sooner.</param>
    /// <returns>False if y has nothing in the range of A.</returns>
    public bool Start(ReadOnlySpan<T> s, ReadOnlySpan<int> believed, double? noise, double boldness = 1)
    {
        _u.Padded.Clear();
        foreach (int column in believed)
        {
            T scale = plan.ColumnScales?[column] ?? T.One;
            _u.Span[column] = scale == T.Zero ? T.Zero : s[column] / scale;
        }

        _u.Padded.CopyTo(_previous.Padded);
        (Steps, Change, _boldness, _damping) = (0, double.PositiveInfinity, boldness, plan.HasAlikeColumns ? 0.4 : 0.95);
        (HasOvershot, _looks, _earliestEnd) = (false, 0, 3);
        _v = _signalVariance = plan.SignalVariance(state.Target.Span);
        (_noise, _learnsNoise) = (noise ?? 1e-3 * plan.MedianPower * _v, noise is null);
        return _v > 0;
    }

    /// <summary>Sets the gains with which the projection turns u into r. Without noise they are all N/M: ZAP's projection, over-relaxed.</summary>
    [MethodImpl(Jit.Hot)]
    public Span<T> BeforeProjection()
    {
        _share = Weigh().Trust / plan.Columns;
        Vectors<T>.Scale(Real<T>.From(1 / _share), state.Gain.Padded);
        _u.Padded.CopyTo(Point);
        return Point;
    }

    /// <summary>Attracts r to the estimate s, in the signal's units, and makes the next u.</summary>
    [MethodImpl(Jit.Hot)]
    public void AfterProjection(Span<T> s)
    {
        double error = _boldness * MeasureError();
        if (Steps++ == 0)
        {
            _prior.Reset(_r.Span, error, _signalVariance, (_boldness < 1 ? 0.4 : 0.25) * plan.Projector.Rank / plan.Columns);
            _v = Math.Min(_v, error * _share / Math.Max(1e-3, 1 - _share));
        }
        else if (_learnsNoise)
        {
            LearnNoise();
        }

        Uncertainty = _prior.Attract(_r.Span, error, s);
        Freedom = Uncertainty / error;

        // Take out the part of s that only echoes r. This is what turns ZAP's hundreds of steps into tens.
        double slope = Math.Clamp(Freedom / plan.Columns, 1e-6, 0.95);
        double gain = _damping / (1 - slope);
        (double change, double energy) = OnsagerKernel<T>.Advance((gain, -gain * slope, 1 - _damping), s, _r.Span, _u.Span, _previous.Span);
        double deviation = (_damping * Math.Sqrt(error * slope / (1 - slope))) + ((1 - _damping) * Math.Sqrt(_v));
        _v = deviation * deviation;

        if (change > Change)
        {
            Damp(error);
        }

        _error = error;
        (Change, Energy) = (change, energy);
        plan.ToGivenColumns(s);
    }

    /// <summary>Whether the latest step was smaller than this share of the uncertainty, or is only rounding.</summary>
    [MethodImpl(Jit.Hot)]
    public bool HasSettled(double share) => Steps >= _earliestEnd && Change <= (share * Uncertainty) + (1024 * Real<T>.Epsilon * Real<T>.Epsilon * Energy);

    /// <summary>
    /// Entries far fainter than the rest can be written off as noise, because no component of the prior is near their size.
    /// Noise would leave the rejected entries of r Gaussian. If their tails are heavier, this gives the prior such a component.
    /// </summary>
    /// <returns>Whether it did, so that the messages have more to find.</returns>
    [MethodImpl(Jit.Hot)]
    public bool LookDeeper()
    {
        if (_looks == MaxLooks || !_prior.HasGapAbove(_error))
        {
            return false;
        }

        Span<T> r = _r.Span, attracted = _previous.Span;
        double count = 0, second = 0, fourth = 0;
        for (int i = 0; i < r.Length; i++)
        {
            double square = IsSignificant(attracted[i], r[i]) ? 0 : Real<T>.ToDouble(r[i] * r[i]);
            (count, second, fourth) = (count + (square > 0 ? 1 : 0), second + square, fourth + (square * square));
        }

        // A Gaussian sample's kurtosis is 3, give or take √(24/n).
        if (!(count * fourth > (3 + (1.5 * Math.Sqrt(24 / count))) * second * second))
        {
            return false;
        }

        _prior.AddFaintComponent(_error, 0.25 * plan.Projector.Rank / plan.Columns);
        (_looks, _earliestEnd) = (_looks + 1, Steps + 5);
        return true;
    }

    /// <summary>Copies the entries of the latest s that the attractor less than halved, zeroes the others, and counts the former.</summary>
    [MethodImpl(Jit.Hot)]
    public int CopySignificant(ReadOnlySpan<T> s, Span<T> significant)
    {
        Span<T> r = _r.Span, attracted = _previous.Span;
        int count = 0;
        for (int i = 0; i < r.Length; i++)
        {
            bool kept = IsSignificant(attracted[i], r[i]) && s[i] != T.Zero;
            significant[i] = kept ? s[i] : T.Zero;
            count += kept ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(Jit.Inline)]
    private static bool IsSignificant(T attracted, T r) => T.Abs(attracted + attracted) > T.Abs(r);

    /// <summary>
    /// After a step that was longer than the one before. If the error has leapt too, the messages overshoot: the projection is
    /// over-relaxed by 1/share, and a few columns that nearly coincide, as in a sparse matrix, get all of that.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Damp(double error)
    {
        if (error > 2 * _error)
        {
            _damping = Math.Max(0.6 * _damping, Math.Min(_damping, 1.3 * _share));
            HasOvershot = true;
        }
        else if (Steps > 3 && _damping > 0.7)
        {
            _damping *= 0.9;
        }
    }

    /// <summary>The variance of r − s, from how far the projection moved u. Theory predicts it too, but only for random matrices.</summary>
    [MethodImpl(Jit.Hot)]
    private double MeasureError()
    {
        Span<T> moves = state.Gain.Span;
        Vectors<T>.Multiply(state.Gap.Span, moves, moves);
        double error = Vectors<T>.Energy(moves) / plan.Columns * Math.Max(1e-3, 1 - _share);
        return Math.Max(error, 16 * Real<T>.Epsilon * Real<T>.Epsilon * _signalVariance);
    }

    /// <summary>MacKay's fixed point: the energy put down to noise, over the number of measurements that are doubted.</summary>
    [MethodImpl(Jit.Hot)]
    private void LearnNoise()
    {
        for (int round = 0; round < 2; round++)
        {
            (_, double doubt, double noise) = Weigh();
            _noise = noise / doubt;
        }
    }

    [MethodImpl(Jit.Hot)]
    private (double Trust, double Doubt, double Noise) Weigh() =>
        LmmseKernel<T>.Weigh(plan.Power, state.Gap.Span, Math.Clamp(_noise / _v, 1e-6 * plan.LeastPower, 1e3 * plan.MostPower), state.Gain.Span);
}
