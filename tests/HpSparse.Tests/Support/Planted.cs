using HpSparse.Reference;

namespace HpSparse.Tests.Support;

/// <summary>Seeded matrices and signals, held as the reference takes them.</summary>
internal static class Planted
{
    /// <summary>Entries of variance 1/M.</summary>
    public static double[][] Gaussian(int rows, int columns, int seed = 1)
    {
        var random = new Random(seed);
        return Plain.Build(rows, columns, (_, _) => random.Gaussian() / Math.Sqrt(rows));
    }

    /// <summary>Singular values that fall geometrically from 1 to 1/<paramref name="condition"/>.</summary>
    public static double[][] Conditioned(int rows, int columns, double condition, int seed = 1)
    {
        var svd = new SingularValues(Gaussian(rows, columns, seed));
        double[] values = [.. svd.Values.Select((_, k) => Math.Pow(condition, -k / (svd.Values.Length - 1.0)))];
        double[][] left = Plain.Build(rows, values.Length, (row, k) => svd.Left[k][row] * values[k]);
        return Times(left, svd.Right);
    }

    public static double[][] OfRank(int rows, int columns, int rank, int seed = 1) =>
        Times(Gaussian(rows, rank, seed), Gaussian(rank, columns, seed + 1));

    /// <summary>A Gaussian blur, sampled evenly: neighbouring columns are nearly the same.</summary>
    public static double[][] Blur(int rows, int columns, double width) =>
        Plain.Build(rows, columns, (row, column) => Math.Exp(-Math.Pow((column - ((row + 0.5) * columns / rows)) / width, 2) / 2));

    public static double[][] Times(double[][] left, double[][] right)
    {
        double[][] columns = Plain.Transpose(right);
        return Array.ConvertAll(left, row => Plain.Multiply(columns, row));
    }

    /// <summary>The matrix with each entry multiplied by a function of its row and column.</summary>
    public static double[][] Scaled(this double[][] a, Func<int, int, double> factor) =>
        Plain.Build(a.Length, a[0].Length, (row, column) => a[row][column] * factor(row, column));

    /// <summary>A signal of unit length, none of whose entries is close to zero without being so.</summary>
    public static double[] Signal(int length, int sparsity, int seed = 1)
    {
        var random = new Random(1000 + seed);
        var s = new double[length];
        for (int i = 0; i < sparsity; i++)
        {
            double value = random.Gaussian();
            s[i] = value + Math.CopySign(0.3, value);
        }

        random.Shuffle(s);
        return s.Times(1 / Plain.Norm(s));
    }

    public static double[] Times(this double[] values, double factor) => Array.ConvertAll(values, value => value * factor);

    public static double[] Rounded<T>(this double[] values)
        where T : INumberBase<T> => values.To<T>().ToDoubles();

    public static double[][] Rounded<T>(this double[][] a)
        where T : INumberBase<T> => Array.ConvertAll(a, Rounded<T>);

    public static SparseMatrix<T> ToSparse<T>(this double[][] a)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (int Row, int Column)[] places =
            [.. a.SelectMany((values, row) => values.Index().Where(x => x.Item != 0).Select(x => (row, x.Index)))];
        double[] entries = [.. places.Select(at => a[at.Row][at.Column])];
        return new(a.Length, a[0].Length, [.. places.Select(at => at.Row)], [.. places.Select(at => at.Column)], entries.To<T>());
    }

    public static DenseMatrix<T> ToDense<T>(this double[][] a)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new(new CommunityToolkit.HighPerformance.ReadOnlySpan2D<T>(a.SelectMany(row => row).ToArray().To<T>(), a.Length, a[0].Length));
}
