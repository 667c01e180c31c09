using HpSparse.Solvers.Auto;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Posterior;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

/// <summary>What a solve that is cut short leaves. A cancellation stands in for the clock.</summary>
public sealed class DeadlineTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_loop_knows_its_error_at_every_step(bool isBlur)
    {
        Problem<double> problem = isBlur
            ? new(Planted.Blur(100, 100, 2), Structured.Spaced(100, 5, seed: 1), noise: 0.003)
            : new(Planted.Gaussian(100, 300), 12, noise: 0.003);
        SparseSolver<double> solver = problem.Prepare(new AutoOptions());

        Assert.All([1, 2, 4, 8], steps =>
        {
            using var source = new CancellationTokenSource();
            int taken = 0;
            SolveControl<double> control = new() { CancellationToken = source.Token, Observer = _ => CancelAt(++taken == steps, source) };

            Answer answer = solver.Run(problem.Y, control);

            Assert.InRange(answer.Result.EstimatedError / answer.Error(problem.Signal) ?? 0, 0.5, 2.5);
        });
    }

    [Fact]
    public void A_walk_that_has_barely_begun_does_not_replace_the_loop()
    {
        var problem = new Problem<double>(Structured.Chain(60, 120), 5, noise: 0.01);
        var plan = AutoPlan<double>.Of(problem.A.ToDense<double>(), new AutoOptions());
        AutoRecovery<double> slot = plan.CreateSlots(alone: true)();
        var posterior = new PosteriorEstimator<double>(plan, new WorkingSet<double>(plan.Sampler!), Refitter<double>.For(plan.Design, 50));
        var late = new Limits(TimeSpan.Zero, default);

        bool IsNoGuideAfter(Limits limits)
        {
            slot.Begin(0, problem.Y, problem.Signal.Times(1), new() { WarmStart = true }, limits);
            posterior.Load(slot);
            Assert.True(posterior.TrySample(slot, problem.Signal));
            return posterior.IsNoGuide(late);
        }

        Assert.Equal((true, false), (IsNoGuideAfter(late), IsNoGuideAfter(default)));
    }

    [Fact]
    public void Starting_again_on_better_rows_does_not_lose_the_answer_so_far()
    {
        int products = 0, last = int.MaxValue;
        CancellationTokenSource? source = null;
        var a = new UserOperator<double>(SensingOperator.Dct<double>(60, 64, seed: 1))
        {
            ClaimsOrthonormalRows = true,
            AfterAdjoint = _ => CancelAt(++products == last, source),
        };
        var solver = new AutoSolver<double>(a);
        double[] s = Planted.Signal(64, 2);
        var y = new Damaged<double>(a.Measure(s), noise: 1e-6, Harm.Wild, seed: 2, wildness: 5e-4);
        products = 0;
        y.Solve(solver);
        double best = 1;

        Assert.All(Enumerable.Range(1, products), product =>
        {
            using (source = new CancellationTokenSource())
            {
                (products, last) = (0, product);
                double error = solver.Run(y.Y, y.Control with { CancellationToken = source.Token }).Error(s);

                Assert.InRange(error, 0, 3 * best);
                best = Math.Min(best, error);
            }
        });
    }

    private static void CancelAt(bool isDue, CancellationTokenSource? source)
    {
        if (isDue)
        {
            source?.Cancel();
        }
    }
}
