using HpSparse.Kernels;

namespace HpSparse.Solvers;

/// <summary>What set-up can learn of a matrix-free operator from its products with random signs.</summary>
internal static class Probes<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Rounds = 64;

    /// <summary>Fills a vector with ±1, the same for the same seed.</summary>
    public static T[] Signs(int length, int seed)
    {
        var random = new Random(seed);
        var signs = new T[length];
        for (int i = 0; i < length; i++)
        {
            signs[i] = random.Next(2) == 0 ? T.One : -T.One;
        }

        return signs;
    }

    /// <summary>A vector with entries from −2 to 2, which no structured matrix is orthogonal to.</summary>
    public static T[] Uniform(int length)
    {
        var random = new Random(length);
        return [.. Enumerable.Range(0, length).Select(_ => Real<T>.From((4 * random.NextDouble()) - 2))];
    }

    /// <summary>Refuses an operator that would make a solver go wrong unnoticed, and returns the exponent of its scale.</summary>
    public static int Check(SensingOperator<T> a)
    {
        T[] y = Signs(a.Rows, 0), x = new T[a.Columns], scratch = new T[a.ScratchLength];
        a.ApplyAdjoint(y, x, scratch);
        var image = new T[a.Rows];
        bool finite = Vectors<T>.IsFinite(x);
        int exponent = finite ? Scaling<T>.Normalize(x, x) : 0;
        a.Apply(x, image, scratch);
        if (!finite || !Vectors<T>.IsFinite(image))
        {
            throw new ArgumentException("The operator's products hold a NaN or an infinity; every entry must be finite.", nameof(a));
        }

        // With x = Aᵀy, both y·Ax and x·x are ‖Aᵀy‖², and a wrong adjoint cannot hide in a small random inner product.
        double tolerance = Math.Pow(Real<T>.Epsilon, 0.4);
        double energy = Math.Pow(Scaling<T>.Norm(x), 2);
        Scaling<T>.Shift(image, -exponent, image);
        double mismatch = Math.Abs(Real<T>.ToDouble(Vectors<T>.Dot(y, image)) - energy);
        if (mismatch > tolerance * energy || (energy == 0 && a.HasOrthonormalRows))
        {
            throw new ArgumentException(
                FormattableString.Invariant($"The operator's adjoint is off by {mismatch / Math.Max(energy, 1):G2}; ApplyAdjoint must be the transpose of Apply."), nameof(a));
        }

        if (a.HasOrthonormalRows)
        {
            Scaling<T>.Shift(image, 2 * exponent, image);
            Vectors<T>.Axpy(-T.One, y, image);
            double error = Scaling<T>.Norm(image) / Math.Sqrt(a.Rows);
            if (!(error <= tolerance))
            {
                throw new ArgumentException(
                    FormattableString.Invariant($"The operator claims orthonormal rows, but AAᵀ differs from I by {error:G2}; HasOrthonormalRows must be false."), nameof(a));
            }
        }

        return exponent;
    }

    /// <summary>The length of each column, to about 10%.</summary>
    public static double[] ColumnNorms(SensingOperator<T> a) => a.ColumnNorms() ?? RootMeanSquares(a, adjoint: true);

    /// <summary>The length of each row, to about 10%. Equal rows get equal lengths.</summary>
    public static double[] RowNorms(SensingOperator<T> a) => RootMeanSquares(a, adjoint: false);

    private static double[] RootMeanSquares(SensingOperator<T> a, bool adjoint)
    {
        T[] product = new T[adjoint ? a.Columns : a.Rows], scratch = new T[a.ScratchLength];
        var sums = new double[product.Length];
        for (int round = 0; round < Rounds; round++)
        {
            if (adjoint)
            {
                a.ApplyAdjoint(Signs(a.Rows, round), product, scratch);
            }
            else
            {
                a.Apply(Signs(a.Columns, round), product, scratch);
            }

            for (int i = 0; i < sums.Length; i++)
            {
                double value = Real<T>.ToDouble(product[i]);
                sums[i] += value * value;
            }
        }

        return Array.ConvertAll(sums, sum => Math.Sqrt(sum / Rounds));
    }
}
