using CommunityToolkit.HighPerformance;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Threading;

namespace HpSparse.Solvers.Tones;

/// <summary>The problems of one call. Each thread takes the next problem when it has finished its last.</summary>
internal readonly ref struct ToneBatch<T> : IJob
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Pool<ToneRecovery> _pool;
    private readonly ref int _claimed;

    public ToneBatch(Pool<ToneRecovery> pool, ref int claimed)
    {
        _pool = pool;
        _claimed = ref claimed;
    }

    public required ReadOnlySpan2D<T> Y { get; init; }

    public required Span2D<Tone> Tones { get; init; }

    public required Span<SolveResult> Results { get; init; }

    public required bool IsWarm { get; init; }

    public required Limits Limits { get; init; }

    public void Run(int part, int parts)
    {
        ToneRecovery recovery = _pool.Rent();
        try
        {
            for (int problem; (problem = Interlocked.Increment(ref _claimed) - 1) < Results.Length;)
            {
                Results[problem] = recovery.Solve(Y.GetRowSpan(problem), Tones.GetRowSpan(problem), IsWarm, Limits);
            }
        }
        finally
        {
            _pool.Return(recovery);
        }
    }
}
