using HpSparse.Kernels;
using HpSparse.Operators;

namespace HpSparse.Solvers.Engine;

/// <summary>Refuses a matrix-free operator that would make a solver go wrong unnoticed.</summary>
internal static class OperatorGuard<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A mistake hides in one random inner product about once in a hundred times, in single precision.</summary>
    private const int Trials = 3;

    private static double Tolerance => Math.Pow(Real<T>.Epsilon, 0.4);

    /// <summary>
    /// Compares y·Ax with x·Aᵀy on random vectors, tests any claim to orthonormal rows, and returns the exponent of the operator's scale.
    /// </summary>
    public static int Check(SensingOperator<T> a)
    {
        T[] probe = Probes<T>.Uniform(Sizes.Of(a, (long)a.Rows + a.Columns + Trials));
        T[] forward = new T[a.Rows], adjoint = new T[a.Columns], scratch = new T[Sizes.Of(a, a.ScratchLength)];
        int exponent = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            ReadOnlySpan<T> y = probe.AsSpan(trial, a.Rows), x = probe.AsSpan(trial + a.Rows, a.Columns);
            if (!AdjointCheck<T>.TryProducts(a, x, y, forward, adjoint, scratch))
            {
                throw new ArgumentException(
                    "The operator's products hold a NaN or an infinity; every entry must be finite, "
                    + "and a product must write its output and its scratch before it reads them.",
                    nameof(a));
            }

            exponent = Scaling<T>.Exponent(T.Max(Vectors<T>.MaxAbs(forward), Vectors<T>.MaxAbs(adjoint)));
            Scaling<T>.Shift(forward, -exponent, forward);
            Scaling<T>.Shift(adjoint, -exponent, adjoint);
            double size = Math.Max(Scaling<T>.Norm(forward), Scaling<T>.Norm(adjoint));
            double mismatch = Math.Abs(Real<T>.ToDouble(Vectors<T>.Dot(y, forward) - Vectors<T>.Dot(x, adjoint)));
            if (mismatch > Tolerance * size)
            {
                string found = FormattableString.Invariant($"The operator's adjoint is off by {mismatch / size:G2}");
                throw new ArgumentException($"{found}; ApplyAdjoint must be the transpose of Apply.", nameof(a));
            }
        }

        if (a.HasOrthonormalRows)
        {
            CheckOrthonormal(a, probe.AsSpan(0, a.Rows), adjoint, forward, scratch);
        }

        return exponent;
    }

    private static void CheckOrthonormal(SensingOperator<T> a, ReadOnlySpan<T> y, Span<T> x, Span<T> image, Span<T> scratch)
    {
        a.ApplyAdjoint(y, x, scratch);
        a.Apply(x, image, scratch);
        Vectors<T>.Axpy(-T.One, y, image);
        double error = Vectors<T>.IsFinite(image) ? Scaling<T>.Norm(image) / Scaling<T>.Norm(y) : double.PositiveInfinity;
        if (error > Tolerance)
        {
            string found = FormattableString.Invariant($"The operator claims orthonormal rows, but AAᵀ differs from I by {error:G2}");
            throw new ArgumentException($"{found}; HasOrthonormalRows must be false.", nameof(a));
        }
    }
}
