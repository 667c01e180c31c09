using System.Buffers;

namespace HpSparse.Native.Boundary;

/// <summary>Shows one array of the caller's after another as <see cref="Memory{T}"/>, which needs an object behind it.</summary>
internal sealed unsafe class Window<T> : MemoryManager<T>
    where T : unmanaged
{
    private T* _start;
    private int _length;

    /// <summary>The memory lasts until the next call of this.</summary>
    public Memory<T> Show(Numbers numbers, string name)
    {
        _length = numbers.AsSpan<T>(name).Length;
        _start = (T*)numbers.Start;
        if (_length == 0 && _start is not null)
        {
            throw new ArgumentException($"{name} is set, but its length is 0.", name);
        }

        return CreateMemory(_length);
    }

    public override Span<T> GetSpan() => new(_start, _length);

    public override MemoryHandle Pin(int elementIndex = 0) => new(_start + elementIndex);

    public override void Unpin()
    {
    }

    protected override void Dispose(bool disposing)
    {
    }
}
