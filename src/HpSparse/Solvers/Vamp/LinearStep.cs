using HpSparse.Kernels;

namespace HpSparse.Solvers.Vamp;

/// <summary>
/// The linear half of the loop: it steers the projection that turns u into r = s + N(0, error), and says how to make the next u.
/// </summary>
internal abstract class LinearStep<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The mean over all N directions of how far the projection closes the gap.</summary>
    public double Share { get; protected set; }

    /// <summary>Whether what the projection takes for noise is mostly that of the measurements, and not made by the step itself.</summary>
    public virtual bool SeesTrueNoise => true;

    /// <summary>Forgets the previous run, and returns the mean square of an entry of s, as y shows it.</summary>
    /// <param name="noise">σ², or null to learn it.</param>
    public abstract double Start(double? noise);

    /// <summary>Prepares to project a u that was mixed like this from the estimate s.</summary>
    public virtual void BeforeProjection(Mix mix, ReadOnlySpan<T> s, ReadOnlySpan<T> u)
    {
    }

    /// <summary>The variance of r − s, from how far the projection moved u. Theory predicts it too, but only for random matrices.</summary>
    public abstract double MeasureError();

    /// <summary>The Onsager correction, which takes out of the next step the part of s that only echoes r.</summary>
    /// <param name="slope">The denoiser's mean slope.</param>
    /// <param name="error">The error that it was told.</param>
    /// <param name="damping">The share of the new u to take.</param>
    public abstract Mix Correct(double slope, double error, double damping);
}
