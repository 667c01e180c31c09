using CommunityToolkit.HighPerformance;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Operators;
using HpSparse.Transforms;

namespace HpSparse;

/// <summary>The built-in ways to measure a signal.</summary>
/// <remarks>
/// A kind, a shape and a seed name the same matrix on every platform and in every version, so the seed is all that
/// needs keeping beside the measurements.
/// </remarks>
public static class SensingOperator
{
    /// <summary>A matrix of independent normal entries with mean 0 and variance 1/M.</summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="rows">M, the number of measurements.</param>
    /// <param name="columns">N, the length of the signal.</param>
    /// <param name="seed">Chooses the entries.</param>
    /// <returns>The matrix. In single precision it is the double one, rounded.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The shape is empty, or too large to hold.</exception>
    public static DenseMatrix<T> Gaussian<T>(int rows, int columns, ulong seed)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        Draw<T>(rows, columns, seed, (source, row) => source.FillGaussian(row, divisor: Math.Sqrt(rows)));

    /// <summary>A matrix of independent entries ±1/√M.</summary>
    /// <inheritdoc cref="Gaussian"/>
    public static DenseMatrix<T> Bernoulli<T>(int rows, int columns, ulong seed)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        Draw<T>(rows, columns, seed, (source, row) => source.FillSigns(row, size: 1 / Math.Sqrt(rows)));

