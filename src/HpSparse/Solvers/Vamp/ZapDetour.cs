using HpSparse.Attraction;
using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Paper;
using HpSparse.Solvers.Projection;

namespace HpSparse.Solvers.Vamp;

/// <summary>
/// The default solver's resort where the messages are unstable and the greedy search is too dear: ZAP with its defaults.
/// It takes hundreds of steps, but it assumes nothing about the matrix and its projection cannot overshoot.
/// </summary>
internal sealed class ZapDetour<T>(AutoPlan<T> plan)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Steps = 1000;

    private readonly ZapOptions _options = new();
    private readonly Recursions<T> _recursions = Recursions<T>.For(Attractor.PiecewiseLinear);

    /// <summary>Leaves ZAP's estimate in the recovery's point, in the signal's units.</summary>
    /// <param name="recovery">The problem.</param>
    /// <param name="previous">Scratch of the signal's length.</param>
    /// <param name="limits">The call's limits.</param>
    public SolveStatus Run(ProjectingRecovery<T> recovery, Span<T> previous, in Limits limits)
    {
        ProjectionState<T> state = recovery.State;
        Span<T> point = recovery.Point, s = point[..plan.Columns];
        var schedule = new ZapSchedule<T>(_options, recovery, plan.Projector.Rank, Vectors<T>.Energy(state.Target.Span));
        state.Gain.Span.Fill(T.One);
        point.Clear();
        previous.Clear();
        SolveStatus? status = null;
        for (int step = 1; status is null; step++)
        {
            schedule.Advance(Real<T>.ToDouble(_recursions.Attract(point, schedule.Pull)));
            plan.Projector.Project(point, state, limits);
            bool settled = Math.Sqrt(Vectors<T>.Track(s, previous)) < schedule.Tolerance;
            status = settled ? SolveStatus.Converged : step == Steps ? SolveStatus.IterationLimit : limits.Reached;
        }

        plan.ToGivenColumns(s);
        return status.Value;
    }
}
