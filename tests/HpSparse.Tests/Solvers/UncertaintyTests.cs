using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class UncertaintyTestsInSingle : UncertaintyTests<float>;

public sealed class UncertaintyTestsInDouble : UncertaintyTests<double>;

/// <summary><see cref="SolveControl{T}.Deviation"/> and <see cref="SolveControl{T}.Probability"/>.</summary>
public abstract class UncertaintyTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly double[][] Random = Planted.Gaussian(100, 400), Blur = Planted.Blur(64, 64, 2);

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void They_mean_what_they_say_from_the_loop_and_from_the_sampler(bool isBlur, bool nonNegative)
    {
        double[][] a = (isBlur ? Blur : Random).Scaled((_, column) => 1 + (column % 3 / 2.0));
        var solver = new AutoSolver<T>(a.ToDense<T>(), new() { Prior = new() { NonNegative = nonNegative } });
        List<(double Truth, double Estimate, double Deviation, double Probability)> entries = [];
        for (int seed = 0; seed < 40; seed++)
        {
            double[] signal = [.. Planted.Signal(a[0].Length, 6, seed).Select(value => nonNegative ? Math.Abs(value) : value)];
            (Answer answer, double[] deviation, double[] probability) = Solve(solver, new Problem<T>(a, signal, noise: 0.06, seed).Y);
            entries.AddRange(signal.Select((truth, i) => (truth, answer.Estimate[i], deviation[i], probability[i])));
        }

        double Share<TItem>(IEnumerable<TItem> items, Func<TItem, bool> holds) => items.Average(item => holds(item) ? 1.0 : 0);
        Assert.InRange(Share(entries.Where(e => e.Probability > 0.9), e => e.Truth != 0), 0.92, 1);
        Assert.InRange(entries.Sum(e => e.Probability) / (40 * 6), 0.7, 1.4);
        Assert.InRange(Share(entries.Where(e => e.Probability > 0.2), e => Math.Abs(e.Estimate - e.Truth) <= 2 * e.Deviation), 0.85, 0.995);
        Assert.InRange(entries.Sum(e => e.Deviation * e.Deviation) / entries.Sum(e => Math.Pow(e.Estimate - e.Truth, 2)), 0.5, 2);
    }

    [Fact]
    public void Noise_is_not_counted_as_entries_where_the_signal_has_no_faint_ones()
    {
        double[][] a = Planted.Gaussian(200, 1000);
        var solver = new AutoSolver<T>(a.ToDense<T>());

        double expected = Enumerable.Range(0, 30).Average(seed =>
            Solve(solver, new Problem<T>(a, Structured.Spaced(1000, 25, seed), noise: 0.14, seed).Y).Probability.Sum());

        Assert.InRange(expected / 25, 1, 1.68);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_plain_cause_among_a_few_columns_is_present(bool hasTwin)
    {
        double[][] random = Planted.Gaussian(24, 3), a = Plain.Build(24, 3, (row, j) => random[row][hasTwin && j == 1 ? 0 : j]);
        var solver = new AutoSolver<T>(a.ToDense<T>());

        Assert.All(Enumerable.Range(0, 30), seed =>
            Assert.InRange(Solve(solver, new Problem<T>(a, [10, 0, 0], noise: 1, seed).Y).Probability[..2].Sum(), 0.9, 2));
    }

    [Fact]
    public void Asking_changes_nothing_else_and_allocates_nothing()
    {
        AutoOptions[] options =
        [
            new(), new() { Sparsity = 3 }, new() { Intercept = true }, new() { Prior = new() { JointSignals = 2, NonNegative = true } },
        ];
        foreach ((double[][] a, AutoOptions option) in new[] { Random, Blur }.SelectMany(a => options.Select(option => (a, option))))
        {
            SparseSolver<T> solver = option.For(a.ToDense<T>());
            double[] y = [.. Enumerable.Repeat(new Problem<T>(a, 5, noise: 0.02).Y, solver.Rows / a.Length).SelectMany(copy => copy)];
            T[] measured = y.To<T>(), s = new T[solver.Columns], alone = new T[solver.Columns];
            (Answer answer, double[] deviation, double[] probability) = Solve(solver, y);

            Assert.Equal(solver.Run(y), answer);
            Expect.NoAllocation(() => solver.Solve(measured, s, new() { Deviation = alone }));
            Assert.Equal(deviation, alone.ToDoubles());
            solver.Solve(measured, s, new() { Probability = alone });
            Assert.Equal(probability, alone.ToDoubles());
        }
    }

    [Fact]
    public void The_deviations_add_up_to_the_estimated_error_in_any_units()
    {
        foreach ((double[][] a, int? sparsity) in new (double[][], int?)[] { (Random, null), (Blur, null), (Random, 4), (Blur, 4) })
        {
            var problem = new Problem<T>(a, 6, noise: 0.01);
            var solver = new AutoSolver<T>(a.ToDense<T>(), new() { Sparsity = sparsity });
            (Answer answer, double[] deviation, double[] probability) = Solve(solver, problem.Y);
            (_, double[] scaled, double[] same) = Solve(solver, problem.Y.Times(-Math.ScaleB(1, 40)));

            Assert.InRange(Plain.Norm(deviation) / Plain.Norm(problem.Signal) / answer.Result.EstimatedError!.Value, 0.85, 1.15);
            Assert.Equal(deviation.Times(Math.ScaleB(1, 40)), scaled);
            Assert.Equal(probability, same);
        }
    }

    [Fact]
    public void An_exact_answer_is_certain_and_so_is_that_to_no_signal()
    {
        var problem = Problem<T>.Easy();
        SparseSolver<T> solver = problem.Prepare(new AutoOptions());

        (_, double[] deviation, double[] probability) = Solve(solver, problem.Y);
        (_, double[] ofNothing, double[] nowhere) = Solve(solver, new double[43]);

        Assert.Equal(problem.Signal.Select(value => value != 0 ? 1.0 : 0), probability);
        Assert.InRange(deviation.Max(), Numbers.Epsilon<T>() / 10, 100 * Numbers.Epsilon<T>());
        Assert.All([.. ofNothing, .. nowhere], value => Assert.Equal(0, value));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.003)]
    public void A_column_and_its_duplicate_share_the_probability(double noise)
    {
        double[][] a = Plain.Build(100, 400, (row, column) => Random[row][column == 1 ? 0 : column]);
        double[] signal = [1, 0, .. Planted.Signal(398, 5)];

        (_, double[] deviation, double[] probability) = Solve(new AutoSolver<T>(a.ToDense<T>()), new Problem<T>(a, signal, noise).Y);

        Assert.All(probability[..2], chance => Assert.InRange(chance, 0.25, 0.75));
        Assert.All(deviation[..2], size => Assert.InRange(size, 0.4, 0.9));
    }

    [Fact]
    public void Both_parts_of_a_complex_entry_and_all_of_a_group_are_present_together()
    {
        SensingOperator<T> complex = Complexes.Gaussian(60, 200).ToDense<T>();
        var groups = new AutoOptions { Prior = new() { Groups = [.. Enumerable.Range(0, 400).Select(unknown => unknown / 2)] } };
        double[] signal = Complexes.Signal(200, 6).Pairs();
        (SensingOperator<T>, AutoOptions)[] cases = [(complex, new()), (Random.ToDense<T>(), groups)];
        foreach ((SensingOperator<T> a, AutoOptions options) in cases)
        {
            (Answer answer, double[] deviation, double[] probability) = Solve(options.For(a), a.Measure(signal, noise: 0.005));

            Expect.Close<double>([.. signal.Select(value => value != 0 ? 1.0 : 0)], probability, 0.3);
            Assert.InRange(Plain.Norm(deviation) / Plain.Distance(answer.Estimate, signal), 0.5, 2);
        }
    }

    [Fact]
    public void An_offset_in_a_basis_is_present()
    {
        SensingOperator<T> a = Random.ToDense<T>().Compose(Basis.Dct<T>(400));
        double[] signal = [100, .. Planted.Signal(399, 5)];

        Assert.Equal(1, Solve(new AutoSolver<T>(a), a.Measure(signal, noise: 0.01)).Probability[0]);
    }

    [Fact]
    public void Without_an_estimate_nothing_is_known()
    {
        var problem = Problem<T>.Easy();

        (_, double[] deviation, double[] probability) = Solve(problem.Prepare(new AutoOptions { MaxIterations = 0 }), problem.Y);

        Assert.All(deviation, size => Assert.Equal(double.PositiveInfinity, size));
        Assert.All(probability, chance => Assert.Equal(0.5, chance));
    }

    [Fact]
    public void Each_problem_of_a_batch_has_its_row_and_a_solve_without_set_up_has_them_too()
    {
        var solver = new AutoSolver<T>(Random.ToDense<T>());
        double[][] ys = [.. Enumerable.Range(0, 3).Select(seed => new Problem<T>(Random, 6, noise: 0.01 * seed, seed).Y)];
        T[] deviations = new T[3 * 400], once = new T[400];

        solver.RunBatch(ys, new() { Deviation = deviations });
        AutoSolver.SolveOnce<T>(Random.ToDense<T>(), ys[1].To<T>(), new T[400], control: new() { Deviation = once });

        Assert.Equal(ys.SelectMany(y => Solve(solver, y).Deviation), deviations.ToDoubles());
        Assert.InRange(Plain.Norm(once.ToDoubles()) / Plain.Norm(Solve(solver, ys[1]).Deviation), 0.8, 1.25);
    }

    [Fact]
    public void Misuse_is_named()
    {
        var problem = Problem<T>.Easy();
        SparseSolver<T> solver = problem.Prepare(new AutoOptions());
        SparseSolver<T> recording = problem.Prepare(new AutoOptions { Prior = new() { Form = SignalForm.Recording(101) } });
        DenseMatrix<T> a = Random.ToDense<T>();
        T[] y = problem.Y.To<T>(), s = new T[101], other = new T[101];

        Expect.Refusal("Use AutoSolver", () => problem.Solve(new OmpOptions(), new() { Deviation = other }));
        Expect.Refusal("a picture or a recording", () => recording.Solve(y, s, new() { Probability = other }));
        Expect.Refusal("Deviation has 100 entries", () => solver.Solve(y, s, new() { Deviation = new T[100] }));
        Expect.Refusal("it must have 202", () => solver.RunBatch([problem.Y, problem.Y], new() { Probability = other }));
        Expect.Refusal("Deviation overlaps s", () => solver.Solve(y, s, new() { Deviation = s }));
        Expect.Refusal("Probability overlaps y", () => solver.Solve(other.AsSpan(0, 43), s, new() { Probability = other }));
        Expect.Refusal("overlaps Deviation", () => solver.Solve(y, s, new() { Deviation = other, Probability = other }));
        Expect.Refusal("Deviation overlaps s", () => AutoSolver.SolveOnce<T>(a, new T[100], s = new T[400], null, new() { Deviation = s }));
    }

    private static (Answer Answer, double[] Deviation, double[] Probability) Solve(SparseSolver<T> solver, double[] y)
    {
        T[] deviation = [.. Enumerable.Repeat(T.NaN, solver.Columns)], probability = [.. deviation];
        Answer answer = solver.Run(y, new() { Deviation = deviation, Probability = probability });
        Assert.True(deviation.All(size => size >= T.Zero) && probability.All(chance => chance >= T.Zero && chance <= T.One));
        return (answer, deviation.ToDoubles(), probability.ToDoubles());
    }
}
