using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Vamp.Denoisers;
using HpSparse.Threading;

namespace HpSparse.Solvers.Vamp;

/// <summary>
/// Vector approximate message passing (Rangan, Schniter and Fletcher): ZAP's loop with a denoiser for its attractor. It works on
/// unit columns, and alternates two views of the signal: u = s + N(0, v) before the projection, and r = s + N(0, error) after it.
/// </summary>
/// <param name="factors">Of A.</param>
/// <param name="state">The problem's side of the projector.</param>
/// <param name="denoiser">What is known of the signal.</param>
/// <param name="workers">Share the long sweeps.</param>
/// <param name="generalized">The step for damaged measurements, if the loop may meet any.</param>
internal sealed class Vamp<T>(
    Factorization<T> factors, ProjectionState<T> state, Denoiser<T> denoiser, WorkerPool? workers, GeneralizedStep<T>? generalized = null)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Below this relative uncertainty the data may be free of noise, and an exact fit is worth a try.</summary>
    private const double Clean = 1e-5;

    /// <summary>After such a try has failed, the uncertainty must fall this far before the next.</summary>
    private const double NextTry = 1e-3;

    /// <summary>A fall of the uncertainty by less than a tenth is only the loop's jitter.</summary>
    private const double Progress = 0.9;

    /// <summary>A slope of 0 or 1 would make v zero or infinite.</summary>
    private const double LeastSlope = 1e-6, MostSlope = 0.95;

    /// <summary>An estimate with this many times the energy that y accounts for will not come back.</summary>
    private const double Explosion = 1e8;

    /// <summary>
    /// Entries whose square is below this share of the error are most of the entries, and add next to nothing. An estimate that
    /// still uses a third of the measurements after its first steps is crowded, and gains from more of them.
    /// </summary>
    private const double Faint = 0.02, CrowdedFaint = 0.0005;
    private const int RoughSteps = 5;

    /// <summary>The steps that a fresh denoiser needs to learn, and one that was refined.</summary>
    private const int FirstSteps = 3, RefinedSteps = 5;

    /// <summary>One step's length over that of the one before is believed within these bounds. Beyond them it is jitter.</summary>
    private const double FastestRate = 0.55, SlowestRate = 0.7;

    /// <summary>Log odds of fifty to one.</summary>
    private const double Evident = 4;

    private readonly Spectrum<T> _spectrum = factors.Spectrum;

    private readonly LinearStep<T> _plain = factors.Projector is BackProjector<T>
        ? new MatchedFilterStep<T>(factors.Spectrum.Columns, state)
        : LmmseStep<T>.For(factors, state);

    private readonly Buffer<T> _u = new(factors.Spectrum.Columns);
    private readonly Buffer<T> _r = new(factors.Spectrum.Columns);
    private readonly Buffer<T> _s = new(factors.Spectrum.Columns);
    private readonly (double Change, double Energy)[] _sums = new (double, double)[workers?.Threads ?? 1];
    private Schedule _schedule;
    private Damping _damping;
    private Mix _mix;
    private double _signalVariance;
    private double _coldError;
    private double _tryBelow;
    private (double Uncertainty, int Step) _milestone;
    private int _earliestEnd;

    /// <summary>The square of how far s has yet to move, if its steps go on shrinking at their latest rate.</summary>
    private double _stillToGo;

    public int Steps { get; private set; }

    /// <summary>r, padded.</summary>
    public Span<T> Point => _r.Padded;

    /// <summary>The variance of r − s.</summary>
    public double Error { get; private set; }

    /// <summary>The expected ‖s − truth‖².</summary>
    public double Uncertainty => Freedom * Error;

    public double RelativeUncertainty => Uncertainty / Energy;

    /// <summary>How far the latest step moved s, relative to its length.</summary>
    public double RelativeStep => Energy > 0 ? Math.Sqrt(Change / Energy) : 0;

    /// <summary>‖s − the previous s‖².</summary>
    public double Change { get; private set; }

    /// <summary>‖s‖².</summary>
    public double Energy { get; private set; }

    /// <summary>How many measurements the estimate has used up: the denoiser's divergence.</summary>
    public double Freedom { get; private set; }

    /// <summary>
    /// The share of the signal's energy, as y shows it, that s lacks. For a posterior mean that is its squared relative error. It is
    /// rough, but rests on no theory of the loop.
    /// </summary>
    public double MissingShare => 1 - (Energy / (_signalVariance * _spectrum.Columns));

    /// <summary>Whether a warm start left at most a tenth of the first error.</summary>
    public bool HadGoodStart { get; private set; }

    /// <summary>Whether what the loop left unexplained when it settled is noise, and not entries that it missed.</summary>
    public bool ShowsNoise { get; private set; }

    private LinearStep<T> Linear => generalized is { IsNeeded: true } ? generalized : _plain;

    /// <summary>Starts from the given entries of s, and zeros elsewhere.</summary>
    /// <param name="s">An estimate in the signal's units.</param>
    /// <param name="believed">Which of its entries to start from.</param>
    /// <param name="schedule">How to run.</param>
    /// <returns>Settled if y has nothing in the range of A.</returns>
    public LoopState Start(ReadOnlySpan<T> s, ReadOnlySpan<int> believed, Schedule schedule)
    {
        _u.Padded.Clear();
        if (!believed.IsEmpty)
        {
            foreach (int column in believed)
            {
                _u.Span[column] = s[column];
            }

            _spectrum.ToUnitColumns(_u.Span);
        }

        _u.Padded.CopyTo(_s.Padded);
        _schedule = schedule;
        _damping = new Damping(schedule.Damping);
        _earliestEnd = FirstSteps;
        Steps = 0;
        ShowsNoise = false;
        Change = double.PositiveInfinity;
        _mix = Mix.OnlyS;
        _signalVariance = Linear.Start(schedule.Noise);
        _coldError = believed.IsEmpty ? 0 : _signalVariance * _spectrum.Columns / _spectrum.Rank;
        _tryBelow = Clean;
        _milestone = (double.PositiveInfinity, 0);
        return _signalVariance > 0 ? LoopState.Running : LoopState.Settled;
    }

    /// <summary>One step, for a caller that has no other problem to project together with this one.</summary>
    public LoopState Step(Span<T> s, in Limits limits)
    {
        factors.Projector.Project(BeforeProjection(), state, limits);
        return AfterProjection(s);
    }

    /// <summary>Prepares the projection that turns u into r.</summary>
    [MethodImpl(Jit.Hot)]
    public Span<T> BeforeProjection()
    {
        Linear.BeforeProjection(_mix, _s.Span, _u.Padded);
        LongVectors<T>.Copy(_u.Padded, Point, workers);
        return Point;
    }

    /// <summary>Denoises r into s, in the signal's units, and makes the next u.</summary>
    [MethodImpl(Jit.Hot)]
    public LoopState AfterProjection(Span<T> s)
    {
        double rounding = 16 * Real<T>.Epsilon * Real<T>.Epsilon * _signalVariance;
        double error = _schedule.Temperature * Math.Max(Linear.MeasureError(), rounding);
        if (Steps++ == 0)
        {
            HadGoodStart = error < (1 - Progress) * _coldError;
            denoiser.Reset(_r.Span, error, _signalVariance, _schedule.Density);
        }

        double slope = denoiser.Denoise(_r.Span, error, s);
        Freedom = slope * _spectrum.Columns;
        if (factors.Projector.ReadsSparsely)
        {
            bool isCrowded = Steps > RoughSteps && 3 * Freedom > _spectrum.Rank;
            double floor = Math.Sqrt((isCrowded ? CrowdedFaint : Faint) * error);

            // Where they were, r is all error, so their share of the slope is their regression on it.
            slope -= OnsagerKernel<T>.DropFaint(s, _r.Span, floor) / (error * _spectrum.Columns);
        }

        _mix = Linear.Correct(Math.Clamp(slope, LeastSlope, MostSlope), error, _damping.Factor);
        (double change, Energy) = Advance(s);
        if (change > Change)
        {
            _damping.Tighten(Steps, errorGrowth: error / Error, Linear.Share);
        }

        double rate = Math.Clamp(Math.Sqrt(change / Change), FastestRate, SlowestRate), steps = rate / (1 - rate);
        _stillToGo = change > 0 ? steps * steps * change : 0;
        Error = error;
        Change = change;
        _spectrum.ToGivenColumns(s);
        return Judge(s);
    }

    /// <summary>Copies the entries of the latest s that stand out from the noise, zeroes the others, and counts the former.</summary>
    [MethodImpl(Jit.Hot)]
    public int CopySignificant(ReadOnlySpan<T> s, Span<T> significant)
    {
        SignificanceKernel<T>.Select(_s.Span, _r.Span, s, significant);
        return Vectors<T>.Flush(significant, Real<T>.From(Real<T>.Negligible));
    }

    /// <summary>The expected ‖s − truth‖² in the signal's units, where the error of a short column's weight counts for more.</summary>
    public double UncertaintyInGivenColumns() =>
        _spectrum.ColumnScales.IsEmpty
            ? Uncertainty
            : Uncertainty * RiskKernel<T>.MeanSquaredScale(_s.Span, _r.Span, Error, _spectrum.ColumnScales);

    /// <summary>The stop rule.</summary>
    [MethodImpl(Jit.Hot)]
    private LoopState Judge(ReadOnlySpan<T> s)
    {
        if (!(Energy < Explosion * _signalVariance * _spectrum.Columns))
        {
            return LoopState.Diverged;
        }

        if (RelativeUncertainty < _tryBelow)
        {
            _tryBelow = NextTry * RelativeUncertainty;
            return LoopState.Clean;
        }

        _milestone = RelativeUncertainty < Progress * _milestone.Uncertainty ? (RelativeUncertainty, Steps) : _milestone;
        bool hasSettled = _schedule.Tolerance is { } tolerance ? RelativeStep * Math.Sqrt(Vectors<T>.Energy(s)) < tolerance : HasSettled();
        return hasSettled ? LoopState.Settled : Steps - _milestone.Step >= _schedule.Patience ? LoopState.Stalled : LoopState.Running;
    }

    /// <summary>Whether the way to go is small beside the uncertainty or only rounding, and r holds no more entries.</summary>
    [MethodImpl(Jit.Inline)]
    private bool HasSettled()
    {
        double rounding = 1024 * Real<T>.Epsilon * Real<T>.Epsilon * Energy;
        if (Steps < _earliestEnd || (_stillToGo > _schedule.SettledShare * Uncertainty && Change > rounding))
        {
            return false;
        }

        _earliestEnd = Steps + RefinedSteps;
        ShowsNoise = Linear.SeesTrueNoise && _spectrum.LogOddsOfNoise(state.Gap.Span) > Evident;
        return ShowsNoise || !denoiser.TryRefine(_r.Span, Error, _s.Span);
    }

    /// <summary>Mixes the next u, and returns ‖s − the previous s‖² and ‖s‖².</summary>
    [MethodImpl(Jit.Hot)]
    private (double Change, double Energy) Advance(ReadOnlySpan<T> s)
    {
        var spans = new Operands<T> { In = s, In2 = _r.Span, Out = _u.Span, Out2 = _s.Span };
        Loop.Run(workers, s.Length, this, spans, static (me, x, share) => me._sums[share.Part] =
            OnsagerKernel<T>.Advance(me._mix, x.In[share.Items], x.In2[share.Items], x.Out[share.Items], x.Out2[share.Items]));
        (double Change, double Energy) total = default;
        foreach ((double change, double energy) in _sums)
        {
            total = (total.Change + change, total.Energy + energy);
        }

        return total;
    }
}
