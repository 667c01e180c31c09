using HpSparse.Kernels;

namespace HpSparse.Frames;

/// <summary>
/// An attraction for signals that are not sparse themselves: it shrinks their coefficients in a frame of all shifts, which leaves no
/// blocks and fits any size. One instance serves one problem at a time.
/// </summary>
internal abstract class Frame<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Starts on a problem, and returns the level at which most of its first estimate would pass for noise.</summary>
    /// <param name="x">That estimate.</param>
    /// <param name="variance">The variance of the signal's entries, as far as it is known.</param>
    public virtual double Start(ReadOnlySpan<T> x, double variance) => variance;

    /// <summary>Writes what is left of x when white noise of the variance <paramref name="level"/> is taken out.</summary>
    public abstract void Denoise(ReadOnlySpan<T> x, double level, Span<T> s);

    /// <summary>Denoises x + momentum·(x − previous). It spoils the previous estimate.</summary>
    public virtual void Attract(ReadOnlySpan<T> x, Span<T> previous, double momentum, double level, Span<T> s)
    {
        Vectors<T>.Axpby(Real<T>.From(1 + momentum), x, Real<T>.From(-momentum), previous);
        Denoise(previous, level, s);
    }
}
