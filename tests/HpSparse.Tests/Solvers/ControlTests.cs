using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class ControlTestsInSingle : ControlTests<float>;

public sealed class ControlTestsInDouble : ControlTests<double>;

/// <summary>Statuses, limits, warm starts and observers.</summary>
public abstract class ControlTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly Problem<T> Easy = Problem<T>.Easy();

    [Fact]
    public void A_result_that_nothing_filled_in_is_no_success() => Assert.False(default(SolveResult).IsSolved);

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void The_iteration_limit_keeps_the_last_estimate(Method method)
    {
        List<double[]> iterates = Easy.Prepare(method.Defaults()).Iterates(Easy.Y);

        Answer answer = Easy.Solve(method.Defaults() with { MaxIterations = 3 });

        Assert.Equal((SolveStatus.IterationLimit, 3), (answer.Status, answer.Result.Iterations));
        Expect.Close<double>(iterates[2], answer.Estimate, 10 * Numbers.Epsilon<T>());
        SolveResult none = Easy.Solve(method.Defaults() with { MaxIterations = 0 }).Result;
        Assert.Equal((SolveStatus.IterationLimit, 0), (none.Status, none.Iterations));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_limit_that_has_passed_takes_no_step(Method method)
    {
        SparseSolver<T> solver = Easy.Prepare(method.Refitting());
        (SolveControl<T> Control, SolveStatus Status)[] limits =
        [
            (new() { TimeLimit = TimeSpan.Zero }, SolveStatus.TimeLimit),
            (new() { CancellationToken = new CancellationToken(canceled: true) }, SolveStatus.Cancelled),
        ];
        foreach ((SolveControl<T> control, SolveStatus status) in limits)
        {
            SolveResult nothing = new() { Status = status, RelativeResidual = 1, EstimatedError = 1 };
            Assert.Equal(new Answer(nothing, new double[101]), solver.Run(Easy.Y, control));

            // The caller's estimate is the last one there is.
            Answer warm = solver.Run(Easy.Y, control, start: Easy.Signal);
            Assert.Equal((status, 0), (warm.Status, warm.Result.Iterations));
            Expect.Close<double>(Easy.Signal, warm.Estimate, 100 * Numbers.Epsilon<T>());
        }
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_limit_that_is_far_off_changes_nothing(Method method)
    {
        SparseSolver<T> solver = Easy.Prepare(method.Defaults());

        Assert.All(
            [TimeSpan.MaxValue, Timeout.InfiniteTimeSpan],
            limit => Assert.Equal(solver.Run(Easy.Y), solver.Run(Easy.Y, new() { TimeLimit = limit })));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Cancelling_ends_a_running_solve_with_its_estimate(Method method)
    {
        using var source = new CancellationTokenSource();

        Answer answer = Easy.Solve(method.Refitting(), new() { CancellationToken = source.Token, Observer = _ => source.Cancel() });

        Assert.Equal(SolveStatus.Cancelled, answer.Status);
        Assert.InRange(answer.Result.Iterations, 1, 16);
        Assert.InRange(answer.Result.RelativeResidual, 0, 0.99);
    }

    [Theory]
    [MemberData(nameof(Methods.OfThePaper), MemberType = typeof(Methods))]
    public void The_time_limit_ends_a_solve_that_nothing_else_would(Method method)
    {
        SolverOptions endless = (AttractionOptions)method.Defaults() with { Tolerance = 0, MaxIterations = int.MaxValue };

        Assert.Equal(SolveStatus.TimeLimit, Easy.Solve(endless, new() { TimeLimit = TimeSpan.FromMilliseconds(5) }).Status);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void The_observer_sees_each_iteration_and_changes_nothing(Method method)
    {
        var problem = Problem<T>.Easy(noise: 1e-3);
        SparseSolver<T> solver = problem.Prepare(method.Defaults());
        List<int> seen = [];

        Answer answer = solver.Run(problem.Y, new() { Observer = Observe });

        Assert.Equal(solver.Run(problem.Y), answer);
        Assert.Equal(Enumerable.Range(1, answer.Result.Iterations), seen);

        void Observe(IterationInfo<T> info)
        {
            info.CopyEstimateTo(new T[101]);
            seen.Add(info.Iteration);
            Assert.True(info.Problem == 0 && info.RelativeStep is >= 0 and < 10);
        }
    }

    [Fact]
    public void Zap_gains_from_a_start_near_the_answer_and_is_not_fooled_by_one_that_merely_fits()
    {
        var problem = new Problem<T>(Planted.Gaussian(100, 400), 15);
        SparseSolver<T> solver = problem.Prepare(new ZapOptions());
        double[] near = [.. problem.Signal];
        near[Array.IndexOf(near, 0)] = 0.002;
        double[] shortest = problem.Prepare(new ZapOptions { MaxIterations = 0 }).Run(problem.Y).Estimate;

        Answer cold = solver.Run(problem.Y), warm = solver.Run(problem.Y, start: near);

        warm.IsNear(problem.Signal, 1e-4);
        Assert.InRange(warm.Result.Iterations, 1, cold.Result.Iterations / 2);
        solver.Run(problem.Y, start: shortest).IsNear(problem.Signal, 1e-4);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_warm_start_at_the_answer_stays_there_and_takes_no_longer(Method method)
    {
        SparseSolver<T> solver = Easy.Prepare(method.Defaults());

        Answer warm = solver.Run(Easy.Y, start: Easy.Signal);

        warm.IsNear(Easy.Signal, 1e-3);
        Assert.InRange(warm.Result.Iterations, 0, solver.Run(Easy.Y).Result.Iterations);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_misleading_start_does_not_become_the_answer(Method method)
    {
        SparseSolver<T> solver = Easy.Prepare(method.Defaults());
        double[] shortest = Plain.Multiply(new SingularValues(Easy.A).PseudoInverse(), Easy.Y), other = Planted.Signal(101, 5, seed: 9);
        double[] dense = new Random(1).Gaussians(101);
        double[][] starts = [shortest, new double[101], other, other.Times(-3), other.Times(
            1e3), dense, dense.Times(1e4), dense.Times(1e30), dense.Times(1e-30)];

        Assert.All(starts, start => solver.Run(Easy.Y, start: start).IsNear(Easy.Signal, 1e-3));
    }

    [Theory]
    [InlineData(Method.Lms, 1.2)]
    [InlineData(Method.Lms, 1e6)]
    [InlineData(Method.Nlms, 2.5)]
    [InlineData(Method.EfwLms, 1.2)]
    public void A_step_that_is_too_large_diverges_soon(Method method, double mu)
    {
        SolveResult result = Easy.Solve((LmsFamilyOptions)method.Refitting() with { Mu = mu }).Result;

        Assert.Equal(SolveStatus.Diverged, result.Status);
        Assert.InRange(result.Iterations, 1, 20 * 43);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void No_iterate_holds_a_subnormal_number(Method method)
    {
        // Zero columns get no correction, so under the attraction alone a start there could decay for ever.
        var problem = new Problem<T>(Easy.A.Scaled((_, column) => column % 3 == 0 && Easy.Signal[column] == 0 ? 0 : 1), Easy.Signal);
        SolverOptions options = method.Defaults() is AttractionOptions paper
            ? paper with { Tolerance = 0, MaxIterations = method is Method.Zap ? 4000 : 100_000 }
            : method.Defaults();
        var s = new T[101];
        int subnormals = 0;

        problem.Prepare(options).Run(problem.Y, new() { Observer = Count }, start: new Random(1).Gaussians(101, 0.01));

        Assert.Equal(0, subnormals);

        void Count(IterationInfo<T> info)
        {
            if (info.Iteration < 200 || info.Iteration % 17 == 0)
            {
                info.CopyEstimateTo(s);
                subnormals += s.Count(T.IsSubnormal);
            }
        }
    }
}
