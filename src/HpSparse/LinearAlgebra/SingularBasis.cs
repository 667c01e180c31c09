using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>A = L·Q, where the rows of Q are the right singular vectors of A. In them, white noise in y stays uncorrelated.</summary>
/// <param name="Q">Q, stored by rows or by columns.</param>
/// <param name="Whitening">L.</param>
/// <param name="Power">The squared singular value of each row of Q.</param>
/// <param name="ClearRank">The part of the rank that is far above rounding.</param>
internal sealed record SingularBasis<T>(Factor<T> Q, SpectralWhitening<T> Whitening, double[] Power, int ClearRank)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Up to this ratio of powers, eigenvectors in single precision leave Q orthonormal to four digits.</summary>
    private const double Gentle = 200;

    /// <summary>Of A·diag(<paramref name="columnScales"/>), whatever its rank and condition. Q is stored by rows.</summary>
    public static SingularBasis<T> Of(Matrix<T> a, T[]? columnScales, WorkerPool? workers)
    {
        var basis = RowBasis.Of(a, columnScales is null ? null : Array.ConvertAll(columnScales, Real<T>.ToDouble), workers);
        Matrix<double> left = Matrices.Convert<double, double>(basis.Triangle.Factor, copy: true);
        double[] lengths = Array.ConvertAll(basis.RowScales, scale => scale > 0 ? 1 / scale : 0);
        for (int row = 0; row < left.Rows; row++)
        {
            Vectors<double>.Multiply(left[row], lengths, left[row]);
        }

        var eigen = Eigen<double>.OfGram(left, workers);
        Product<double>.MultiplyInPlace(eigen.Vectors, basis.Q, workers);
        var triangular = new TriangularWhitening<T>(basis.Triangle, basis.RowScales, workers);
        Product<double>.MultiplyInPlace(eigen.Vectors, left, workers);
        var whitening = new RotatedWhitening<T>(triangular, Matrices.Convert<double, T>(eigen.Vectors), Matrices.Convert<double, T>(left));
        return new(basis.Rounded<T>(), whitening, eigen.Values, basis.ClearRank<T>());
    }

    /// <summary>
    /// The same in a third of the time, for a well-conditioned A; null for any other. Q is stored by columns. It is orthonormal to
    /// only four digits, but Qs = b holds to rounding, because one matrix makes both sides.
    /// </summary>
    public static SingularBasis<T>? TryQuickly(Matrix<T> a, T[]? columnScales, WorkerPool? workers)
    {
        Matrix<T> columns = a.Transpose();
        for (int column = 0; column < columnScales?.Length; column++)
        {
            Vectors<T>.Scale(columnScales[column], columns[column]);
            Vectors<T>.Flush(columns[column], Real<T>.From(Real<T>.Negligible));
        }

        Matrix<T> gram = Product<T>.Gram(Factor<T>.Transposed(columns), workers);
        if (IsPlainlySteep(gram))
        {
            return null;
        }

        (double[] power, Matrix<float> vectors) = Eigen<float>.Of(Matrices.Convert<T, float>(gram), workers);
        if (!(Gentle * power.Min() > power.Max()))
        {
            return null;
        }

        for (int row = 0; row < gram.Rows; row++)
        {
            gram[row].Clear();
            SinglePrecision<T>.Axpy(Real<T>.From(1 / Math.Sqrt(power[row])), vectors[row], gram[row]);
        }

        Product<T>.MultiplyRowsInPlace(columns, Factor<T>.Transposed(gram), workers);
        return new(Factor<T>.Transposed(columns), new GentleWhitening<T>(gram, Array.ConvertAll(power, Real<T>.From)), power, a.Rows);
    }

    /// <summary>Spares the eigendecomposition where rows differ much in length, or one is empty.</summary>
    private static bool IsPlainlySteep(Matrix<T> gram)
    {
        double[] diagonal = [.. Enumerable.Range(0, gram.Rows).Select(row => Real<T>.ToDouble(gram[row, row]))];
        double leastLargest = Enumerable.Range(0, gram.Rows).Max(row => Vectors<T>.Energy(gram[row]) / diagonal[row]);
        return !(Gentle * diagonal.Min() > leastLargest);
    }
}
