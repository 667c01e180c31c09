using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>
/// Finds the few columns of a matrix that all but repeat another, which a <see cref="ColumnSurvey"/> would miss. Twins have nearly the
/// same product with any vector, so sorting by one such product brings them together.
/// </summary>
internal static class TwinColumns
{
    /// <summary>Twins are at most this far apart, and at most so many places in the order.</summary>
    private const double Distance = 0.03;
    private const int Neighbours = 32;

    /// <summary>Of a complex column, the first part.</summary>
    public static int[] Of<T>(DenseAtoms<T> atoms, int parts)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double[] keys = Products(atoms, parts, seed: 0), checks = Products(atoms, parts, seed: 1);
        int[] order = [.. Enumerable.Range(0, keys.Length)];
        Array.Sort(keys, order);
        HashSet<int> twins = [];
        for (int i = 0; i < keys.Length; i++)
        {
            for (int j = i + 1; j < Math.Min(keys.Length, i + Neighbours) && keys[j] - keys[i] < Distance; j++)
            {
                if (Math.Abs(checks[order[j]] - checks[order[i]]) < Distance && AreTwins(atoms, parts * order[i], parts * order[j], parts))
                {
                    twins.UnionWith([parts * order[i], parts * order[j]]);
                }
            }
        }

        return [.. twins];
    }

    private static double[] Products<T>(DenseAtoms<T> atoms, int parts, int seed)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Span<T> probe = new Buffer<T>(atoms.Rows).Padded;
        var products = new T[atoms.Columns];
        Probes<T>.Uniform(atoms.Rows + seed).AsSpan(seed).CopyTo(probe);
        atoms.Correlate(probe, products, default);
        var sizes = new double[products.Length / parts];
        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = double.Hypot(Real<T>.ToDouble(products[parts * i]), parts == 2 ? Real<T>.ToDouble(products[(2 * i) + 1]) : 0);
        }

        return sizes;
    }

    private static bool AreTwins<T>(DenseAtoms<T> atoms, int first, int second, int parts)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Span<T> products = stackalloc T[parts];
        RowProducts<T>.Multiply(atoms.Transposed.RowRange(second, parts), atoms.Transposed[first], products);
        return Vectors<T>.Energy(products) > 1 - (Distance * Distance);
    }
}
