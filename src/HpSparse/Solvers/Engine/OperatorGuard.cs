using HpSparse.Kernels;
using HpSparse.Operators;

namespace HpSparse.Solvers.Engine;

/// <summary>Refuses a matrix-free operator that would make a solver go wrong unnoticed.</summary>
internal static class OperatorGuard<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A mistake hides in a random inner product once in a hundred times in float, and once in a million in double.</summary>
    private static int Trials => typeof(T) == typeof(float) ? 3 : 1;

    private static double Tolerance => Math.Pow(Real<T>.Epsilon, 0.4);

    /// <summary>
    /// Compares y·Ax with x·Aᵀy on random vectors, tests any claim to orthonormal rows, and returns the exponent of the operator's scale.
    /// </summary>
    public static int Check(SensingOperator<T> a)
    {
        T[] probe = Probes<T>.Uniform(Sizes.Of(a, (long)a.Rows + a.Columns + Trials));
        T[] product = new T[Math.Max(a.Rows, a.Columns)], scratch = new T[Sizes.Of(a, a.ScratchLength)];
        int exponent = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            ReadOnlySpan<T> y = probe.AsSpan(trial, a.Rows), x = probe.AsSpan(trial + a.Rows, a.Columns);
            a.Apply(x, AdjointCheck<T>.Poison(product).AsSpan(0, a.Rows), AdjointCheck<T>.Poison(scratch));
            Side forward = Side.Of(product.AsSpan(0, a.Rows), y, nameof(a));
            a.ApplyAdjoint(y, AdjointCheck<T>.Poison(product).AsSpan(0, a.Columns), AdjointCheck<T>.Poison(scratch));
            Side adjoint = Side.Of(product.AsSpan(0, a.Columns), x, nameof(a));

            exponent = Scaling<T>.Exponent(T.Max(forward.Peak, adjoint.Peak));
            double size = Math.Max(forward.In(exponent).Length, adjoint.In(exponent).Length);
            double mismatch = Math.Abs(forward.In(exponent).Dot - adjoint.In(exponent).Dot);
            if (mismatch > Tolerance * size)
            {
                string found = FormattableString.Invariant($"The operator's adjoint is off by {mismatch / size:G2}");
                throw new ArgumentException($"{found}; ApplyAdjoint must be the transpose of Apply.", nameof(a));
            }
        }

        if (a.HasOrthonormalRows)
        {
            CheckOrthonormal(a, probe.AsSpan(0, a.Rows), probe.AsSpan(a.Rows, a.Columns), product.AsSpan(0, a.Rows), scratch);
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

    /// <summary>One side of the test, in units of its own so that nothing overflows.</summary>
    private readonly record struct Side(T Peak, double Length, double Dot)
    {
        public static Side Of(Span<T> product, ReadOnlySpan<T> other, string name)
        {
            if (!Vectors<T>.IsFinite(product))
            {
                throw new ArgumentException(
                    "The operator's products hold a NaN or an infinity; every entry must be finite, "
                    + "and a product must write its output and its scratch before it reads them.",
                    name);
            }

            T peak = Vectors<T>.MaxAbs(product);
            Scaling<T>.Shift(product, -Scaling<T>.Exponent(peak), product);
            return new(peak, Scaling<T>.Norm(product), Real<T>.ToDouble(Vectors<T>.Dot(other, product)));
        }

        /// <summary>In units of 2ᵉ.</summary>
        public (double Length, double Dot) In(int exponent) =>
            (Math.ScaleB(Length, Scaling<T>.Exponent(Peak) - exponent), Math.ScaleB(Dot, Scaling<T>.Exponent(Peak) - exponent));
    }
}
