namespace HpSparse.Experiments.Tests;

public class RivalTests
{
    public static TheoryData<string> Each => [.. Methods.Rivals.Select(method => method.Name)];

    [Theory]
    [MemberData(nameof(Each))]
    public void Each_recovers_an_easy_signal(string name)
    {
        var draw = new Draw(new Setting(Sparsity: 25));
        Assert.InRange(draw.Problem.Deviation(draw.Solve(name)), 0, Score.Recovered / 10);
    }

    [Theory]
    [MemberData(nameof(Each))]
    public void No_answer_depends_on_the_problem_before(string name)
    {
        var draw = new Draw(Setting.Noisy);
        Estimator solve = Methods.Rivals.Single(method => method.Name == name).Prepare(draw.A);
        var s = new double[Setting.Columns];
        solve(Setting.Noisy.DrawProblem(draw.A, trial: 1), s);
        solve(draw.Problem, s);
        Assert.InRange(Draw.Distance(draw.Solve(name), s), 0, 1e-9);
    }

    /// <summary>The phase transition of l1 minimisation at M/N = 0.2 lies at K/M = 0.243.</summary>
    [Fact]
    public void BP_recovers_half_of_the_signals_near_K_49()
    {
        int[] sparsities = [44, 54];
        (double, double)[] curve = Array.ConvertAll(
            sparsities, sparsity => ((double)sparsity, Trials.Run(
                new Setting(Sparsity: sparsity), [Methods.BasisPursuit], trials: 40)[0].ShareWithin(Score.Recovered)));
        Assert.InRange(Sweep.Halfway(curve) ?? 0, 47, 51);
    }

    /// <summary>Weak duality: any w with ‖Aᵀw‖∞ ≤ 1 bounds the least ‖s‖₁ from below by yᵀw. A lasso's residual supplies one.</summary>
    [Fact]
    public void BP_finds_the_least_l1_norm_where_that_is_not_the_signal()
    {
        var draw = new Draw(new Setting(Sparsity: 80));
        double[] s = draw.Solve("BP"), lasso = new double[Setting.Columns];
        new L1Ls(draw.A).Solve(draw.Y, lambda: 1e-5, tolerance: 1e-6, lasso);
        double bound = draw.Residual(lasso).Zip(draw.Y, (w, y) => w * y).Sum() / draw.Correlations(lasso).Max(Math.Abs);

        Assert.InRange(Draw.Norm(draw.Residual(s)), 0, 1e-8);
        Assert.InRange(s.Sum(Math.Abs) / bound, 1 - 1e-8, 1 + 1e-4);
        Assert.InRange(draw.Problem.Deviation(s), Score.Rough, 1);
    }

    [Fact]
    public void IRLS_recovers_a_signal_that_BP_does_not()
    {
        var draw = new Draw(new Setting(Sparsity: 65));
        double[] s = draw.Solve("IRLS");
        Assert.InRange(draw.Problem.Deviation(s), 0, 1e-6);
        Assert.InRange(Draw.Norm(draw.Residual(s)), 0, 1e-6);
        Assert.InRange(draw.Problem.Deviation(draw.Solve("BP")), 1e-3, 1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void OMP_agrees_with_the_library(int seed)
    {
        var draw = new Draw(Setting.Noisy, seed);
        var expected = new double[Setting.Columns];
        new OmpSolver<double>(draw.A, new() { Noise = draw.Problem.Noise }).Solve(draw.Y, expected);
        Assert.InRange(Draw.Distance(expected, draw.Solve("OMP")), 0, 1e-12);
    }
}
