using HpSparse.Frames;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Vamp;
using HpSparse.Solvers.Vamp.Denoisers;

namespace HpSparse.Solvers.Imaging;

/// <summary>
/// Where the operator scrambles, a projection's error is white noise of a known level, and message passing needs ten steps.
/// </summary>
internal sealed class ScrambledRecovery<T> : ImagingRecovery<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// The loop has settled when the way to go is this share of its uncertainty, or that has not fallen by a tenth in so many steps. A
    /// blend can pause before it has found the denoisers that suit the signal, and waits longer.
    /// </summary>
    private const double SettledShare = 0.16, BlendSettledShare = 0.08;
    private const int Patience = 5;

    /// <summary>While the error grows by this factor a step, the loop is still learning how much noise there is.</summary>
    private const double Rising = 1.005;

    private readonly Projector<T> _projector;
    private readonly ProjectionState<T> _state;
    private readonly GeneralizedStep<T> _generalized;
    private readonly Vamp<T> _loop;
    private readonly Buffer<T> _s;
    private int _exponent;

    public ScrambledRecovery(ImagingPlan<T> plan, Factorization<T> factors)
        : base(plan)
    {
        _projector = factors.Projector;
        _state = _projector.CreateState(alone: true);
        _s = new Buffer<T>(plan.A.Columns);
        WorkerPool? workers = Threading.Loop.WorkersFor(_s.Length, plan.Options.Workers);
        _generalized = new GeneralizedStep<T>(factors, _state, Readings, Measurements);
        _loop = new Vamp<T>(factors, _state, CreateDenoiser(plan.Form, plan.Options.Workers), workers, _generalized);
    }

    protected override ReadOnlySpan<T> Answer => _s.Span;

    /// <summary>The share of the measurements that the estimate has used up. At 1, noise cannot be told from fine detail.</summary>
    private double Leverage => Math.Min(1, _loop.Freedom / Measurements.RankLeft(_projector.Rank));

    public override SolveStatus? Step()
    {
        double error = _loop.Error;
        LoopState state = _loop.Step(_s.Span, Limits);
        bool isLearning = Plan.Options is { Noise: null, Tolerance: null } && Leverage < 1 && _loop.Error > Rising * error;
        Scaling<T>.Shift(_s.Span, _exponent, _s.Span);
        RelativeStep = _loop.RelativeStep;
        return state == LoopState.Diverged ? SolveStatus.Diverged
            : state is LoopState.Settled or LoopState.Stalled && !isLearning ? SolveStatus.Converged
            : null;
    }

    protected override void Screen(in Limits limits) => Triage<T>.MarkFarValues(Readings);

    protected override SolveStatus? Start(bool warm)
    {
        _s.Span.Clear();
        if (warm)
        {
            CopyStartTo(_s.Span);
        }

        _exponent = _projector.Load(Target, _state) is var exponent && IsDamaged ? 0 : exponent;
        double? tolerance = Plan.Options.Tolerance is { } step ? Math.ScaleB(FromSignalUnits(step), -_exponent) : null;
        double? noise = NoiseVariance * Math.ScaleB(1, -2 * _exponent);
        double share = Plan.Form.IsPicture ? SettledShare : BlendSettledShare;
        var schedule = new Schedule(noise, Damping: 1, default, SettledShare: share, Patience: Patience, Tolerance: tolerance);
        return _loop.Start([], [], schedule) == LoopState.Running ? null : SolveStatus.Converged;
    }

    protected override Ending Finish(SolveStatus status)
    {
        Scaling<T>.Shift(_s.Span, -_exponent, _s.Span);
        if (IsDamaged)
        {
            _generalized.Impute(_s.Padded, _loop.Uncertainty / _s.Length);
            _generalized.Output.MarkOutliers();
            Measurements.Reweigh();
        }

        double trust = Iterations == 0 ? 1 : Plan.Trust(Leverage);
        _state.Gain.Span.Fill(Real<T>.From(trust));
        _projector.Project(_s.Padded, _state, Limits);
        Scaling<T>.Shift(_s.Span, _exponent, _s.Span);

        // The residual is the share of the noise that neither the loop nor this projection has followed.
        double freedom = Measurements.RankLeft(_projector.Rank) * (1 - ((1 - Leverage) * (1 - trust) * (1 - trust)));
        return EndWith(status, Iterations == 0 ? null : Math.ScaleB(_loop.Uncertainty, 2 * _exponent)) with { Freedom = freedom };
    }

    /// <summary>A recording may have tones of any length, and edges that want gentle or harsh shrinkage.</summary>
    private static Denoiser<T> CreateDenoiser(SignalForm form, WorkerPool? workers)
    {
        int length = form.Height * form.Width;
        Patch CreatePatch(int rows, int stride) => form.IsPicture ? new HaarPatch(rows, stride) : new CosinePatch(rows, stride);
        var frame = new TiledFrame<T>(form.Height, form.Width, CreatePatch, workers);
        if (form.IsPicture)
        {
            return new FrameDenoiser<T>(frame, length);
        }

        Denoiser<T>[] edges = [new FrameDenoiser<T>(frame, length, caution: 2), new FrameDenoiser<T>(frame, length, caution: 8)];
        return new BlendedDenoiser<T>([.. edges, .. SignalForm.Windows(length).Select(window => new GaborDenoiser<T>(window))], length);
    }
}
