using System.Runtime.InteropServices;
using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Reference;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Projection;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Kernels;

public sealed class LightProductTestsInSingle : LightProductTests<float>;

public sealed class LightProductTestsInDouble : LightProductTests<double>;

/// <summary>The products that read less than all of a matrix, and the way to and from single precision.</summary>
public abstract class LightProductTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Fact]
    public void Single_precision_is_reached_and_left_exactly() => KernelBench<T>.AtEveryLength(bench =>
    {
        using var memory = new GuardedMemory();
        double[] x = bench.Draw(), y = bench.Draw(), rounded = x.Rounded<float>();
        Span<float> narrow = memory.Place<float>(new float[bench.Length]);
        Span<T> wide = bench.Place(y), sum = bench.Place(y);

        SinglePrecision<T>.Narrow(bench.Place(x), T.Zero, T.One, narrow);
        SinglePrecision<T>.Widen(narrow, wide);
        SinglePrecision<T>.Axpy(T.CreateTruncating(0.5), narrow, sum);

        Expect.Close<T>(rounded, wide, 0);
        Expect.Close<T>([.. y.Zip(rounded, (first, second) => first + (0.5 * second))], sum, 4 * Numbers.Epsilon<T>());
    });

    [Fact]
    public void A_panel_of_pairs_gives_exact_sums() => KernelBench<T>.AtEveryLength(bench =>
    {
        using GuardedMemory first = new(), second = new(), third = new(), fourth = new(), fifth = new(), sixth = new();
        int width = PairProducts.PanelWidth, pairs = 1 + (bench.Length / 4);
        var random = new Random(pairs);
        short[] panel = Draw(2 * pairs * width), x = Draw(2 * pairs), other = Draw(2 * pairs);
        Span<int> placed = MemoryMarshal.Cast<short, int>(first.Place<short>(panel));
        Span<int> xPairs = MemoryMarshal.Cast<short, int>(second.Place<short>(x));
        Span<int> otherPairs = MemoryMarshal.Cast<short, int>(third.Place<short>(other));
        Span<float> scales = fourth.Place<float>([.. Enumerable.Repeat(0.5f, width)]);
        Span<float> products = fifth.Place<float>(new float[width]), otherProducts = sixth.Place<float>(new float[width]);

        PairProducts.Multiply(placed, scales, otherPairs, products);
        Expect.Close<float>(Sums(other), products, 0);
        PairProducts.Multiply(placed, scales, xPairs, products, otherPairs, otherProducts);
        Expect.Close<float>(Sums(x), products, 0);
        Expect.Close<float>(Sums(other), otherProducts, 0);

        double[] Sums(short[] vector) => [.. Enumerable.Range(0, width).Select(
            lane => 0.5 * vector.Select((value, i) => value * panel[(i / 2 * 2 * width) + (2 * lane) + (i % 2)]).Sum())];

        short[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => (short)random.Next(-300, 300))];
    });

    [Theory]
    [InlineData(1, 1)]
    [InlineData(67, 33)]
    [InlineData(300, 2001)]
    public void A_coarse_product_has_four_digits_and_the_same_bits_in_any_order(int rows, int columns)
    {
        using var workers = new WorkerPool(3);
        double[] x = new Random(1).Gaussians(columns, 1e-9);

        // The first row lies along x, which makes the largest sum there can be. One row is empty, and their lengths differ.
        double[][] a = [x.Times(1e9), .. Planted.Gaussian(rows, columns).Scaled((row, _) => row * row).Take(rows - 1)];
        var coarse = new CoarseMatrix<T>(a.ToMatrix<T>());
        T[] y = new T[rows], again = new T[rows], negated = new T[rows];

        coarse.AddProduct(x.To<T>(), y, new T[columns]);
        coarse.AddProducts(
            coarse.Prepare(x.Times(-1).To<T>(), negated, new T[columns]), coarse.Prepare(x.To<T>(), again, new T[columns]),
            backward: true, workers);

        Assert.All(a, (row, i) => Expect.Close(Plain.Dot(row, x), double.CreateTruncating(y[i]), 1e-4 * Plain.Norm(row) * Plain.Norm(x)));
        Assert.Equal(y, again);
        Assert.Equal(y, negated.Select(value => -value));
    }

    [Fact]
    public void Whitened_atoms_are_the_columns_of_their_product()
    {
        double[][] w = Planted.Gaussian(21, 21), a = Planted.Gaussian(21, 50, seed: 2), q = Planted.Times(w, a);
        double[] x = Planted.Signal(50, 2), y = new Random(1).Gaussians(21);
        int[] support = [.. Enumerable.Range(0, 50).Where(column => x[column] != 0)];
        var plain = DenseAtoms<T>.Stored(a.ToMatrix<T>().Transpose());
        var atoms = new WhitenedAtoms<T>(w.ToMatrix<T>(), plain, q.ToMatrix<float>().Transpose(), new(q.ToMatrix<T>().Transpose()));
        T[] scratch = new T[atoms.ScratchLength], atom = new T[21], image = new T[21], products = new T[50];
        double rounding = 50 * Numbers.Epsilon<T>();

        atoms.CopyAtom(7, atom, scratch);
        atoms.Correlate(y.To<T>(), products, scratch);
        atoms.Combine(x.To<T>(), image, scratch);

        Expect.Close<T>([.. q.Select(row => row[7])], atom, 1e-6);
        double[] expected = [.. Enumerable.Range(0, 50).Select(j => Plain.Dot([.. q.Select(row => row[j])], y))];
        Expect.Close<T>(expected, products, rounding);
        atoms.CorrelateRoughly(y.To<T>(), products, scratch);
        Expect.Close<T>(expected, products, 1e-3);
        Expect.Close<T>(Plain.Multiply(q, x), image, rounding);
        atoms.Subtract(support, [.. support.Select(column => T.CreateTruncating(3 * x[column]))], image, scratch);
        Expect.Close<T>(Plain.Multiply(q, x).Times(-2), image, rounding);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.9)]
    public void A_sparse_product_is_the_full_one(double density) => KernelBench<T>.AtEveryLength(bench =>
    {
        int length = 1 + (9 * bench.Length), rows = 1 + (bench.Length % 6);
        double[] x = [.. bench.Draw(length).Zip(bench.Draw(length), (value, draw) => Math.Abs(draw) < 1.5 * density ? value : 0)];
        double[][] a = [.. Enumerable.Range(0, rows).Select(_ => bench.Draw(length))];
        Span<T> placed = bench.Place(x), byColumns = bench.Place(new double[rows]);

        SparseProducts<T>.AddTransposed(a.ToMatrix<T>().Transpose(), T.One, placed, byColumns);

        Expect.Close<T>(Plain.Multiply(a, x), byColumns, 8 * Numbers.Epsilon<T>() * length);
    });
}
