using HpSparse.Frames;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Imaging;

/// <summary>A frame's descent with all the measurements, from where its hold-out was best. It learns the noise, and takes it out.</summary>
/// <remarks>
/// A picture goes on for a few steps at the level that the noise calls for. A recording goes the whole way again, since its samples would
/// not soon forget a wrong guess at a held-out neighbour.
/// </remarks>
internal sealed class RefitPass<T>(ImagingPlan<T> plan, HoldoutPass<T> found, Descent<T> descent)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>With momentum the lowest miss comes after the best level has passed, by about this factor.</summary>
    private const double Lag = 2;

    /// <summary>
    /// A picture's best level lies between these multiples of the noise that a step lets in. Under noise the misses have too flat a minimum
    /// to say more than where.
    /// </summary>
    private const double LeastMargin = 1.5, MostMargin = 3;

    /// <summary>
    /// Only an attraction spreads what the held-out measurements add. If it has faded, it starts again at this share of what a step makes
    /// of their misses, and falls at this pace.
    /// </summary>
    private const double Revival = 0.3, Pace = 0.7;

    /// <summary>A recording ends at this multiple of the noise, or at this share of the best level, which comes too early.</summary>
    private const double RecordingMargin = 3, Depth = 0.03;

    /// <summary>The steps after which the noise shows, those that a picture then takes to shed it, and the fewest of a recording.</summary>
    private const int LearningSteps = 3, DenoisingSteps = 5, RecordingSteps = 80;

    private readonly Buffer<T> _start = new(plan.Form.IsPicture ? 0 : plan.A.Columns);
    private Stage _stage;
    private Cooling _cooling;

    /// <summary>A frame whose level is too low takes noise for signal, so the most that an earlier one has found still counts.</summary>
    private double _earlierNoise;

    private enum Stage
    {
        Done,
        Learning,
        Denoising,
        Recording,
    }

    public bool IsRunning => _stage != Stage.Done;

    public Stride Stride { get; private set; }

    public Misfit Misfit { get; private set; }

    private double Noise => descent.GivenNoise ?? Misfit.Noise;

    public void Reset()
    {
        _start.Span.Clear();
        (_stage, Misfit) = (Stage.Done, default);
    }

    /// <summary>Says where a recording starts.</summary>
    public void StartFrom(ReadOnlySpan<T> x) => x[.._start.Length].CopyTo(_start.Span);

    public void Begin()
    {
        descent.Fitter.UseAll();
        found.Best.CopyTo(descent.X);
        descent.Rest();
        _earlierNoise = Misfit.Noise;
        double last = Lag * found.BestLevel, variance = Vectors<T>.Energy(found.BestMisses) / found.BestMisses.Length;
        double first = plan.IsIndirectPicture ? double.MaxNumber(last, Revival * descent.Fitter.Polynomial.Slope * variance) : last;
        Enter(Stage.Learning, new(first, last, Math.Max(LearningSteps, (int)Math.Log(last / first, Pace))));
    }

    /// <summary>Takes note of a step, and tells whether to take another. If not, the descent's X is the frame's answer.</summary>
    public bool Advance(Frame<T> frame, in Limits limits)
    {
        _cooling.Advance();
        if (_stage == Stage.Denoising || (_stage == Stage.Learning && _cooling.IsDone))
        {
            Misfit = Misfit.Of(found.BestMisses, descent.Fitter) with { IsUnfinished = found.HasMetNoNoise };
        }

        if (!_cooling.IsDone)
        {
            Enter(_stage, _cooling);
        }
        else if (_stage == Stage.Learning && plan.Denoises && Noise > 0)
        {
            Enter(Stage.Denoising, new(Stride.Level, Stride.Level, DenoisingSteps));
        }
        else if (_stage != Stage.Recording && !plan.Form.IsPicture)
        {
            descent.Fitter.Fit(_start.Span, descent.X, limits);
            double noise = Math.Max(1, descent.Fitter.Polynomial.Slope) * (1 - plan.Trust(Misfit.Leverage)) * Noise;
            double last = Math.Max(Depth * found.BestLevel, RecordingMargin * noise);
            Enter(Stage.Recording, new(descent.Restart(frame, found.StartLevel), last, Math.Max(RecordingSteps, found.Steps)));
        }
        else
        {
            Finish(limits);
        }

        return IsRunning;
    }

    private void Enter(Stage stage, Cooling cooling)
    {
        (_stage, _cooling) = (stage, cooling);
        Stride = stage == Stage.Denoising ? AgainstNoise() : new(cooling.Level);
    }

    /// <summary>A gentler fit under a weaker attraction strikes the same balance, and lets less noise in on the way.</summary>
    private Stride AgainstNoise()
    {
        double share = Math.Min(1, plan.Fit.GentleSlope / descent.Fitter.Polynomial.Slope);
        double noise = descent.Fitter.Polynomial.Slope * (descent.GivenNoise ?? Math.Clamp(_earlierNoise, Misfit.Noise, Misfit.Variance));
        return new(share * Math.Clamp(Lag * found.BestLevel, LeastMargin * noise, MostMargin * noise)) { Share = share };
    }

    private void Finish(in Limits limits)
    {
        _stage = Stage.Done;
        if (plan.Settles)
        {
            descent.Fitter.Settle(descent.S, descent.X, limits);
        }

        double trust = plan.Trust(Misfit.Leverage);
        Vectors<T>.Axpby(Real<T>.From(1 - trust), descent.S, Real<T>.From(trust), descent.X);
    }
}
