using HpSparse.Threading;

namespace HpSparse.Kernels;

/// <summary>Element-wise steps that workers share, for vectors that are long enough.</summary>
internal static class LongVectors<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static void Clear(Span<T> y, WorkerPool? workers) =>
        Loop.Run(workers, y.Length, 0, new Operands<T> { Out = y }, static (_, x, share) => x.Out[share.Items].Clear());

    public static void Copy(ReadOnlySpan<T> source, Span<T> y, WorkerPool? workers) => Loop.Run(
        workers, source.Length, 0, new Operands<T> { In = source, Out = y }, static (_, x, share) =>
            x.In[share.Items].CopyTo(x.Out[share.Items]));

    /// <summary>y += source.</summary>
    public static void Add(ReadOnlySpan<T> source, Span<T> y, WorkerPool? workers) => Loop.Run(
        workers,
        source.Length,
        T.One,
        new Operands<T> { In = source, Out = y },
        static (one, x, share) => Vectors<T>.Axpy(one, x.In[share.Items], x.Out[share.Items]));
}
