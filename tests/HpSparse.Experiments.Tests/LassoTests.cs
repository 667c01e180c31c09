namespace HpSparse.Experiments.Tests;

/// <summary>The four rivals that minimise ½‖y − As‖² + λ‖s‖₁.</summary>
public class LassoTests
{
    private const double Tight = 1e-7;

    private static readonly string[] Names = ["l1_ls", "SpaRSA", "GPSR-BB", "FPC_AS"];

    public static TheoryData<string> Each => [.. Names];

    [Theory]
    [MemberData(nameof(Each))]
    public void Each_meets_the_optimality_conditions(string name)
    {
        var draw = new Draw(Setting.Noisy);
        foreach (double lambda in new[] { 0.1, 0.01, 0.003 })
        {
            double[] s = Minimize(name, draw, lambda), correlations = draw.Correlations(s);
            Assert.All(correlations, correlation => Assert.InRange(correlation / lambda, -1.0001, 1.0001));

            // An interior point has no true zeros.
            int[] support = [.. Enumerable.Range(0, s.Length).Where(i => Math.Abs(s[i]) > 1e-5)];
            Assert.InRange(support.Length, 10, draw.A.Rows);
            Assert.All(support, i => Assert.InRange(Math.Sign(s[i]) * correlations[i] / lambda, 0.9999, 1.0001));
        }
    }

    [Theory]
    [InlineData(200, 30, 0.003)]
    [InlineData(77, 8, 0.01)]
    public void The_four_agree(int rows, int sparsity, double lambda)
    {
        var draw = new Draw(Setting.Noisy with { Rows = rows, Sparsity = sparsity }, seed: 1);
        double[][] answers = Array.ConvertAll(Names, name => Minimize(name, draw, lambda));
        Assert.InRange(Draw.Norm(answers[0]), 0.8, 1.1);
        Assert.All(answers[1..], answer => Assert.InRange(Draw.Distance(answers[0], answer), 0, 1e-5));
    }

    [Theory]
    [MemberData(nameof(Each))]
    public void A_lambda_above_every_correlation_gives_zero(string name)
    {
        var draw = new Draw(Setting.Noisy);
        double lambda = 1.01 * draw.Correlations(new double[Setting.Columns]).Max(Math.Abs);
        Assert.InRange(Draw.Norm(Minimize(name, draw, lambda)), 0, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Each))]
    public void The_experiments_stop_each_close_to_the_minimiser(string name)
    {
        var draw = new Draw(Setting.Noisy, seed: 2);
        double best = draw.Problem.Deviation(Minimize("l1_ls", draw, draw.Problem.Noise));
        Assert.InRange(draw.Problem.Deviation(draw.Solve(name)) / best, 0.95, 1.05);
    }

    private static double[] Minimize(string name, Draw draw, double lambda)
    {
        ILasso solver = name switch
        {
            "l1_ls" => new L1Ls(draw.A),
            "SpaRSA" => new Sparsa(draw.A),
            "GPSR-BB" => new GpsrBb(draw.A),
            _ => new FpcAs(draw.A),
        };
        var s = new double[Setting.Columns];
        solver.Solve(draw.Y, lambda, Tight, s);
        return s;
    }
}
