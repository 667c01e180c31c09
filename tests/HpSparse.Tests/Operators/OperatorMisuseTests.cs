namespace HpSparse.Tests.Operators;

public sealed class OperatorMisuseTests
{
    [Fact]
    public void Impossible_shapes_are_refused_by_name()
    {
        Assert.Throws<ArgumentOutOfRangeException>("rows", () => SensingOperator.Gaussian<double>(0, 4, 1));
        Assert.Throws<ArgumentOutOfRangeException>("columns", () => SensingOperator.Bernoulli<double>(4, -1, 1));
        Assert.Throws<ArgumentOutOfRangeException>("rows", () => SensingOperator.Gaussian<double>(65536, 262144, 1));
        Assert.Throws<ArgumentOutOfRangeException>("rows", () => SensingOperator.Dct<double>(9, 8, 1));
        Assert.Throws<ArgumentOutOfRangeException>("rows", () => SensingOperator.Hadamard<double>(0, 8, 1));
        Assert.Throws<ArgumentOutOfRangeException>("columns", () => SensingOperator.Dct<double>(1, int.MaxValue, 1));
        Assert.Throws<NotSupportedException>(() => SensingOperator.Gaussian<Half>(4, 4, 1));
    }

    [Fact]
    public void Hadamard_names_the_nearest_lengths()
    {
        var error = Assert.Throws<ArgumentOutOfRangeException>("columns", () => SensingOperator.Hadamard<double>(10, 1000, 1));
        Assert.Contains("512 and 1024", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Sampling_names_a_position_outside_the_signal()
    {
        var error = Assert.Throws<ArgumentOutOfRangeException>("positions", () => SensingOperator.Sampling<double>(10, [0, 10]));
        Assert.StartsWith("positions[1] is 10; it must be from 0 to 9.", error.Message, StringComparison.Ordinal);
        Assert.Throws<ArgumentOutOfRangeException>("positions", () => SensingOperator.Sampling<double>(10, [-1]));
        Assert.Throws<ArgumentException>("positions", () => SensingOperator.Sampling<double>(10, []));
        Assert.Throws<ArgumentOutOfRangeException>("length", () => SensingOperator.Sampling<double>(0, [0]));
    }

    [Fact]
    public void A_basis_must_fit()
    {
        SensingOperator<double> sensing = SensingOperator.Dct<double>(8, 64, 1);
        Assert.Throws<ArgumentNullException>("basis", () => sensing.Compose(null!));
        Assert.Throws<ArgumentException>("basis", () => sensing.Compose(Basis.Haar<double>(32)));
    }

    [Fact]
    public void A_dense_matrix_that_overflows_in_a_basis_is_refused()
    {
        var matrix = new DenseMatrix<float>(new[,] { { float.MaxValue, float.MaxValue } });
        Assert.Throws<ArgumentException>("basis", () => matrix.Compose(Basis.Dct<float>(2)));
    }

    [Fact]
    public void A_dense_matrix_must_be_finite_and_not_empty()
    {
        Assert.Throws<ArgumentException>("entries", () => new DenseMatrix<double>(new double[0, 3]));
        var error = Assert.Throws<ArgumentException>("entries", () => new DenseMatrix<double>(new[,] { { 1, 2 }, { 3, double.NaN } }));
        Assert.StartsWith("entries[1, 1] is NaN", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Wrong_spans_are_refused()
    {
        SensingOperator<double> sensing = SensingOperator.Dct<double>(8, 64, 1);
        double[] x = new double[64], y = new double[8];
        Assert.Throws<ArgumentException>("x", () => sensing.Apply(new double[63], y));
        Assert.Throws<ArgumentException>("y", () => sensing.ApplyAdjoint(new double[9], x));
        Assert.Throws<ArgumentException>("y", () => sensing.Apply(x, x.AsSpan(0, 8)));
        Assert.Throws<ArgumentException>("scratch", () => sensing.Apply(x, y, new double[sensing.ScratchLength - 1]));
    }
}
