using CommunityToolkit.HighPerformance;
using HpSparse.Memory;
using HpSparse.Threading;

namespace HpSparse.Solvers.Engine;

/// <summary>
/// One call of <see cref="SparseSolver{T}.SolveBatch"/>. Each thread fills its slots, and refills a slot as its problem ends.
/// </summary>
internal readonly ref struct Batch<T> : IJob
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Pool<Workspace<T>> _pool;
    private readonly ReadOnlySpan2D<T> _y;
    private readonly Span2D<T> _s;
    private readonly Span<SolveResult> _results;
    private readonly SolveControl<T> _control;
    private readonly Limits _limits;
    private readonly ref int _claimed;

    public Batch(Pool<Workspace<T>> pool, ReadOnlySpan2D<T> y, Span2D<T> s, Span<SolveResult> results, SolveControl<T> control,
        Limits limits, ref int claimed)
    {
        _pool = pool;
        _y = y;
        _s = s;
        _results = results;
        _control = control;
        _limits = limits;
        _claimed = ref claimed;
    }

    public void Run(int part, int parts)
    {
        Workspace<T> workspace = _pool.Rent();
        try
        {
            // No thread takes more than its share at once, or a small batch would all go to the first.
            int share = (int)(((long)_results.Length + parts - 1) / parts);
            workspace.Widen(share);
            Recovery<T>[] slots = workspace.Slots;
            int width = Math.Min(slots.Length, share);
            for (int running = Fill(slots, 0, width); running > 0; running = Fill(slots, Retire(slots, running), width))
            {
                workspace.Advance(running, _control.Observer);
            }
        }
        finally
        {
            workspace.Release();
            _pool.Return(workspace);
        }
    }

    private int Fill(Recovery<T>[] slots, int running, int width)
    {
        while (running < width && Volatile.Read(ref _claimed) < _results.Length)
        {
            int problem = Interlocked.Increment(ref _claimed) - 1;
            if (problem >= _results.Length)
            {
                break;
            }

            Recovery<T> slot = slots[running];
            if (slot.Begin(problem, _y.GetRowSpan(problem), _s.GetRowSpan(problem), _control, _limits) is { } immediate)
            {
                _results[problem] = immediate;
            }
            else if (slot.Status is not null)
            {
                _results[problem] = slot.End(_s.GetRowSpan(problem));
            }
            else
            {
                running++;
            }
        }

        return running;
    }

    /// <summary>Writes out the problems that have ended, and moves the others to the front.</summary>
    private int Retire(Recovery<T>[] slots, int running)
    {
        for (int i = running - 1; i >= 0; i--)
        {
            Recovery<T> slot = slots[i];
            if (slot.Status is not null)
            {
                _results[slot.Problem] = slot.End(_s.GetRowSpan(slot.Problem));
                running--;
                (slots[i], slots[running]) = (slots[running], slot);
            }
        }

        return running;
    }
}
