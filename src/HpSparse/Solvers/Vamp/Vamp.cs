using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Vamp.Denoisers;
using HpSparse.Threading;

namespace HpSparse.Solvers.Vamp;

/// <summary>
/// Vector approximate message passing (Rangan, Schniter and Fletcher): ZAP's loop with a denoiser for its attractor. It works on
/// unit columns, and alternates two views of the signal: u = s + N(0, v) before the projection, and r = s + N(0, error) after it.
/// </summary>
internal sealed class Vamp<T>(Spectrum<T> spectrum, LinearStep<T> step, Denoiser<T> denoiser, bool dropsFaint, WorkerPool? workers)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Below this relative uncertainty the data may be free of noise, and an exact fit is worth a try.</summary>
    public const double Clean = 1e-5;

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

    private readonly Buffer<T> _u = new(spectrum.Columns);
    private readonly Buffer<T> _r = new(spectrum.Columns);
    private readonly Buffer<T> _s = new(spectrum.Columns);
    private readonly (double Change, double Energy)[] _sums = new (double, double)[workers?.Threads ?? 1];
    private Schedule _schedule;
    private Damping _damping;
    private Mix _mix;
    private double _signalVariance;
    private double _error;
    private int _earliestEnd;

    public int Steps { get; private set; }

    /// <summary>r, padded.</summary>
    public Span<T> Point => _r.Padded;

    /// <summary>The expected ‖s − truth‖².</summary>
    public double Uncertainty => Freedom * _error;

    public double RelativeUncertainty => Uncertainty / Energy;

    /// <summary>‖s − the previous s‖².</summary>
    public double Change { get; private set; }

    /// <summary>‖s‖².</summary>
    public double Energy { get; private set; }

    /// <summary>How many measurements the estimate has used up: the denoiser's divergence.</summary>
    public double Freedom { get; private set; }

    public bool HasOvershot => _damping.HasOvershot;

    public bool HasDiverged => !(Energy < Explosion * _signalVariance * spectrum.Columns);

    /// <summary>Starts from the given entries of s, and zeros elsewhere.</summary>
    /// <param name="s">An estimate in the signal's units.</param>
    /// <param name="believed">Which of its entries to start from.</param>
    /// <param name="schedule">How to run.</param>
    /// <returns>False if y has nothing in the range of A.</returns>
    public bool Start(ReadOnlySpan<T> s, ReadOnlySpan<int> believed, Schedule schedule)
    {
        _u.Padded.Clear();
        if (!believed.IsEmpty)
        {
            foreach (int column in believed)
            {
                _u.Span[column] = s[column];
            }

            spectrum.ToUnitColumns(_u.Span);
        }

        _u.Padded.CopyTo(_s.Padded);
        _schedule = schedule;
        _damping = new Damping(schedule.Damping);
        _earliestEnd = FirstSteps;
        Steps = 0;
        Change = double.PositiveInfinity;
        _mix = Mix.OnlyS;
        _signalVariance = step.Start(schedule.Noise);
        return _signalVariance > 0;
    }

    /// <summary>Prepares the projection that turns u into r.</summary>
    [MethodImpl(Jit.Hot)]
    public Span<T> BeforeProjection()
    {
        step.BeforeProjection(_mix, _s.Span);
        LongVectors<T>.Copy(_u.Padded, Point, workers);
        return Point;
    }

    /// <summary>Denoises r into s, in the signal's units, and makes the next u.</summary>
    [MethodImpl(Jit.Hot)]
    public void AfterProjection(Span<T> s)
    {
        double rounding = 16 * Real<T>.Epsilon * Real<T>.Epsilon * _signalVariance;
        double error = _schedule.Temperature * Math.Max(step.MeasureError(), rounding);
        if (Steps++ == 0)
        {
            denoiser.Reset(_r.Span, error, _signalVariance, _schedule.Density);
        }

        double slope = denoiser.Denoise(_r.Span, error, s);
        Freedom = slope * spectrum.Columns;
        if (dropsFaint)
        {
            bool isCrowded = Steps > RoughSteps && 3 * Freedom > spectrum.Rank;
            double floor = Math.Sqrt((isCrowded ? CrowdedFaint : Faint) * error);

            // Where they were, r is all error, so their share of the slope is their regression on it.
            slope -= OnsagerKernel<T>.DropFaint(s, _r.Span, floor) / (error * spectrum.Columns);
        }

        _mix = step.Correct(Math.Clamp(slope, LeastSlope, MostSlope), error, _damping.Factor);
        (double change, Energy) = Advance(s);
        if (change > Change)
        {
            _damping.Tighten(Steps, errorGrowth: error / _error, step.Share);
        }

        _error = error;
        Change = change;
        spectrum.ToGivenColumns(s);
    }

    /// <summary>Whether the latest step was smaller than this share of the uncertainty, or is only rounding.</summary>
    [MethodImpl(Jit.Hot)]
    public bool HasSettled(double share) =>
        Steps >= _earliestEnd && Change <= (share * Uncertainty) + (1024 * Real<T>.Epsilon * Real<T>.Epsilon * Energy);

    /// <summary>Lets the denoiser look again at what it rejected, and tells whether there is more to find.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryRefine()
    {
        bool refined = denoiser.TryRefine(_r.Span, _error, _s.Span);
        _earliestEnd = refined ? Steps + RefinedSteps : _earliestEnd;
        return refined;
    }

    /// <summary>Copies the entries of the latest s that stand out from the noise, zeroes the others, and counts the former.</summary>
    [MethodImpl(Jit.Hot)]
    public int CopySignificant(ReadOnlySpan<T> s, Span<T> significant)
    {
        SignificanceKernel<T>.Select(_s.Span, _r.Span, s, significant);
        return Vectors<T>.Flush(significant, Real<T>.From(Real<T>.Negligible));
    }

    /// <summary>The expected ‖s − truth‖² in the signal's units, where the doubt about a short column's weight counts for more.</summary>
    public double UncertaintyInGivenColumns() =>
        spectrum.ColumnScales.IsEmpty
            ? Uncertainty
            : Uncertainty * RiskKernel<T>.MeanSquaredScale(_s.Span, _r.Span, _error, spectrum.ColumnScales);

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
