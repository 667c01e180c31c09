using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Imaging;

/// <summary>The answers of several frames, each weighed by how well it predicted the held-out measurements.</summary>
internal sealed class Blend<T>(int length, Holdout holdout)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>An answer that misses by twice as much counts 2ᵖ times less.</summary>
    private const double Power = 4;

    private readonly Buffer<T> _signal = new(length);
    private readonly Buffer<T> _misses = new(holdout.Rows.Length);
    private double _weight;

    public bool IsEmpty => _weight == 0;

    public ReadOnlySpan<T> Signal => _signal.Span;

    /// <summary>The expected squared error, if what was never measured is missed as the held-out measurements were.</summary>
    /// <param name="untrusted">How many more entries of y are as good as not measured.</param>
    public double? Uncertainty(int untrusted) => IsEmpty || _misses.Length == 0
        ? null
        : (holdout.Unseen + (untrusted / holdout.Redundancy)) * Vectors<T>.Energy(_misses.Span) / _misses.Length;

    public void Clear()
    {
        _weight = 0;
        _signal.Span.Clear();
        _misses.Span.Clear();
    }

    public void Add(ReadOnlySpan<T> signal, ReadOnlySpan<T> misses, double meanMiss)
    {
        double weight = Math.Pow(Math.Max(meanMiss, Real<T>.Epsilon * Real<T>.Epsilon), -Power);
        T share = Real<T>.From(weight / (_weight += weight));
        Vectors<T>.Axpby(share, signal, T.One - share, _signal.Span);
        Vectors<T>.Axpby(share, misses, T.One - share, _misses.Span);
    }
}
