using HpSparse.Kernels;
using HpSparse.Threading;

namespace HpSparse.Operators;

/// <summary>Rows of the identity: yᵢ = x[positions[i]].</summary>
internal sealed class SamplingOperator<T>(int length, int[] positions, bool areDistinct, WorkerPool? workers = null)
    : SensingOperator<T>(positions.Length, length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override bool HasOrthonormalRows => areDistinct;

    internal override SamplingPattern? Pattern => areDistinct ? new(positions, Columns) : null;

    /// <summary>Threads that added to one position would race.</summary>
    internal override SensingOperator<T> SharedAmong(WorkerPool pool) =>
        areDistinct ? new SamplingOperator<T>(Columns, positions, areDistinct, pool) : this;

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch) =>
        Loop.Run(workers, Rows, positions, new Operands<T> { In = x, Out = y }, static (all, spans, share) =>
            Gather(all.AsSpan(share.Items), spans.In, spans.Out[share.Items]));

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        LongVectors<T>.Clear(x, workers);
        Loop.Run(workers, Rows, positions, new Operands<T> { In = y, Out = x }, static (all, spans, share) =>
            Scatter(all.AsSpan(share.Items), spans.In[share.Items], spans.Out));
    }

    [MethodImpl(Jit.Hot)]
    private static void Gather(ReadOnlySpan<int> sampled, ReadOnlySpan<T> x, Span<T> y)
    {
        for (int i = 0; i < sampled.Length; i++)
        {
            y[i] = x[sampled[i]];
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Scatter(ReadOnlySpan<int> sampled, ReadOnlySpan<T> y, Span<T> x)
    {
        for (int i = 0; i < sampled.Length; i++)
        {
            x[sampled[i]] += y[i];
        }
    }
}
