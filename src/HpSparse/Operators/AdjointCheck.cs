using HpSparse.Kernels;

namespace HpSparse.Operators;

/// <summary>The dot-product test of an operator's adjoint.</summary>
internal static class AdjointCheck<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Trials = 8;

    /// <summary>
    /// Let B be the matrix that the adjoint applies. For Gaussian x and y, yᵀAx − xᵀBy has the mean square ‖A − Bᵀ‖², and
    /// ‖Ax‖² has the mean ‖A‖², so the ratio does not shrink as the operator grows.
    /// </summary>
    public static double Error(SensingOperator<T> sensing, ulong seed)
    {
        var source = new SeededSource(seed);
        T[] x = new T[sensing.Columns], y = new T[sensing.Rows];
        T[] forward = new T[sensing.Rows], adjoint = new T[sensing.Columns], scratch = new T[sensing.ScratchLength];
        double mismatch = 0, size = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            source.FillGaussian<T>(x, divisor: 1);
            source.FillGaussian<T>(y, divisor: 1);
            if (!TryProducts(sensing, x, y, forward, adjoint, scratch))
            {
                return double.PositiveInfinity;
            }

            mismatch = double.Hypot(mismatch, Dot(y, forward) - Dot(x, adjoint));
            size = double.Hypot(size, Math.Max(Scaling<T>.Norm(forward), Scaling<T>.Norm(adjoint)));
        }

        return !double.IsFinite(mismatch) || !double.IsFinite(size) ? double.PositiveInfinity : size == 0 ? 0 : mismatch / size;
    }

    /// <summary>A product that reads what it has not written then gives itself away.</summary>
    public static T[] Poison(T[] values)
    {
        Array.Fill(values, T.NaN);
        return values;
    }

    /// <summary>Writes Ax and Aᵀy, and says whether both are finite.</summary>
    private static bool TryProducts(
        SensingOperator<T> sensing, ReadOnlySpan<T> x, ReadOnlySpan<T> y, T[] forward, T[] adjoint, T[] scratch)
    {
        sensing.Apply(x, Poison(forward), Poison(scratch));
        sensing.ApplyAdjoint(y, Poison(adjoint), Poison(scratch));
        return Vectors<T>.IsFinite(forward) && Vectors<T>.IsFinite(adjoint);
    }

    // Summed in double and by halves, so that the check's own rounding stays near that of the products at any length.
    private static double Dot(ReadOnlySpan<T> x, ReadOnlySpan<T> y)
    {
        int half = x.Length / 2;
        return half == 0 ? Real<T>.ToDouble(x[0]) * Real<T>.ToDouble(y[0]) : Dot(x[..half], y[..half]) + Dot(x[half..], y[half..]);
    }
}
