using CommunityToolkit.HighPerformance;

namespace HpSparse.Tests.Support;

/// <summary>Seeded complex data, and its forms for the library and for the reference.</summary>
internal static class Complexes
{
    public static Complex[] Draw(int length, int seed = 1) => new Random(seed).Gaussians(2 * length).Joined();

    public static Complex[][] Gaussian(int rows, int columns, int seed = 1) =>
        [.. Draw(rows * columns, seed).Select(entry => entry / Math.Sqrt(2 * rows)).Chunk(columns)];

    /// <summary>As <see cref="Planted.Signal"/>, with random phases.</summary>
    public static Complex[] Signal(int length, int sparsity, int seed = 1) =>
        [.. Planted.Signal(length, sparsity, seed).Zip(Draw(length, 500 + seed), (size, turn) => size * turn / turn.Magnitude)];

    public static double[] Pairs(this IEnumerable<Complex> values) => [.. values.SelectMany(z => new[] { z.Real, z.Imaginary })];

    public static Complex[] Joined(this double[] pairs) => [.. pairs.Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];

    public static DenseMatrix<T> ToDense<T>(this Complex[][] a)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        ComplexOperator.Dense(new ReadOnlySpan2D<T>(a.SelectMany(row => row).Pairs().To<T>(), a.Length, 2 * a[0].Length));
}