    /// <summary>Random signs, the orthonormal DCT-II, then M random rows. A product takes O(N log N) at any length.</summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="rows">M, from 1 to N.</param>
    /// <param name="columns">N, at most 2²⁷.</param>
    /// <param name="seed">Chooses the signs and the rows.</param>
    /// <returns>A matrix-free operator with orthonormal rows.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The shape is not one that the transform has.</exception>
    public static SensingOperator<T> Dct<T>(int rows, int columns, ulong seed)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        CheckTransform<T>(rows, columns);
        return new ScrambledTransform<T>(rows, Transform.Cosine<T>(columns), seed);
    }

    /// <summary>Random signs, the orthonormal Walsh-Hadamard transform, then M random rows. N must be a power of two.</summary>
    /// <inheritdoc cref="Dct"/>
    public static SensingOperator<T> Hadamard<T>(int rows, int columns, ulong seed)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        CheckTransform<T>(rows, columns);
        int below = 1 << BitOperations.Log2((uint)columns);
        Guard.Range(columns == below, columns, $"a power of two for the Hadamard transform. The nearest are {below} and {2 * below}");

        // At length 1 both transforms are the identity, and only the cosine one has a plan for it.
        return new ScrambledTransform<T>(rows, columns == 1 ? Transform.Cosine<T>(1) : Transform.Hadamard<T>(columns), seed);
    }

    /// <summary>
    /// The samples of a signal at given positions. Compose it with <see cref="Basis.Dct{T}(int)"/> to fill in the others.
    /// </summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="length">N, the length of the whole signal.</param>
    /// <param name="positions">Where each measurement was taken, counting from 0, in any order. They are copied.</param>
    /// <returns>A matrix-free operator. Its rows are orthonormal unless a position repeats.</returns>
    /// <exception cref="ArgumentException">There is no position, or one lies outside the signal.</exception>
    public static SensingOperator<T> Sampling<T>(int length, ReadOnlySpan<int> positions)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Guard.Positive(length);
        if (positions.IsEmpty)
        {
            throw new ArgumentException("positions is empty; it must have one entry for each measurement.", nameof(positions));
        }

        Indices.Check(positions, length);
        int[] copy = positions.ToArray();
        return new SamplingOperator<T>(length, copy, areDistinct: Indices.AreDistinct(copy, length));
    }

    /// <summary>
    /// A recording that has passed through a filter, as SciPy's <c>convolve(x, kernel, "valid")</c>. Nothing is assumed of what came
    /// before or after the measurements, so they are fewer than the signal's samples, by the kernel's length less one.
    /// </summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="length">N, the length of the whole signal, at most 2²⁷.</param>
    /// <param name="kernel">The filter's impulse response. It is copied.</param>
    /// <returns>A matrix-free operator.</returns>
    /// <exception cref="ArgumentException">The length is out of range, or the kernel is longer, holds nothing or is not finite.</exception>
    public static SensingOperator<T> Convolution<T>(int length, ReadOnlySpan<T> kernel)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Transform.CheckLength(length);
        Guard.Range(kernel.Length <= length, $"{kernel.Length} long", $"no longer than the signal, {length}", nameof(kernel));
        return Convolution(1, length, kernel.AsSpan2D(1, kernel.Length));
    }

    /// <summary>
    /// A blurred picture, as SciPy's <c>convolve(x, kernel, "valid")</c>. The scene goes on beyond the frame, which is smaller each way
    /// by the kernel's side less one. Both are row-major.
    /// </summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="height">The height of the scene.</param>
    /// <param name="width">Its width. It has at most 2²⁷ pixels.</param>
    /// <param name="kernel">The point spread function. It is copied.</param>
    /// <returns>A matrix-free operator.</returns>
    /// <exception cref="ArgumentException">The size is out of range, or the kernel is larger, holds nothing or is not finite.</exception>
    public static SensingOperator<T> Convolution<T>(int height, int width, ReadOnlySpan2D<T> kernel)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Guard.Precision<T>();
        Transform.CheckLength(height);
        Guard.Range(width >= 1 && width <= Transform.MaxLength / height, width, $"from 1 to {Transform.MaxLength / height} at this height");
        bool fits = kernel.Height <= height && kernel.Width <= width;
        Guard.Range(fits, $"{kernel.Height}x{kernel.Width}", $"no larger than the scene, {height}x{width}", nameof(kernel));
        var taps = new T[kernel.Height * kernel.Width];
        kernel.CopyTo(taps);
        Guard.Range(Vectors<T>.IsFinite(taps), "not finite", "finite in every entry", nameof(kernel));
        Guard.Range(!Array.TrueForAll(taps, T.IsZero), "empty or all zero", "other than zero somewhere", nameof(kernel));
        return new ConvolutionOperator<T>(height, width, taps, kernel.Width);
    }

    /// <summary>
    /// Parallel-beam projection, in the geometry of scikit-image's <c>radon</c>. At the angle θ, detector d takes the line integral along
    /// (column − side/2)·cos θ − (row − side/2)·sin θ = d − detectors/2, where halves are rounded down.
    /// </summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="side">The height and the width of the row-major picture, at most 2¹⁴.</param>
    /// <param name="degrees">The angle of each view, in any order.</param>
    /// <param name="detectors">How many each view has, a pixel apart; by default <paramref name="side"/>. At most 2¹⁴.</param>
    /// <returns>A matrix-free operator, which measures view after view.</returns>
    /// <exception cref="ArgumentException">A size is out of range, there is no angle, or one is not finite.</exception>
    public static SensingOperator<T> Radon<T>(int side, ReadOnlySpan<double> degrees, int? detectors = null)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        const int Widest = 1 << 14;
        Guard.Precision<T>();
        Guard.Range(side is >= 1 and <= Widest, side, $"from 1 to {Widest}");
        Guard.Range(detectors is null or (>= 1 and <= Widest), detectors, $"from 1 to {Widest}");
        int most = Transform.MaxLength / Math.Max(side, detectors ?? side);
        Guard.Range(degrees.Length >= 1 && degrees.Length <= most, $"{degrees.Length} long", $"from 1 to {most} long", nameof(degrees));
        Guard.Range(Vectors<double>.IsFinite(degrees), "not finite", "finite in every entry", nameof(degrees));
        return new RadonOperator<T>(new(side, detectors ?? side), [.. degrees]);
    }

    private static DenseMatrix<T> Draw<T>(int rows, int columns, ulong seed, Action<SeededSource, Span<T>> fill)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Guard.Precision<T>();
        Guard.Positive(rows);
        Guard.Positive(columns);
        var source = new SeededSource(seed);
        var entries = new Matrix<T>(rows, columns);
        for (int row = 0; row < rows; row++)
        {
            fill(source, entries[row]);
        }

        return new DenseMatrix<T>(entries);
    }

    private static void CheckTransform<T>(int rows, int columns)
    {
        Guard.Precision<T>();
        Transform.CheckLength(columns);
        Guard.Range(rows >= 1 && rows <= columns, rows, $"from 1 to the number of columns, {columns}");
    }
}
