using HpSparse.Tests.Support;

namespace HpSparse.Tests.Operators;

public sealed class AdjointErrorTests
{
    private delegate void Fault(Span<double> x, Span<double> scratch);

    [Theory]
    [InlineData(1.0)]
    [InlineData(1e200)]
    [InlineData(1e-200)]
    [InlineData(0.0)]
    public void A_true_adjoint_scores_rounding_in_any_units(double unit) =>
        Expect.Close(0, new Differences(100_000, unit).AdjointError(), 1e-14);

    [Theory]
    [InlineData(10, 1.0)]
    [InlineData(100_000, 1.0)]
    [InlineData(10, 1e200)]
    [InlineData(10, 1e-200)]
    public void A_missing_adjoint_scores_about_one_at_any_size(int length, double unit) =>
        Assert.InRange(new Differences(length, unit, (x, _) => x.Clear()).AdjointError(), 0.3, 3);

    [Fact]
    public void One_wrong_edge_shows() => Assert.InRange(new Differences(10_000, 1, (x, _) => x[^1] = 0).AdjointError(), 1e-3, 1e-1);

    [Fact]
    public void NaN_and_stale_scratch_score_infinity()
    {
        Assert.Equal(double.PositiveInfinity, new Differences(10, 1, (x, _) => x[3] = double.NaN).AdjointError());
        Assert.Equal(double.PositiveInfinity, new Differences(10, 1, (x, scratch) => x[3] += scratch[0]).AdjointError());
    }

    [Fact]
    public void The_seed_chooses_the_vectors()
    {
        var wrong = new Differences(10, 1, (x, _) => x[0] = 0);
        Assert.Equal(wrong.AdjointError(1), wrong.AdjointError(1));
        Assert.NotEqual(wrong.AdjointError(1), wrong.AdjointError(2));
    }

    [Fact]
    public void A_users_operator_composes_with_a_basis() =>
        Expect.Close(0, new Differences(64, 1).Compose(Basis.Haar<double>(64)).AdjointError(), 1e-14);

    private sealed class Differences(int length, double unit, Fault? fault = null) : SensingOperator<double>(length - 1, length)
    {
        public override int ScratchLength => 1;

        protected override void ApplyCore(ReadOnlySpan<double> x, Span<double> y, Span<double> scratch)
        {
            for (int i = 0; i < Rows; i++)
            {
                y[i] = unit * (x[i + 1] - x[i]);
            }
        }

        protected override void ApplyAdjointCore(ReadOnlySpan<double> y, Span<double> x, Span<double> scratch)
        {
            x.Clear();
            for (int i = 0; i < Rows; i++)
            {
                x[i + 1] += unit * y[i];
                x[i] -= unit * y[i];
            }

            fault?.Invoke(x, scratch);
        }
    }
}
