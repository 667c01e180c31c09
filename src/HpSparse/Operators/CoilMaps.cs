using CommunityToolkit.HighPerformance;
using HpSparse.Kernels;
using HpSparse.Operators;
using HpSparse.Transforms;

namespace HpSparse;

/// <summary>The sensitivities of an MRI scanner's coils, for <see cref="ComplexOperator.KSpace{T}"/>.</summary>
public static class CoilMaps
{
    /// <summary>Estimates them from the fully sampled middle of k-space, by ESPIRiT.</summary>
    /// <remarks>
    /// The middle must be at least 12×12, and up to 24×24 of it is used. There is one map for each coil, so the body must lie inside
    /// the field of view. The maps have unit length at each pixel: an image that is solved with them has the magnitude of the root sum
    /// of squares of the coils' images, and the phase of their principal component.
    /// </remarks>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="mask">Has the image's size, of at most 2²⁶ pixels, and is true where the centred k-space is sampled.</param>
    /// <param name="samples">The complex measurements at those points, row by row and coil after coil.</param>
    /// <param name="workers">Share the work, if given.</param>
    /// <returns>Each coil's complex sensitivity at each pixel, coil after coil.</returns>
    /// <exception cref="ArgumentException">The middle is too small, all zero or not finite, or the samples do not fit the mask.</exception>
    public static T[] Estimate<T>(ReadOnlySpan2D<bool> mask, ReadOnlySpan<T> samples, WorkerPool? workers = null)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Guard.Precision<T>();
        Transform.CheckFourier(mask.Height, mask.Width, nameof(mask));
        var region = CalibrationRegion.Of(mask);
        int[] points = Indices.Of(mask, "true where k-space is sampled", nameof(mask));
        int coils = samples.Length / (2 * points.Length), most = Array.MaxLength / (2 * mask.Height * mask.Width);
        bool fits = coils >= 1 && coils <= most && samples.Length == 2 * points.Length * coils;
        Guard.Range(fits, $"{samples.Length} long", $"{2 * points.Length} long for each of 1 to {most} coils", nameof(samples));

        double[] middle = region.Gather(points, samples);
        bool holdsNumbers = Vectors<double>.IsFinite(middle) && Vectors<double>.MaxAbs(middle) > 0;
        Guard.Range(holdsNumbers, "all zero or not finite in the middle of k-space", "the coils' measurements", nameof(samples));
        Scaling<double>.Normalize(middle, middle);

        // Where noise leaves the leading eigenvector in doubt, the blurred images decide.
        T[] maps = region.BlurredImages<T>(middle);
        new Espirit(region, middle, workers).Refine(maps, workers);
        return maps;
    }
}
