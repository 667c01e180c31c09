using CsCheck;
using HpSparse.Operators;
using HpSparse.Reference;
using HpSparse.Tests.Support;
using HpSparse.Tests.Transforms;

namespace HpSparse.Tests.Operators;

public sealed class SingleOperatorTests : OperatorTests<float>;

public sealed class DoubleOperatorTests : OperatorTests<double>;

public abstract class OperatorTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(7, 7)]
    [InlineData(13, 36)]
    [InlineData(50, 521)]
    [InlineData(99, 1200)]
    public void Dct_matches_its_matrix(int rows, int columns) =>
        Check(SensingOperator.Dct<T>(rows, columns, 5), Scrambled(rows, columns, 5, Naive.CosineRow), orthonormal: true);

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 2)]
    [InlineData(13, 32)]
    [InlineData(99, 4096)]
    public void Hadamard_matches_its_matrix(int rows, int columns) =>
        Check(SensingOperator.Hadamard<T>(rows, columns, 5), Scrambled(rows, columns, 5, Naive.HadamardRow), orthonormal: true);

    [Theory]
    [InlineData(new[] { 10, 0, 4 }, true)]
    [InlineData(new[] { 3, 7, 3, 3 }, false)]
    public void Sampling_matches_its_matrix(int[] positions, bool orthonormal) =>
        Check(SensingOperator.Sampling<T>(11, positions), [.. positions.Select(position => Naive.Unit(11, position))], orthonormal);

    [Fact]
    public void Sampling_keeps_its_own_positions()
    {
        int[] positions = [2];
        SensingOperator<T> sampling = SensingOperator.Sampling<T>(3, positions);
        positions[0] = 0;
        LinearMap<T>.Of(sampling).Matches([[0, 0, 1]]);
    }

    [Fact]
    public void Every_operator_composes_with_a_basis()
    {
        Basis<T> basis = Basis.Db4<T>(64);
        double[][] analysis = [.. Naive.WaveletRows(Naive.Db4, 64)];
        foreach (SensingOperator<T> sensing in EachKind(64))
        {
            SensingOperator<T> composed = sensing.Compose(basis);
            Check(composed, [.. RowsOf(sensing).Select(row => Naive.Vector(64, k => Plain.Dot(row, analysis[k])))],
                sensing.HasOrthonormalRows);
            Assert.Equal([16, 32, 64], composed.Layout.BandEnds);
            Assert.Equal(sensing is DenseMatrix<T>, composed is DenseMatrix<T>);
        }
    }

    [Fact]
    public void Operators_allocate_nothing_and_can_be_shared()
    {
        foreach (SensingOperator<T> sensing in EachKind(1024))
        {
            var map = LinearMap<T>.Of(sensing.Compose(Basis.Db4<T>(32, 32)));
            map.AllocatesNothing();
            map.IsThreadSafe();
        }
    }

    [Fact]
    public void Any_shape_and_seed_gives_orthonormal_rows_and_a_true_adjoint() =>
        Gen.Select(Gen.Int[1, 3000], Gen.Int[1, 3000], Gen.ULong).Check(
            draw =>
            {
                (int first, int second, ulong seed) = draw;
                int columns = Math.Max(first, second);
                SensingOperator<T> a = SensingOperator.Dct<T>(Math.Min(first, second), columns, seed).Compose(Basis.Dct<T>(columns));
                LinearMap<T>.Of(a).HasOrthonormalRows();
                Expect.Close(0, a.AdjointError(seed), LinearMap<T>.Tolerance);
            },
            count: 50);

    private static SensingOperator<T>[] EachKind(int columns) =>
    [
        SensingOperator.Gaussian<T>(21, columns, 1),
        SensingOperator.Dct<T>(21, columns, 1),
        SensingOperator.Hadamard<T>(21, columns, 1),
        SensingOperator.Sampling<T>(columns, [5, 63, 0]),
        SensingOperator.Convolution<T>(columns, [T.One / T.E, -T.One / T.Pi]),
        SensingOperator.Radon<T>((int)Math.Sqrt(columns), [20, 110]),
        new SparseMatrix<T>(2, columns, [0, 1, 1], [9, 63, 2], [T.One, T.E, -T.One]),
    ];

    private static double[][] RowsOf(SensingOperator<T> sensing)
    {
        var entries = sensing.ToMatrix();
        return Naive.Matrix(sensing.Rows, row => entries[row].ToArray().ToDoubles());
    }

    private static double[][] Scrambled(int rows, int columns, ulong seed, Func<int, int, double[]> transformRow)
    {
        var source = new SeededSource(seed);
        double[] signs = Naive.Vector(columns, _ => source.NextWord() >> 63 == 0 ? 1 : -1);
        return [.. source.Choose(rows, columns).Select(k => transformRow(columns, k).Zip(signs, (entry, sign) => entry * sign).ToArray())];
    }

    private static void Check(SensingOperator<T> sensing, double[][] rows, bool orthonormal)
    {
        var map = LinearMap<T>.Of(sensing);
        map.Matches(rows);
        map.Matches(RowsOf(sensing));
        map.IgnoresPlacement();
        Expect.Close(0, sensing.AdjointError(), LinearMap<T>.Tolerance);
        Assert.Equal(orthonormal, sensing.HasOrthonormalRows);
        if (orthonormal)
        {
            map.HasOrthonormalRows();
        }
    }
}
