using CommunityToolkit.HighPerformance;
using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Operators;
using HpSparse.Transforms;

namespace HpSparse;

/// <summary>Operators on complex data, which is held as real and imaginary parts in turn.</summary>
/// <remarks>
/// An M×N complex operator has 2M <see cref="SensingOperator{T}.Rows"/> and 2N <see cref="SensingOperator{T}.Columns"/>. Every
/// solver takes one, and treats the two parts of an unknown as one entry. <see cref="ComplexExtensions"/> has the calls for spans of
/// <see cref="Complex"/>. For an operator of your own, override <see cref="SensingOperator{T}.IsComplex"/>.
/// </remarks>
public static class ComplexOperator
{
    /// <summary>Copies a complex matrix. It then takes the memory of four real ones.</summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="pairs">M×2N: each row holds real and imaginary parts in turn.</param>
    /// <returns>The operator.</returns>
    /// <exception cref="ArgumentException">The matrix is empty, its width is odd, or an entry is not finite.</exception>
    public static DenseMatrix<T> Dense<T>(ReadOnlySpan2D<T> pairs)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Guard.Range(pairs.Width % 2 == 0, pairs.Width, "even: a real and an imaginary part for each column", nameof(pairs));
        Matrix<T> given = DenseMatrix<T>.Copy(pairs), entries = new(checked(2 * pairs.Height), pairs.Width);
        for (int row = 0; row < given.Rows; row++)
        {
            Span<T> parts = given[row], real = entries[2 * row], imaginary = entries[(2 * row) + 1];
            for (int column = 0; column < parts.Length; column += 2)
            {
                real[column] = imaginary[column + 1] = parts[column];
                imaginary[column] = parts[column + 1];
                real[column + 1] = -parts[column + 1];
            }
        }

