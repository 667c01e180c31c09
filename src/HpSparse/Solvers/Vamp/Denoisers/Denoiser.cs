namespace HpSparse.Solvers.Vamp.Denoisers;

/// <summary>The share of a signal's entries that are not zero.</summary>
/// <param name="Share">From 0 to 1.</param>
/// <param name="IsFixed">Whether to hold to it, or only to start from it.</param>
internal readonly record struct Density(double Share, bool IsFixed)
{
    /// <summary>A prior with no zeros left in it could never learn them back.</summary>
    public const double Most = 0.9;
}

/// <summary>
/// What the loop knows of the signal: given r = s + N(0, error), it estimates s. One instance serves one problem at a time.
/// </summary>
internal abstract class Denoiser<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Forgets all that was learned, and starts from a problem's first r.</summary>
    /// <param name="r">The noisy entries.</param>
    /// <param name="error">The variance of their error.</param>
    /// <param name="signalVariance">The mean square of an entry of s.</param>
    /// <param name="density">How many entries are not zero.</param>
    public abstract void Reset(ReadOnlySpan<T> r, double error, double signalVariance, Density density);

    /// <summary>Writes the estimate of s, and learns from r.</summary>
    /// <returns>The mean of ∂sᵢ/∂rᵢ. For a posterior mean, that is its expected squared error over that of r.</returns>
    public abstract double Denoise(ReadOnlySpan<T> r, double error, Span<T> s);

    /// <summary>Once the loop has settled on s, looks for signal in what was rejected of r.</summary>
    /// <returns>Whether the denoiser has changed, so that the loop has more to find.</returns>
    public virtual bool TryRefine(ReadOnlySpan<T> r, double error, ReadOnlySpan<T> s) => false;
}

/// <summary>A denoiser whose estimate is a posterior mean, so that it knows more of each entry than that.</summary>
internal abstract class PosteriorDenoiser<T> : Denoiser<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Writes each entry's posterior variance, and the probability that it is not zero.</summary>
    public abstract void Describe(ReadOnlySpan<T> r, double error, Span<T> variances, Span<T> probabilities);
}
