using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Projection;

/// <summary>
/// Projects two problems with one read of the 16-bit copy, each to the bits that it has alone. That leaves the product bound by
/// arithmetic, and more problems would only crowd the first-level cache.
/// </summary>
internal sealed class ColumnBatch<T>(ColumnProjector<T> projector, Func<ProjectingRecovery<T>> createSlot)
    : Workspace<T>(createSlot, mostSlots: 2)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Jit.Hot)]
    public override void Advance(int running, Action<IterationInfo<T>>? observer)
    {
        if (running == 1)
        {
            base.Advance(running, observer);
            return;
        }

        ProjectingRecovery<T> first = (ProjectingRecovery<T>)Slots[0], second = (ProjectingRecovery<T>)Slots[1];
        projector.Project(first.BeforeProjection(), first.State, second.BeforeProjection(), second.State);
        first.Record(first.AfterProjection(), observer);
        second.Record(second.AfterProjection(), observer);
    }
}
