using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Imaging;

/// <summary>The answers of several frames, each weighed by how well it predicted the held-out measurements.</summary>
internal sealed class Blend<T>(int length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>An answer that misses by twice as much counts 2ᵖ times less.</summary>
    private const double Power = 4;

    private readonly Buffer<T> _signal = new(length);
    private double _weight;

    public bool IsEmpty => _weight == 0;

    public ReadOnlySpan<T> Signal => _signal.Span;

    public Misfit Misfit { get; private set; }

    public void Clear()
    {
        (_weight, Misfit) = (0, default);
        _signal.Span.Clear();
    }

    public void Add(ReadOnlySpan<T> signal, double meanMiss, Misfit misfit)
    {
        double weight = Math.Pow(Math.Max(meanMiss, Real<T>.Epsilon * Real<T>.Epsilon), -Power), share = weight / (_weight += weight);
        Vectors<T>.Axpby(Real<T>.From(share), signal, Real<T>.From(1 - share), _signal.Span);
        Misfit = Misfit.Towards(misfit, share);
    }
}
