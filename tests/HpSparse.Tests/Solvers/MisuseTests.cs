using CommunityToolkit.HighPerformance;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class MisuseTestsInSingle : MisuseTests<float>;

public sealed class MisuseTestsInDouble : MisuseTests<double>;

/// <summary>Misuse throws an error that names the cause; bad numbers are a status.</summary>
public abstract class MisuseTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly Problem<T> Easy = Problem<T>.Easy();

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Spans_must_fit_and_lie_apart(Method method)
    {
        SparseSolver<T> solver = Easy.Prepare(method.Defaults());
        var memory = new T[200];

        Refuses("y has 42 entries; it must have 43", () => solver.Solve(new T[42], new T[101]));
        Refuses("s has 102 entries; it must have 101", () => solver.Solve(new T[43], new T[102]));
        Refuses("s overlaps y", () => solver.Solve(memory.AsSpan(0, 43), memory.AsSpan(42, 101)));
        Refuses("TimeLimit is -1", () => solver.Solve(new T[43], new T[101], new() { TimeLimit = TimeSpan.FromSeconds(-1) }));
        Refuses("s has 3 entries", () => solver.Run(Easy.Y, new() { Observer = info => info.CopyEstimateTo(new T[3]) }));
        Assert.Throws<ArgumentNullException>("a", () => method.Defaults().For<T>(null!));
    }

    [Fact]
    public void A_batch_must_fit_and_lie_apart()
    {
        SparseSolver<T> solver = Easy.Prepare(new AutoOptions());
        var results = new SolveResult[2];
        var memory = new T[2, 144];

        Refuses("transpose would fit", () => solver.SolveBatch(new T[43, 2], new T[2, 101], results));
        Refuses("s is 3x101; it must be 2x101", () => solver.SolveBatch(new T[2, 43], new T[3, 101], results));
        Refuses("s is 2x100; it must be 2x101", () => solver.SolveBatch(new T[2, 43], new T[2, 100], results));
        Refuses("results has 1 entries", () => solver.SolveBatch(new T[2, 43], new T[2, 101], results.AsSpan(1)));
        Refuses(
            "s overlaps y",
            () => solver.SolveBatch(new ReadOnlySpan2D<T>(memory, 0, 0, 2, 43), new Span2D<T>(memory, 0, 42, 2, 101), results));
    }

    [Fact]
    public void A_bad_option_is_named_with_its_value()
    {
        (string Message, SolverOptions Options)[] cases =
        [
            ("MaxIterations is -1", new AutoOptions { MaxIterations = -1 }),
            ("Concurrency is 0", new ZapOptions { Concurrency = 0 }),
            ("Noise is NaN", new AutoOptions { Noise = double.NaN }),
            ("Noise is -1", new OmpOptions { Noise = -1 }),
            ("Sparsity is 0", new AutoOptions { Sparsity = 0 }),
            ("Sparsity is -2", new OmpOptions { Sparsity = -2 }),
            ("Tolerance is -1", new AutoOptions { Tolerance = -1 }),
            ("Tolerance is Infinity", new ZapOptions { Tolerance = double.PositiveInfinity }),
            ("GramBudgetBytes is -1", new OmpOptions { GramBudgetBytes = -1 }),
            ("Alpha is 0", new ZapOptions { Alpha = 0 }),
            ("Kappa is -0.5", new LmsOptions { Kappa = -0.5 }),
            ("Attractor is 7", new ZapOptions { Attractor = (Attractor)7 }),
            ("Attractor is 7", new LmsOptions { Attractor = (Attractor)7 }),
            ("Mu is 0", new LmsOptions { Mu = 0 }),
            ("Beta is -1", new NlmsOptions { Beta = -1 }),
            ("Window is 0", new EfwLmsOptions { Window = 0 }),
            ("Forgetting is 1.5", new EfwLmsOptions { Forgetting = 1.5 }),
            ("Forgetting is NaN", new EfwLmsOptions { Forgetting = double.NaN }),
        ];

        Assert.All(cases, bad => Refuses(bad.Message, () => Easy.Prepare(bad.Options)));
    }

    [Fact]
    public void Extreme_options_end_with_a_status_and_finite_numbers()
    {
        foreach (double value in new[] { double.Epsilon, 1e-300, 1e-30, 1e30, 1e300, double.MaxValue })
        {
            SolverOptions[] cases =
            [
                new AutoOptions { Noise = value }, new AutoOptions { Tolerance = value }, new OmpOptions { Noise = value },
                new ZapOptions { Alpha = value }, new ZapOptions { Kappa = value },
                new ZapOptions { Alpha = value, Kappa = value, Refit = true },
                new LmsOptions { Alpha = value }, new LmsOptions { Kappa = value }, new LmsOptions { Mu = value },
                new NlmsOptions { Beta = value }, new EfwLmsOptions { Mu = value, Refit = true },
            ];
            Assert.All(cases, options => Assert.NotEqual(SolveStatus.None, Easy.Solve(options with { MaxIterations = 200 }).Status));
        }
    }

    [Theory]
    [InlineData(43)]
    [InlineData(9)]
    public void A_sparsity_above_the_rank_is_refused(int rank)
    {
        DenseMatrix<T> a = Planted.OfRank(43, 101, rank).ToDense<T>();

        Refuses($"Sparsity is {rank + 1}; it must be at most {rank}", () => _ = new AutoSolver<T>(a, new() { Sparsity = rank + 1 }));
        Refuses($"Sparsity is {rank + 1}; it must be at most {rank}", () => _ = new OmpSolver<T>(a, new() { Sparsity = rank + 1 }));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_number_that_is_not_finite_leaves_the_output_untouched(Method method)
    {
        SparseSolver<T> solver = Easy.Prepare(method.Defaults());
        var invalid = new SolveResult { Status = SolveStatus.InvalidInput, RelativeResidual = 1 };
        foreach (T bad in new[] { T.NaN, T.PositiveInfinity, T.NegativeInfinity })
        {
            foreach (int place in new[] { 0, 42 })
            {
                T[] y = Easy.Y.To<T>(), s = Easy.Signal.To<T>();
                y[place] = bad;
                Assert.Equal(invalid, solver.Solve(y, s));
                Assert.Equal(Easy.Signal.To<T>(), s);

                s[place] = bad;
                T[] start = [.. s];
                Assert.Equal(invalid, solver.Solve(Easy.Y.To<T>(), s, new() { WarmStart = true }));
                Assert.Equal(start, s);
            }
        }
    }

    private static void Refuses(string message, Action misuse) =>
        Assert.Contains(message, Assert.ThrowsAny<ArgumentException>(misuse).Message, StringComparison.Ordinal);
}
