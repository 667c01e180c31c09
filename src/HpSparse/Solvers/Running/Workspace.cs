using HpSparse.Kernels;

namespace HpSparse.Solvers;

/// <summary>All the memory that one thread needs for one call: a lane for each problem that it advances at a time.</summary>
internal class Workspace<T>(params Recovery<T>[] lanes)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A copy, because the caller's array may be one of a derived type, over which no span can be taken.</summary>
    public Recovery<T>[] Lanes { get; } = [.. lanes];

    /// <summary>Takes the first <paramref name="running"/> lanes at least one iteration further.</summary>
    [MethodImpl(Jit.Hot)]
    public virtual void Advance(int running, Action<IterationInfo<T>>? observer)
    {
        foreach (Recovery<T> lane in Lanes.AsSpan(0, running))
        {
            lane.RunToEnd(observer);
        }
    }
}
