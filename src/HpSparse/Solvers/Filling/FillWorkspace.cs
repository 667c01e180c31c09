using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Filling;

/// <summary>One call's way through the windows of a signal, and all the memory that it needs.</summary>
internal sealed class FillWorkspace<T> : IWatch
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A signal of up to so many entries has its copy for an observer from the start.</summary>
    private const int MirroredEntries = 1 << 22;

    private readonly FillPlan _plan;
    private readonly Window _window;
    private readonly Ensemble _ensemble;
    private Mirror<T>? _mirror;
    private Action<IterationInfo<T>>? _observer;
    private SolveStatus? _stop;
    private int _iterations;

    public FillWorkspace(FillPlan plan)
    {
        _plan = plan;
        _window = new Window(plan.Capacity, plan.Planes) { IsNonNegative = plan.Options.Prior?.NonNegative ?? false };
        _ensemble = new Ensemble(plan, _window);
        _mirror = plan.Form.Samples * plan.Parts <= MirroredEntries ? new(plan.Form.Samples * plan.Parts) : null;
    }

    public Limits Limits { get; private set; }

    public SolveResult Fill(Span<T> signal, in SolveControl<T> control, in Limits limits, IProgress<double>? progress)
    {
        if (control.WarmStart ? !Vectors<T>.IsFinite(signal) : !WindowCopier<T>.IsValid(_plan, signal))
        {
            return new SolveResult { Status = SolveStatus.InvalidInput, RelativeResidual = 1 };
        }

        (Limits, _observer, _iterations) = (limits, control.Observer, 0);
        _stop = _plan.Options.MaxIterations == 0 ? SolveStatus.IterationLimit : limits.Reached;
        if (_observer is not null)
        {
            (_mirror ??= new(signal.Length)).Show(signal);
        }

        double clipLevel = Real<T>.ToDouble(Real<T>.From(control.ClipLevel ?? double.PositiveInfinity));
        Region[] regions = double.IsFinite(clipLevel) ? _plan.Everywhere : _plan.NearGaps;
        double? error = 0;
        for (int k = 0; k < regions.Length; k++)
        {
            _window.Region = regions[k];
            WindowCopier<T>.Load(_plan, signal, clipLevel, control.WarmStart, _window);
            error = FillWindow(signal) is { } own && error is { } others ? double.Hypot(own, others) : null;
            progress?.Report((k + 1.0) / regions.Length);
        }

        double norm = Scaling<T>.Norm(signal);
        return new SolveResult
        {
            Status = _stop ?? (norm == 0 && error == 0 ? SolveStatus.Exact : SolveStatus.Converged),
            Iterations = _iterations,
            EstimatedError = error is { } size && double.IsFinite(size + norm) ? (size == 0 ? 0 : size / double.Hypot(norm, size)) : null,
        };
    }

    public bool GoesOn(double relativeStep)
    {
        _iterations++;
        if (_observer is not null)
        {
            _mirror!.Report(relativeStep, _observer);
        }

        _stop = _iterations >= _plan.Options.MaxIterations ? SolveStatus.IterationLimit : Limits.Reached;
        return _stop is null;
    }

    /// <summary>Lets go of the caller's observer and cancellation token.</summary>
    public void Release() => (Limits, _observer) = (default, null);

    /// <summary>Returns the norm of the error to expect, in the caller's units. Once stopped, it gives the classical fill alone.</summary>
    private double? FillWindow(Span<T> signal)
    {
        if (_window.Unknown.IsEmpty)
        {
            return 0;
        }

        _ensemble.Begin(Limits);
        Store(signal);
        double? squares = _stop is null ? _ensemble.Improve(this) : null;
        Store(signal);
        return squares is { } known ? Math.ScaleB(Math.Sqrt(known), _window.Exponent) : null;
    }

    private void Store(Span<T> signal)
    {
        WindowCopier<T>.Store(_plan, _window, _ensemble.Answer, signal);
        if (_observer is not null)
        {
            WindowCopier<T>.Store(_plan, _window, _ensemble.Answer, _mirror!.Estimate.Span);
        }
    }
}
