using CommunityToolkit.HighPerformance;
using HpSparse.Memory;
using HpSparse.Threading;

namespace HpSparse.Solvers;

/// <summary>One call of <see cref="SparseSolver{T}.SolveBatch"/>. Each thread fills its lanes, and refills a lane as its problem ends.</summary>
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

    public Batch(Pool<Workspace<T>> pool, ReadOnlySpan2D<T> y, Span2D<T> s, Span<SolveResult> results, SolveControl<T> control, Limits limits, ref int claimed)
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
            Recovery<T>[] lanes = workspace.Lanes;
            int width = Math.Min(lanes.Length, (_results.Length + parts - 1) / parts);
            for (int running = Fill(lanes, 0, width); running > 0; running = Fill(lanes, Retire(lanes, running), width))
            {
                workspace.Advance(running, _control.Observer);
            }
        }
        finally
        {
            _pool.Return(workspace);
        }
    }

    private int Fill(Recovery<T>[] lanes, int running, int width)
    {
        while (running < width && Volatile.Read(ref _claimed) < _results.Length)
        {
            int problem = Interlocked.Increment(ref _claimed) - 1;
            if (problem >= _results.Length)
            {
                break;
            }

            Recovery<T> lane = lanes[running];
            if (lane.Begin(problem, _y.GetRowSpan(problem), _s.GetRowSpan(problem), _control, _limits) is { } immediate)
            {
                _results[problem] = immediate;
            }
            else if (lane.Status is not null)
            {
                _results[problem] = lane.End(_s.GetRowSpan(problem));
            }
            else
            {
                running++;
            }
        }

        return running;
    }

    /// <summary>Writes out the problems that have ended, and moves the others to the front.</summary>
    private int Retire(Recovery<T>[] lanes, int running)
    {
        for (int i = running - 1; i >= 0; i--)
        {
            Recovery<T> lane = lanes[i];
            if (lane.Status is not null)
            {
                _results[lane.Problem] = lane.End(_s.GetRowSpan(lane.Problem));
                running--;
                (lanes[i], lanes[running]) = (lanes[running], lane);
            }
        }

        return running;
    }
}
