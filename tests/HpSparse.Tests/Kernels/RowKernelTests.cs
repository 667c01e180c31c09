using HpSparse.Kernels;
using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Kernels;

public sealed class RowKernelTestsInSingle : RowKernelTests<float>;

public sealed class RowKernelTestsInDouble : RowKernelTests<double>;

/// <summary>Kernels that sweep the rows of a matrix, on blocks surrounded by NaN.</summary>
public abstract class RowKernelTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Fact]
    public void Multiply_takes_each_rows_dot_product() => KernelBench<T>.AtEveryLength(bench =>
    {
        double[][] a = DrawRows(bench);
        double[] x = bench.Draw();
        Span<T> y = bench.Place(bench.Draw(a.Length));

        RowProducts<T>.Multiply(a.ToBlock<T>(bench.Length), bench.Place(x), y);

        Expect.Close<T>(Plain.Multiply(a, x), y, bench.SumTolerance);
    });

    [Fact]
    public void Rows_are_added_in_order_or_by_index() => KernelBench<T>.AtEveryLength(bench =>
    {
        double[][] a = DrawRows(bench);
        double[] weights = bench.Draw(a.Length), expected = bench.Draw();
        int[] picks = [.. Enumerable.Range(0, a.Length).Select(i => i * i % a.Length)];
        Span<T> x = bench.Place(expected);

        RowProducts<T>.AddTransposed(a.ToBlock<T>(bench.Length), Real<T>.From(-0.5), bench.Place(weights), x);
        RowProducts<T>.AddRows(a.ToBlock<T>(bench.Length), picks, Real<T>.From(0.25), bench.Place(weights), x);

        for (int row = 0; row < a.Length; row++)
        {
            Plain.Add(-0.5 * weights[row], a[row], expected);
            Plain.Add(0.25 * weights[row], a[picks[row]], expected);
        }

        Expect.Close<T>(expected, x, 32 * Numbers.Epsilon<T>());
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Project_closes_each_gap_by_its_gain(bool backward) =>
        KernelBench<T>.AtEveryLength(bench => Projects(bench, Math.Min(bench.Length, bench.Length % 13), bench.Length, backward));

    /// <summary>The kernel takes more or fewer rows at a time according to how many fit the cache.</summary>
    [Theory]
    [InlineData(4 << 10)]
    [InlineData(8 << 10)]
    [InlineData(16 << 10)]
    public void Project_takes_long_rows_too(int rowBytes)
    {
        for (int rows = 0; rows < 14; rows++)
        {
            using var bench = new KernelBench<T>();
            Projects(bench, rows, rowBytes / (typeof(T) == typeof(float) ? 4 : 8), backward: rows % 3 == 0);
        }
    }

    private static double[][] DrawRows(KernelBench<T> bench) => [.. Enumerable.Range(0, bench.Length % 11).Select(_ => bench.Draw())];

    private static void Projects(KernelBench<T> bench, int rows, int columns, bool backward)
    {
        double[][] q = Plain.Build(
            rows, columns, (row, column) => Math.Sqrt(2.0 / columns) * Math.Cos(Math.PI * (row + 0.5) * (column + 0.5) / columns));
        double[] b = bench.Draw(rows), gain = bench.Draw(rows), expected = bench.Draw(columns), gaps = Plain.Residual(q, expected, b);
        Span<T> s = bench.Place(expected), gap = bench.Place([.. b.Select(_ => double.NaN)]);

        RowProjection<T>.Project(q.ToBlock<T>(columns), bench.Place(b), bench.Place(gain), gap, s, backward);

        for (int row = 0; row < rows; row++)
        {
            Plain.Add(gain[row] * gaps[row], q[row], expected);
        }

        Expect.Close<T>(gaps, gap, 100 * Numbers.Epsilon<T>());
        Expect.Close<T>(expected, s, 100 * Numbers.Epsilon<T>());
    }
}
