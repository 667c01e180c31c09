using HpSparse.Kernels;

namespace HpSparse.Solvers.Engine;

/// <summary>All the memory that one thread needs for one call: a slot for each problem that it advances at a time.</summary>
internal class Workspace<T>(params Recovery<T>[] slots)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A copy, because the caller's array may be one of a derived type, over which no span can be taken.</summary>
    public Recovery<T>[] Slots { get; } = [.. slots];

    /// <summary>Takes the first <paramref name="running"/> slots at least one iteration further.</summary>
    [MethodImpl(Jit.Hot)]
    public virtual void Advance(int running, Action<IterationInfo<T>>? observer)
    {
        foreach (Recovery<T> slot in Slots.AsSpan(0, running))
        {
            slot.RunToEnd(observer);
        }
    }
}
