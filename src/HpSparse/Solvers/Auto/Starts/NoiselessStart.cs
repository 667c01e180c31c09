using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Vamp;

namespace HpSparse.Solvers.Auto.Starts;

/// <summary>
/// The loop again from nothing, granting no noise and at a lower temperature. Near the recovery limit that finds more exact fits.
/// </summary>
internal sealed class NoiselessStart<T>(LoopPlan<T> plan) : IStart<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public bool TryFind(ProjectingRecovery<T> problem, Vamp<T> loop, Span<T> support)
    {
        LoopState state = loop.Start([], [], plan.NoiselessSchedule(problem.Rank));
        while (state == LoopState.Running && problem.Limits.Reached is null)
        {
            state = loop.Step(support, problem.Limits);
        }

        loop.CopySignificant(support, support);
        return state == LoopState.Clean;
    }
}
