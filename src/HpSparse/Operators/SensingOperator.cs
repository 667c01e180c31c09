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
