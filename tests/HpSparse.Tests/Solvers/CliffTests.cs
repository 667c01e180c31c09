using HpSparse.Reference;
using HpSparse.Solvers.Auto;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

/// <summary>Problems that could take far longer than they need to. Work is counted in steps, flips and products.</summary>
public sealed class CliffTests
{
    [Fact]
    public void A_blur_is_sampled_from_one_entry_for_each_smear()
    {
        double[][] a = Planted.Blur(200, 400, 3);
        var counted = new Counted(a.ToDense<double>());

        long flips = Enumerable.Range(0, 5).Sum(seed => counted.Flips(Plain.Multiply(a, Planted.Signal(400, 15, seed))));

        Assert.InRange(flips / 5, 1, 400);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void A_walk_that_outgrows_an_empty_start_shortens_its_rounds()
    {
        DenseMatrix<double> a = Planted.Blur(200, 400, 3).ToDense<double>();
        var counted = new Counted(a);

        long flips = Enumerable.Range(0, 20).Max(seed => counted.Flips(a.Measure(Planted.Signal(400, 30, seed), noise: 0.05)));

        Assert.InRange(flips, 1, 11_000);
    }

    [Fact]
    public void No_start_is_tried_where_the_loop_has_left_plain_noise()
    {
        DenseMatrix<double> a = SensingOperator.Gaussian<double>(200, 1000, seed: 1);
        var counted = new Counted(a);

        int reruns = Enumerable.Range(0, 40).Count(
            seed => counted.Solve(a.Measure(Planted.Signal(1000, 30, seed), noise: 0.02)).Iterations != counted.Slot.Loop.Steps);

        Assert.InRange(reruns, 0, 13);
    }

    [Theory]
    [Trait("Length", "Long")]
    [InlineData(false, 2000)]
    [InlineData(true, 11_000)]
    public void A_walk_over_large_supports_takes_few_rounds(bool isNonNegative, int mostFlips)
    {
        DenseMatrix<double> a = Structured.Chain(200, 1000).ToDense<double>();
        var counted = new Counted(a, new() { Prior = new() { NonNegative = isNonNegative } });

        // The one is beyond recovery, and the other has entries of every size.
        double[] Signal(int seed) => isNonNegative
            ? Structured.Ones(1000, 160, seed)
            : [.. Structured.Ones(1000, 140, seed).Select((one, i) => one * Math.Pow(10, -5 * (i * 0.618 % 1)) * (1 - (i % 2 * 2)))];

        Assert.InRange(Enumerable.Range(0, 4).Sum(seed => counted.Flips(a.Measure(Signal(seed), noise: 2e-5))) / 4, 1, mostFlips);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void The_loop_takes_no_more_steps_on_a_larger_sparse_matrix()
    {
        var random = new Random(1);
        int[] columns = [.. Enumerable.Range(0, 8 * 30_000).Select(entry => entry / 8)], rows = [.. columns.Select(_ => random.Next(6000))];
        var a = new SparseMatrix<double>(6000, 30_000, rows, columns, [.. columns.Select(_ => 1.0)]);
        double[] signal = Planted.Signal(30_000, 900);

        Answer answer = new AutoSolver<double>(a).Run(a.Measure(signal));

        answer.IsExactly<double>(signal, roundings: 1000);
        Assert.InRange(answer.Result.Iterations, 1, 20);
    }

    [Theory]
    [Trait("Length", "Long")]
    [InlineData(170, 0, 1e-9)]
    [InlineData(500, 0.01, 1.1)]
    public void A_matrix_free_blur_is_sampled_if_there_is_room_and_else_ends_honestly(int spikes, double noise, double error)
    {
        int products = 0;
        var a = new UserOperator<double>(LargeOperators.Blur<double>(length: 3000)) { AfterApply = _ => products++ };
        var solver = new AutoSolver<double>(a);
        double[] signal = Planted.Signal(3000, spikes), y = a.Measure(signal, noise);
        products = 0;

        Answer answer = solver.Run(y);

        Assert.InRange(answer.Error(signal), 0, Math.Min(error, 1e-9 + (3 * answer.Result.EstimatedError!.Value)));
        Assert.InRange(products, 1, 16_000);
    }

    private sealed class Counted
    {
        private readonly Course<double> _course;

        public Counted(SensingOperator<double> a, AutoOptions? options = null)
        {
            var plan = AutoPlan<double>.Of(a, options ?? new());
            _course = new Course<double>(plan);
            Slot = new AutoRecovery<double>(plan, _course, alone: true);
        }

        public AutoRecovery<double> Slot { get; }

        public SolveResult Solve(double[] y) => Slot.Solve(y, new double[Slot.Shape.Columns], default, default);

        public long Flips(double[] y)
        {
            long before = _course.WorkingSet!.Support.Flips;
            Solve(y);
            return _course.WorkingSet.Support.Flips - before;
        }
    }
}
