using HpSparse.Reference;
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
    [InlineData(0)]
    [InlineData(1.5)]
    [InlineData(4)]
    public void The_loop_knows_its_error_at_every_step(double blur)
    {
        Problem<double> problem = blur > 0
            ? new(Planted.Blur(100, 200, blur), Structured.Spaced(200, 10, seed: 1), noise: 0.001)
            : new(Planted.Gaussian(100, 300), 12, noise: 0.003);
        SparseSolver<double> solver = problem.Prepare(new AutoOptions());

        Assert.All([1, 2, 4, 8], steps =>
        {
            Answer answer = CancelledAfter(steps, solver, problem.Y);

            Assert.InRange(answer.Result.EstimatedError / answer.Error(problem.Signal) ?? 0, 0.5, 2.5);
        });
    }

    [Fact]
    public void A_loop_that_overshoots_leaves_its_best_step()
    {
        // Columns that coincide get the projection's whole over-relaxation, until the damping has caught up with them.
        double[][] easy = Planted.Gaussian(100, 400), a = Plain.Build(100, 400, (row, column) => easy[row][Math.Max(4, column)]);
        double[] signal = [.. Planted.Signal(400, 8).Select((value, column) => column <= 4 ? 0.3 : value)];
        var problem = new Problem<double>(a, signal, noise: 0.001);
        SparseSolver<double> solver = problem.Prepare(new AutoOptions());

        double[] errors = [.. Enumerable.Range(1, 10).Select(steps => CancelledAfter(steps, solver, problem.Y).Error(signal))];

        Assert.All(errors, (error, i) => Assert.InRange(error, 0, 2 * errors[..(i + 1)].Min()));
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

    private static Answer CancelledAfter(int steps, SparseSolver<double> solver, double[] y)
    {
        using var source = new CancellationTokenSource();
        return solver.Run(y, new() { CancellationToken = source.Token, Observer = info => CancelAt(info.Iteration == steps, source) });
    }

    private static void CancelAt(bool isDue, CancellationTokenSource? source)
    {
        if (isDue)
        {
            source?.Cancel();
        }
    }
}
