using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Tones;

/// <summary>Moves all frequencies together to the nearest best fit, by Levenberg-Marquardt steps, and keeps to the call's limits.</summary>
internal sealed class Refinement(TonePlan plan, VariableProjection projection)
{
    private const double FirstDamping = 1e-3;

    private readonly NormalEquations _equations = new(plan.Room);
    private ToneFit _trial = new(plan);
    private Limits _limits;

    public int Iterations { get; private set; }

    /// <summary>Why the call must end, once it must.</summary>
    public SolveStatus? Stop { get; private set; }

    public void Begin(in Limits limits) => (_limits, Iterations, Stop) = (limits, 0, null);

    /// <summary>Lets go of the caller's cancellation token.</summary>
    public void Release() => _limits = default;

    /// <summary>Counts one more fit, if the limits allow it.</summary>
    public bool TryIterate()
    {
        Stop ??= Iterations == plan.MaxIterations ? SolveStatus.IterationLimit : _limits.Reached;
        Iterations += Stop is null ? 1 : 0;
        return Stop is null;
    }

    /// <param name="fit">A complete fit, which may be exchanged for another object.</param>
    /// <param name="tolerance">The gain in nats that is not worth a step.</param>
    [MethodImpl(Jit.Hot)]
    public void Improve(ref ToneFit fit, double tolerance)
    {
        double damping = FirstDamping;
        while (Propose(fit, damping) > tolerance && TryIterate())
        {
            projection.Solve(_trial, fit.Ridge);
            if (_trial.Objective < fit.Objective)
            {
                (fit, _trial) = (_trial, fit);
                damping /= 10;
            }
            else
            {
                damping = Math.Max(30 * damping, FirstDamping);
            }
        }
    }

    /// <summary>The equations of a fit's curvature, whose inverse times σ² is the covariance of its frequencies.</summary>
    public NormalEquations Information(ToneFit fit, double damping = 0)
    {
        // A frequency is known at least as well as the band tells it.
        _equations.Factorize(fit.Curvature, ridge: fit.Noise / (plan.Band.Extent * plan.Band.Extent), damping);
        return _equations;
    }

    /// <summary>Gives the trial its frequencies, and returns the gain in nats that they promise.</summary>
    [MethodImpl(Jit.Hot)]
    private double Propose(ToneFit fit, double damping)
    {
        _trial.Count = fit.Count;
        Span<double> step = _trial.Frequencies;
        fit.Gradient.CopyTo(step);
        Information(fit, damping).Solve(step);
        double gain = Vectors<double>.Dot(step, fit.Gradient);
        Vectors<double>.Axpy(1, fit.Frequencies, step);
        return gain / (2 * fit.Noise);
    }
}
