using HpSparse.Kernels;

namespace HpSparse.Solvers.Engine;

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
        var values = new T[length];
        for (int i = 0; i < length; i++)
        {
            values[i] = Real<T>.From((4 * random.NextDouble()) - 2);
        }

        return values;
    }

    /// <summary>The length of each column, to about 10% at worst.</summary>
    public static double[] ColumnNorms(SensingOperator<T> a) => a.ColumnNorms() ?? RootMeanSquares(a, adjoint: true, Rounds, Signs);

    /// <summary>
    /// As <see cref="ColumnNorms"/>, but the columns of orthonormal rows are taken to be equally long, unless they are empty.
    /// </summary>
    public static double[] RoughColumnNorms(SensingOperator<T> a)
    {
        if (!a.HasOrthonormalRows)
        {
            return ColumnNorms(a);
        }

        // An empty column gives only rounding in every round. Another does so once in a while, but not three times running.
        double[] sizes = RootMeanSquares(a, adjoint: true, rounds: 3, (length, round) => Uniform(length + round)[round..]);
        double rounding = 16 * Real<T>.Epsilon * sizes.Max();
        double common = Math.Sqrt((double)a.Rows / sizes.Count(size => size > rounding));
        return Array.ConvertAll(sizes, size => size > rounding ? common : 0);
    }

    /// <summary>The length of each column, from a product of its own unless the operator knows it.</summary>
    public static double[] ExactColumnNorms(SensingOperator<T> a)
    {
        T[] unit = new T[a.Columns], column = new T[a.Rows], scratch = new T[a.ScratchLength];
        return a.ColumnNorms() ?? [.. Enumerable.Range(0, a.Columns).Select(Length)];

        double Length(int index)
        {
            unit[index] = T.One;
            a.Apply(unit, column, scratch);
            unit[index] = T.Zero;
            return Scaling<T>.Norm(column);
        }
    }

    /// <summary>The length of each row, to about 10% at worst. Equal rows get equal lengths.</summary>
    public static double[] RowNorms(SensingOperator<T> a) => a.RowNorms() ?? RootMeanSquares(a, adjoint: false, Rounds, Signs);

    /// <summary>The length of each row, to about 25% where the operator does not know it.</summary>
    public static double[] RoughRowNorms(SensingOperator<T> a) => a.RowNorms() ?? RootMeanSquares(a, adjoint: false, Rounds / 4, Signs);

    private static double[] RootMeanSquares(SensingOperator<T> a, bool adjoint, int rounds, Func<int, int, T[]> probe)
    {
        T[] product = new T[adjoint ? a.Columns : a.Rows], scratch = new T[a.ScratchLength];
        var sums = new double[product.Length];
        for (int round = 0; round < rounds; round++)
        {
            if (adjoint)
            {
                a.ApplyAdjoint(probe(a.Rows, round), product, scratch);
            }
            else
            {
                a.Apply(probe(a.Columns, round), product, scratch);
            }

            for (int i = 0; i < sums.Length; i++)
            {
                double value = Real<T>.ToDouble(product[i]);
                sums[i] += value * value;
            }
        }

        return Array.ConvertAll(sums, sum => Math.Sqrt(sum / rounds));
    }
}
