using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>The eigendecomposition A = Vᵀ·diag(Values)·V of a symmetric matrix, in no particular order.</summary>
/// <param name="Values">The eigenvalues.</param>
/// <param name="Vectors">V: one eigenvector in each row.</param>
internal readonly record struct Eigen<T>(double[] Values, Matrix<T> Vectors)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// Decomposes FFᵀ. Forming it loses the eigenvalues below the rounding of the largest, so the weak part of F is decomposed
    /// again by itself. They are then as accurate as the singular values of F.
    /// </summary>
    public static Eigen<T> OfGram(Matrix<T> factor, WorkerPool? workers)
    {
        const double Weak = 1e-10;
        Eigen<T> eigen = Of(Product<T>.Gram(factor, workers), workers);
        double floor = Weak * eigen.Values.DefaultIfEmpty().Max();
        int[] weak = [.. Enumerable.Range(0, factor.Rows).Where(k => eigen.Values[k] < floor)];
        if (weak.Length == 0 || floor < Real<T>.Negligible)
        {
            return eigen;
        }

        var vectors = new Matrix<T>(weak.Length, factor.Rows);
        for (int i = 0; i < weak.Length; i++)
        {
            eigen.Vectors[weak[i]].CopyTo(vectors[i]);
        }

        Eigen<T> inner = OfGram(Product<T>.Of(vectors, factor, workers), workers);
        Product<T>.MultiplyInPlace(inner.Vectors, vectors, workers);
        for (int i = 0; i < weak.Length; i++)
        {
            eigen.Values[weak[i]] = inner.Values[i];
            vectors[i].CopyTo(eigen.Vectors[weak[i]]);
        }

        return eigen;
    }

    /// <inheritdoc cref="Eigensolver{T}.Decompose"/>
    public static Eigen<T> Of(Matrix<T> a, WorkerPool? workers) => new Eigensolver<T>(a.Rows, workers).Decompose(a);
}