        return new DenseMatrix<T>(entries, CoefficientLayout.Flat(pairs.Width / 2).ToComplex());
    }

    /// <summary>Copies a complex matrix. A <c>Complex[,]</c> converts to the argument's type by itself.</summary>
    /// <param name="entries">M×N.</param>
    /// <returns>The operator.</returns>
    /// <exception cref="ArgumentException">The matrix is empty, or an entry is not finite.</exception>
    public static DenseMatrix<double> Dense(ReadOnlySpan2D<Complex> entries) => Dense(entries.AsPairs());

    /// <summary>Copies a complex matrix from coordinate triplets in any order. Values at the same place are summed.</summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="rows">M, at least 1.</param>
    /// <param name="columns">N, at least 1.</param>
    /// <param name="rowIndices">The row of each value, counting from 0.</param>
    /// <param name="columnIndices">The column of each value, counting from 0.</param>
    /// <param name="pairs">The real and the imaginary part of each value.</param>
    /// <returns>The operator.</returns>
    /// <exception cref="ArgumentException">The spans do not match, an index is outside the matrix, or an entry is not finite.</exception>
    public static SparseMatrix<T> Sparse<T>(
        int rows, int columns, ReadOnlySpan<int> rowIndices, ReadOnlySpan<int> columnIndices, ReadOnlySpan<T> pairs)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Guard.Range(rows is >= 1 and < 1 << 30, rows, "from 1 to below 2^30");
        Guard.Range(columns is >= 1 and < 1 << 30, columns, "from 1 to below 2^30");
        Guard.Length(columnIndices.Length, rowIndices.Length, nameof(columnIndices), "one for each row index");
        Guard.Length(pairs.Length, 2 * rowIndices.Length, nameof(pairs), "two for each row index");
        Indices.Check(rowIndices, rows);
        Indices.Check(columnIndices, columns);
        var values = new T[checked(4 * rowIndices.Length)];
        int[] partRows = new int[values.Length], partColumns = new int[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            int entry = i / 4;
            int rowPart = i / 2 % 2;
            int columnPart = i % 2;
            partRows[i] = (2 * rowIndices[entry]) + rowPart;
            partColumns[i] = (2 * columnIndices[entry]) + columnPart;
            values[i] = rowPart == columnPart ? pairs[2 * entry] : rowPart == 1 ? pairs[(2 * entry) + 1] : -pairs[(2 * entry) + 1];
        }

        return new SparseMatrix<T>(2 * rows, 2 * columns, partRows, partColumns, values) { HoldsParts = true };
    }

    /// <summary>Chosen rows of the unitary DFT: yᵢ = Σ xⱼ·exp(−2πi·j·kᵢ/N)/√N. A product takes O(N log N) at any length.</summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="length">N, at most 2²⁶.</param>
    /// <param name="frequencies">Each kᵢ, from 0 to N − 1, in any order.</param>
    /// <returns>A matrix-free operator. Its rows are orthonormal unless a frequency repeats.</returns>
    /// <exception cref="ArgumentException">The length is out of range, there is no frequency, or one is out of range.</exception>
    public static SensingOperator<T> Fourier<T>(int length, ReadOnlySpan<int> frequencies)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Guard.Precision<T>();
        Transform.CheckFourier(1, length, nameof(length));
        Guard.Range(!frequencies.IsEmpty, "empty", "one for each measurement", nameof(frequencies));
        Indices.Check(frequencies, length);
        return FourierOperator<T>.Plain(1, length, [.. frequencies]);
    }

    /// <summary>Chosen points of the unitary two-dimensional DFT of a row-major image, with the zero frequency at [0, 0].</summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="mask">Has the image's size, of at most 2²⁶ pixels, and is true where the spectrum is measured.</param>
    /// <returns>A matrix-free operator with orthonormal rows, which measures those points row by row.</returns>
    /// <exception cref="ArgumentException">The size is out of range, or nothing is measured.</exception>
    public static SensingOperator<T> Fourier<T>(ReadOnlySpan2D<bool> mask)
        where T : unmanaged, IFloatingPointIeee754<T> => FourierOperator<T>.Plain(mask.Height, mask.Width, Points<T>(mask));

    /// <summary>
    /// The k-space of MRI: chosen points of the centred DFT, <c>fftshift(fft2(ifftshift(x), norm="ortho"))</c>, of each coil's image.
    /// </summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="mask">Has the image's size, of at most 2²⁶ pixels, and is true where k-space is sampled.</param>
    /// <param name="coils">
    /// Each coil's complex sensitivity at each pixel, coil after coil; empty for one even coil. The maps are copied, need not be
    /// normalised, and may be zero outside the body.
    /// </param>
    /// <returns>A matrix-free operator, which measures those points row by row and coil after coil.</returns>
    /// <exception cref="ArgumentException">
    /// The size is out of range, nothing is sampled, or the maps do not fit or hold nothing.
    /// </exception>
    public static SensingOperator<T> KSpace<T>(ReadOnlySpan2D<bool> mask, ReadOnlySpan<T> coils = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] points = Points<T>(mask);
        int length = 2 * mask.Height * mask.Width;
        Guard.Range(coils.Length % length == 0, $"{coils.Length} long", $"{length} long for each coil", nameof(coils));
        bool holdsNumbers = coils.IsEmpty || (Vectors<T>.IsFinite(coils) && Vectors<T>.MaxAbs(coils) > T.Zero);
        Guard.Range(holdsNumbers, "all zero, or not finite", "the sensitivities of the coils", nameof(coils));
        return FourierOperator<T>.Centred(mask.Height, mask.Width, points, coils);
    }

    /// <summary>A real operator for complex signals and measurements.</summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="real">An M×N operator with real measurements.</param>
    /// <returns>An operator of 2M×2N, which is dense if <paramref name="real"/> is.</returns>
    /// <exception cref="ArgumentException">The operator's measurements are complex already.</exception>
    public static SensingOperator<T> FromReal<T>(SensingOperator<T> real)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(real);
        Guard.Range(real.Layout.MeasurementParts == 1, "complex", "an operator with real measurements", nameof(real));
        return DenseIf(real.IsDense, new PartwiseOperator<T>(real));
    }

    /// <summary>A complex operator for a signal that is known to be real. Each measurement then counts twice.</summary>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="complex">An operator of 2M×2N.</param>
    /// <returns>An operator of 2M×N, which is dense if <paramref name="complex"/> is.</returns>
    /// <exception cref="ArgumentException">The operator is not complex.</exception>
    public static SensingOperator<T> ForRealSignal<T>(SensingOperator<T> complex)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(complex);
        Guard.Range(complex.IsComplex, "an operator of real signals", "complex", nameof(complex));
        return DenseIf(complex.IsDense, new RealSignalOperator<T>(complex));
    }

    private static SensingOperator<T> DenseIf<T>(bool isDense, SensingOperator<T> a)
        where T : unmanaged, IFloatingPointIeee754<T> => isDense ? new DenseMatrix<T>(a.ToMatrix(), a.Layout, a.CoefficientBasis) : a;

    private static int[] Points<T>(ReadOnlySpan2D<bool> mask)
    {
        Guard.Precision<T>();
        Transform.CheckFourier(mask.Height, mask.Width, nameof(mask));
        return Indices.Of(mask, "true where the spectrum is measured", nameof(mask));
    }
}
