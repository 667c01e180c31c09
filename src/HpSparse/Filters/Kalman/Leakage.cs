using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Filters.Kalman;

/// <summary>
/// Finds the frequencies whose error comes from their neighbours. An error is seen through one block of the two, which spreads it with a
/// tail of 1/k². Beside a tone or a harmonic that outweighs a frequency's own, and a full step there would overshoot and diverge.
/// </summary>
internal sealed class Leakage<T>(Partitioning parts)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The window's power spectrum at odd distances; at even ones it is zero. Of a flat spectrum it makes one half.</summary>
    private readonly T[] _spread =
        [.. Enumerable.Range(0, parts.Block).Select(j => Real<T>.From(2 / Math.Pow(Math.PI * ((2 * j) + 1 - parts.Block), 2)))];

    /// <summary>The powers, between their mirror images in the zero frequency and the highest.</summary>
    private readonly Buffer<T> _mirrored = new((3 * parts.Block) + Buffer<T>.Line);
    private readonly Buffer<T> _factors = new(parts.Frequencies);

    /// <summary>Takes the input's power at each frequency, none of them zero.</summary>
    public Span<T> Powers => _mirrored.Span.Slice(parts.Block, parts.Frequencies);

    /// <summary>How many times its own power each frequency has to reckon with: at least 1.</summary>
    public ReadOnlySpan<T> Factors => _factors.Padded;

    [MethodImpl(Jit.Hot)]
    public void Find()
    {
        Span<T> below = _mirrored.Span[..parts.Block], above = _mirrored.Span.Slice((2 * parts.Block) + 1, parts.Block);
        Powers[1..].CopyTo(below);
        Powers[..^1].CopyTo(above);
        below.Reverse();
        above.Reverse();

        Span<T> factors = _factors.Span;
        _factors.Padded.Clear();
        StridedCorrelation<T>.Add(_spread, _mirrored.Span[1..], stride: 2, _factors.Padded);
        TensorPrimitives.Divide(factors, Powers, factors);
        TensorPrimitives.Max(factors, T.One, factors);
    }
}
