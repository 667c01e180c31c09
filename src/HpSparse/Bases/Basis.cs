using HpSparse.Bases;
using HpSparse.Transforms;

namespace HpSparse;

/// <summary>The built-in orthonormal bases, for signals and for row-major images.</summary>
/// <remarks>
/// Wavelets are periodic, and split for as long as the coarse part keeps at least 16 samples a side. They take any size. Where
/// every side halves evenly so far, their coefficients are those of
/// PyWavelets' <c>wavedec</c> or <c>wavedec2</c> with <c>mode="periodization"</c>, flattened and concatenated.
/// </remarks>
public static class Basis
{
    private static ReadOnlySpan<double> HaarLowPass => [0.7071067811865476, 0.7071067811865476];

    private static ReadOnlySpan<double> Db4LowPass =>
    [
        0.2303778133088965, 0.7148465705529157, 0.6308807679298589, -0.027983769416859854,
        -0.18703481171909309, 0.030841381835560764, 0.0328830116668852, -0.010597401785069032,
    ];

    /// <summary>Haar wavelets, for signals that are flat between jumps.</summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="length">The number of samples.</param>
    /// <returns>A basis whose coefficients are the coarse part, then the details from coarse to fine.</returns>
    /// <exception cref="ArgumentException">The length is below 1 or above 2²⁷.</exception>
    public static Basis<T> Haar<T>(int length)
        where T : unmanaged, IFloatingPointIeee754<T> => Wavelet<T>(HaarLowPass, length);

    /// <summary>Haar wavelets, for images made of flat areas.</summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="height">The number of rows.</param>
    /// <param name="width">The number of columns.</param>
    /// <returns>
    /// A basis whose coefficients are the coarse part, then each level's horizontal, vertical and diagonal details from coarse to fine.
    /// </returns>
    /// <exception cref="ArgumentException">A side is below 1, or there are more than 2²⁷ pixels.</exception>
    public static Basis<T> Haar<T>(int height, int width)
        where T : unmanaged, IFloatingPointIeee754<T> => Wavelet<T>(HaarLowPass, height, width);

    /// <summary>Daubechies wavelets with four vanishing moments, for signals that are smooth between jumps.</summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="length">The number of samples.</param>
    /// <returns>A basis whose coefficients are the coarse part, then the details from coarse to fine.</returns>
    /// <exception cref="ArgumentException">The length is below 1 or above 2²⁷.</exception>
    public static Basis<T> Db4<T>(int length)
        where T : unmanaged, IFloatingPointIeee754<T> => Wavelet<T>(Db4LowPass, length);

    /// <summary>Daubechies wavelets with four vanishing moments, for photographs.</summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="height">The number of rows.</param>
    /// <param name="width">The number of columns.</param>
    /// <returns>
    /// A basis whose coefficients are the coarse part, then each level's horizontal, vertical and diagonal details from coarse to fine.
    /// </returns>
    /// <exception cref="ArgumentException">A side is below 1, or there are more than 2²⁷ pixels.</exception>
    public static Basis<T> Db4<T>(int height, int width)
        where T : unmanaged, IFloatingPointIeee754<T> => Wavelet<T>(Db4LowPass, height, width);

    /// <summary>The cosines of the DCT-II, for smooth or oscillating signals. A transform takes O(N log N) at any length.</summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="length">The number of samples.</param>
    /// <returns>A basis whose coefficients rise in frequency.</returns>
    /// <exception cref="ArgumentException">The length is below 1 or above 2²⁷.</exception>
    public static Basis<T> Dct<T>(int length)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Check<T>(length);
        return new TransformBasis<T>(Transform.Cosine<T>(length), CoefficientLayout.Octaves(length));
    }

    /// <summary>The cosines of the two-dimensional DCT-II, for smooth or textured images of any size.</summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="height">The number of rows.</param>
    /// <param name="width">The number of columns.</param>
    /// <returns>A basis whose coefficients are row-major like the image, with the constant first.</returns>
    /// <exception cref="ArgumentException">A side is below 1, or there are more than 2²⁷ pixels.</exception>
    public static Basis<T> Dct<T>(int height, int width)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Check<T>(height, width);
        return new TransformBasis<T>(Transform.Cosine<T>(height, width), CoefficientLayout.Octaves(height * width));
    }

    /// <summary>The complex exponentials of the unitary DFT, for signals made of few tones. It composes with complex operators.</summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="length">N, the number of complex samples: any, up to 2²⁶.</param>
    /// <returns>A basis of length 2N, whose coefficient k is Σ xⱼ·exp(−2πi·jk/N)/√N.</returns>
    /// <exception cref="ArgumentException">The length is out of range.</exception>
    public static Basis<T> Fourier<T>(int length)
        where T : unmanaged, IFloatingPointIeee754<T> => Fourier<T>(1, length);

    /// <summary>The same in two dimensions.</summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="height">The number of rows.</param>
    /// <param name="width">The number of columns.</param>
    /// <returns>A basis whose coefficients are row-major like the image, with the constant first.</returns>
    /// <exception cref="ArgumentException">A side is below 1, or there are more than 2²⁶ pixels.</exception>
    public static Basis<T> Fourier<T>(int height, int width)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Guard.Precision<T>();
        Transform.CheckFourier(height, width, nameof(width));
        return new TransformBasis<T>(Transform.Fourier<T>(height, width), [2 * height * width], parts: 2);
    }

    /// <summary>A real basis for complex signals. It acts on the real and on the imaginary parts alike.</summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="real">A basis of length N.</param>
    /// <returns>A basis of length 2N, which composes with complex operators.</returns>
    /// <exception cref="ArgumentException">The basis is complex already.</exception>
    public static Basis<T> ForComplexSignals<T>(Basis<T> real)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(real);
        Guard.Range(!real.Layout.IsComplex, "complex", "a basis of real signals", nameof(real));
        return new PartwiseBasis<T>(real);
    }

    /// <summary>Daubechies wavelets down to the coarsest scale.</summary>
    internal static Basis<T> WholeDb4<T>(int height, int width)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (Transform<T> transform, int[] bandEnds) = WaveletPyramid<T>.Of([.. Db4LowPass], height, width, isWhole: true);
        return new TransformBasis<T>(transform, bandEnds);
    }

    private static TransformBasis<T> Wavelet<T>(ReadOnlySpan<double> lowPass, int length)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Check<T>(length);
        return Wavelet<T>(lowPass, 1, length);
    }

    private static TransformBasis<T> Wavelet<T>(ReadOnlySpan<double> lowPass, int height, int width)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Check<T>(height, width);
        (Transform<T> transform, int[] bandEnds) = WaveletPyramid<T>.Of([.. lowPass], height, width);
        return new(transform, bandEnds);
    }

    private static void Check<T>(int length)
    {
        Guard.Precision<T>();
        Transform.CheckLength(length);
    }

    private static void Check<T>(int height, int width)
    {
        Guard.Precision<T>();
        Transform.CheckLength(height);
        Transform.CheckLength(width);
        Guard.Range(
            (long)height * width <= Transform.MaxLength,
            width,
            $"at most {Transform.MaxLength / height} at a height of {height}, for {Transform.MaxLength} pixels");
    }
}
