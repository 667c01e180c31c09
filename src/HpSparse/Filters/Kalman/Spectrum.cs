using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Filters.Kalman;

/// <summary>A complex number for each frequency, with the parts apart and padded with zeros, so that lanes can run along them.</summary>
internal readonly struct Spectrum<T>(Partitioning parts)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _re = new(parts.Frequencies);
    private readonly Buffer<T> _im = new(parts.Frequencies);

    public Span<T> Re
    {
        [MethodImpl(Jit.Inline)]
        get => _re.Padded;
    }

    public Span<T> Im
    {
        [MethodImpl(Jit.Inline)]
        get => _im.Padded;
    }

    public void Clear()
    {
        Re.Clear();
        Im.Clear();
    }
}
