using CommunityToolkit.HighPerformance;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class BatchTestsInSingle : BatchTests<float>;

public sealed class BatchTestsInDouble : BatchTests<double>;

/// <summary>Many problems in one call.</summary>
public abstract class BatchTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// More than a workspace has lanes, of every difficulty, so that problems end at different times and lanes are refilled.
    /// </summary>
    private static readonly Problem<T>[] Problems =
        [.. Enumerable.Range(0, 71).Select(
            seed => new Problem<T>(Problem<T>.Easy().A, seed % 10 == 9 ? 35 : 1 + (seed % 5), seed % 3 == 2 ? 0.003 : 0, seed))];

    private static readonly double[][] Ys = Array.ConvertAll(Problems, problem => problem.Y);

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_batch_agrees_with_single_solves(Method method)
    {
        SparseSolver<T> solver = Problems[0].Prepare(method.Defaults() with { MaxIterations = 4 });

        Assert.All(solver.RunBatch(Ys), (answer, i) =>
        {
            Answer single = solver.Run(Ys[i]);
            Assert.Equal((single.Status, single.Result.Iterations), (answer.Status, answer.Result.Iterations));
            Expect.Close<double>(single.Estimate, answer.Estimate, 500 * Numbers.Epsilon<T>());
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void On_a_wide_matrix_the_default_solver_takes_two_at_a_time_and_keeps_their_bits(bool allowsOutliers)
    {
        SparseSolver<T> solver = Problems[0].Prepare(new AutoOptions());
        var control = new SolveControl<T> { AllowOutliers = allowsOutliers };
        List<int> order = [];

        Answer[] answers = solver.RunBatch(Ys, control with { Observer = info => order.Add(info.Problem) });

        Assert.Equal([0, 1, 0, 1], order[..4]);
        Assert.Equal(Ys.Select(y => solver.Run(y, control)), answers);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Each_problem_has_its_own_status_and_a_bad_one_spoils_no_other(Method method)
    {
        SparseSolver<T> solver = Problems[0].Prepare(method.Refitting());
        double[] poisoned = [.. Ys[1][..42], double.NaN];

        Answer[] answers = solver.RunBatch([Ys[0], poisoned, new double[43], Ys[2], Ys[3].Times(Math.ScaleB(1, 90))]);

        SolveStatus[] statuses = [SolveStatus.Exact, SolveStatus.InvalidInput, SolveStatus.Exact, SolveStatus.Converged, SolveStatus.Exact];
        Assert.Equal(statuses, answers.Select(answer => answer.Status));
        answers[0].IsExactly<T>(Problems[0].Signal);
        answers[4].IsExactly<T>(Problems[3].Signal.Times(Math.ScaleB(1, 90)));
        Assert.Equal(solver.RunBatch([Ys[2]])[0], answers[3]);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void The_bits_do_not_depend_on_neighbours_order_or_threads(Method method)
    {
        using var workers = new WorkerPool(3);
        SolverOptions options = method.Refitting() with { MaxIterations = method is Method.Auto ? null : 200 };
        SparseSolver<T> solver = Problems[0].Prepare(options);

        Answer[] expected = solver.RunBatch(Ys);

        Assert.Equal(expected.Reverse(), solver.RunBatch([.. Ys.Reverse()]));
        Assert.Equal(expected, Ys.Chunk(7).SelectMany(few => solver.RunBatch(few)));
        Assert.Equal(expected, Problems[0].Prepare(options with { Workers = workers }).RunBatch(Ys));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Rows_may_be_strided_and_lie_side_by_side(Method method)
    {
        SparseSolver<T> solver = Problems[0].Prepare(method.Defaults());
        var memory = new T[3, 1 + 43 + 101 + 1];
        memory.AsSpan().Fill(T.NaN);
        Span2D<T> y = new(memory, 0, 1, 3, 43), s = new(memory, 0, 44, 3, 101);
        for (int i = 0; i < 3; i++)
        {
            Ys[i].To<T>().CopyTo(y.GetRowSpan(i));
        }

        solver.SolveBatch(y, s, new SolveResult[3]);

        Assert.All(
            solver.RunBatch(Ys[..3]),
            (answer, i) => Assert.Equal([T.NaN, .. Ys[i].To<T>(), .. answer.Estimate.To<T>(), T.NaN], memory.GetRowSpan(i).ToArray()));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Each_problem_starts_from_its_own_row(Method method)
    {
        SparseSolver<T> solver = Problems[0].Prepare(method.Defaults() with { MaxIterations = 1 });
        T[] y = [.. Ys[0].To<T>(), .. Ys[1].To<T>()], s = [.. Problems[0].Signal.To<T>(), .. Problems[1].Signal.To<T>()];

        solver.SolveBatch(new(y, 2, 43), new(s, 2, 101), new SolveResult[2], new() { WarmStart = true });

        double[] expected = [.. Problems[..2].SelectMany(problem => solver.Run(problem.Y, start: problem.Signal).Estimate)];
        Expect.Close<T>(expected, s, 500 * Numbers.Epsilon<T>());
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void The_observer_is_told_which_problem_it_sees(Method method)
    {
        var seen = new int[9];

        Answer[] answers = Problems[0].Prepare(method.Defaults())
            .RunBatch(Ys[..9], new() { Observer = info => Assert.Equal(++seen[info.Problem], info.Iteration) });

        Assert.Equal(answers.Select(answer => answer.Result.Iterations), seen);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Cancelling_gives_every_problem_a_status(Method method)
    {
        using var source = new CancellationTokenSource();
        double[][] ys = [.. Enumerable.Repeat(Ys[4], 71)];

        Answer[] answers = Problems[0].Prepare(method.Defaults())
            .RunBatch(ys, new() { CancellationToken = source.Token, Observer = _ => source.Cancel() });

        Assert.All(answers, answer => Assert.Equal(SolveStatus.Cancelled, answer.Status));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void An_empty_batch_is_no_error(Method method) => Assert.Empty(Problems[0].Prepare(method.Defaults()).RunBatch([]));
}
