namespace HpSparse.Transforms;

/// <summary>An orthonormal transform of a fixed length. It holds only tables, so threads can share it.</summary>
/// <remarks>The caller checks the lengths of the spans.</remarks>
internal abstract class Transform<T>(int length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Length { get; } = length;

    public abstract int ScratchLength { get; }

    protected WorkerPool? Workers { get; private set; }

    protected int Threads => Workers?.Threads ?? 1;

    /// <summary>The same transform, with the same tables and the same bits, which shares each call out and so needs more scratch.</summary>
    public virtual Transform<T> SharedAmong(WorkerPool workers)
    {
        var shared = (Transform<T>)MemberwiseClone();
        shared.Workers = workers;
        return shared;
    }

    public abstract void Forward(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch);

    public abstract void Inverse(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch);
}
