using HpSparse.LinearAlgebra;

namespace HpSparse.Experiments;

/// <summary>Solves with the library's pivoted Cholesky factor.</summary>
internal static class Substitution
{
    /// <summary>b = (FᵀF)⁻¹b. Unknowns that were never a pivot come out as zero.</summary>
    public static void Solve(this Cholesky cholesky, Span<double> b)
    {
        Span<double> halfway = stackalloc double[cholesky.Rank];
        for (int k = 0; k < cholesky.Rank; k++)
        {
            halfway[k] = b[cholesky.Pivots[k]] / cholesky.Pivot(k);
            Vectors.Axpy(-halfway[k], cholesky.Factor[k], b);
        }

        b.Clear();
        for (int k = cholesky.Rank - 1; k >= 0; k--)
        {
            b[cholesky.Pivots[k]] = (halfway[k] - Vectors.Dot(cholesky.Factor[k], b)) / cholesky.Pivot(k);
        }
    }
}
