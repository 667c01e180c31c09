using HpSparse.Memory;
using HpSparse.Transforms;

namespace HpSparse.Filters.Kalman;

/// <summary>The unitary DFT of two blocks of complex samples, with its own memory.</summary>
internal sealed class BlockFourier<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Transform<T> _transform;
    private readonly Buffer<T> _samples;
    private readonly Buffer<T> _spectrum;
    private readonly Buffer<T> _scratch;

    public BlockFourier(int block)
    {
        _transform = Transform.Fourier<T>(1, 2 * block);
        _samples = new(_transform.Length);
        _spectrum = new(_transform.Length);
        _scratch = new(_transform.ScratchLength);
    }

    public Span<T> Samples => _samples.Span;

    public Span<T> Spectrum => _spectrum.Span;

    public void Forward() => _transform.Forward(Samples, Spectrum, _scratch.Span);

    public void Inverse() => _transform.Inverse(Spectrum, Samples, _scratch.Span);
}
