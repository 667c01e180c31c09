using HpSparse.Kernels;

namespace HpSparse.Solvers.Engine;

/// <summary>All the memory that one thread needs for one call: a slot for each problem that it advances at a time.</summary>
/// <param name="createSlot">Makes one more slot.</param>
/// <param name="mostSlots">How many problems it pays to advance together.</param>
internal class Workspace<T>(Func<Recovery<T>> createSlot, int mostSlots = 1)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Matrix products are at full speed with this many problems.</summary>
    private const int FullWidth = 64;

    /// <summary>The slots of one workspace hold at most this many unknowns, so that long signals get fewer of them.</summary>
    private const int SlotEntries = 1 << 22;

    public Recovery<T>[] Slots { get; private set; } = [createSlot()];

    /// <summary>Makes room for so many problems, as far as that pays. Slots are added only when a batch needs them, and are kept.</summary>
    public void Widen(int problems)
    {
        if (Math.Min(problems, mostSlots) > Slots.Length)
        {
            Add((int)Math.Min(BitOperations.RoundUpToPowerOf2((uint)problems), mostSlots) - Slots.Length);
        }
    }

    /// <summary>Lets go of what the caller gave, however the call ended.</summary>
    public void Release()
    {
        foreach (Recovery<T> slot in Slots)
        {
            slot.Release();
        }
    }

    /// <summary>Takes the first <paramref name="running"/> slots at least one iteration further.</summary>
    [MethodImpl(Jit.Hot)]
    public virtual void Advance(int running, Action<IterationInfo<T>>? observer)
    {
        foreach (Recovery<T> slot in Slots.AsSpan(0, running))
        {
            slot.RunToEnd(observer);
        }
    }

    /// <summary>The most slots of a workspace that works on signals of this length with matrix products.</summary>
    protected static int SlotsFor(int columns) => Math.Clamp(SlotEntries / columns, 1, FullWidth);

    /// <summary>Makes room for what the slots share.</summary>
    protected virtual void Resize(int slots)
    {
    }

    private void Add(int count)
    {
        Resize(Slots.Length + count);
        Slots = [.. Slots, .. Enumerable.Range(0, count).Select(_ => createSlot())];
    }
}
