using System.Buffers;

namespace HpSparse.Memory;

/// <summary>The caller's scratch, or rented memory if the caller gave none. Solvers always give their own.</summary>
internal readonly ref struct ScratchLease<T>
{
    private readonly T[]? _rented;

    public ScratchLease(Span<T> given, int length)
    {
        if (given.IsEmpty && length > 0)
        {
            given = _rented = ArrayPool<T>.Shared.Rent(length);
        }

        Guard.Scratch<T>(given, length);
        Span = given[..length];
    }

    public Span<T> Span { get; }

    public void Dispose()
    {
        if (_rented is not null)
        {
            ArrayPool<T>.Shared.Return(_rented);
        }
    }
}
