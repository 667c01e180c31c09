using System.Diagnostics.Metrics;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers.Tones;

public sealed class ToneContractTestsInSingle : ToneContractTests<float>;

public sealed class ToneContractTestsInDouble : ToneContractTests<double>;

/// <summary>What the solver of tones promises as every other solver does.</summary>
[Collection(nameof(Alone))]
public abstract class ToneContractTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Random _random = new(3);
    private readonly Toned _signal;

    protected ToneContractTests() =>
        _signal = new(_random, Toned.Scattered(_random, 50, 200), [new(0.3, 2), new(-0.11, new(0, 1)), new(0.02, -0.5)], noise: 0.01);

    [Fact]
    public void No_call_allocates_and_each_is_told_to_the_meter()
    {
        using var workers = new WorkerPool(2);
        double[] bursts = [.. Toned.Range(150), .. Toned.Range(150, 2000)];
        T[] y = new Toned(_random, bursts, Toned.Unit(_random, 0.1, 0.2, 0.3), noise: 0.1, level: 1).Y.To<T>(), values = new T[300];
        var solver = new ToneSolver<T>(bursts, isComplex: false, new() { MaxTones = 2, Workers = workers, ReserveBatches = true });
        var (tones, results) = (new Tone[3], new SolveResult[1]);
        int heard = 0;
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) => listener.EnableMeasurementEvents(instrument);
        listener.SetMeasurementEventCallback<long>((_, _, tags, _) => heard += tags is [{ Value: "ToneSolver" }, _] ? 1 : 0);
        listener.Start();
        solver.WarmUp();

        Expect.NoAllocation(() =>
        {
            solver.Solve(y, tones, new() { TimeLimit = TimeSpan.FromHours(1) });
            solver.Solve(y, tones, new() { WarmStart = true });
            solver.SolveBatch(new(y, 1, y.Length), new(tones, 1, tones.Length), results);
            solver.Evaluate(tones, bursts, values);
        });

        Assert.Equal(2 * 3, heard);
    }

    [Theory]
    [InlineData(100, -300)]
    [InlineData(-100, 40)]
    public void Units_change_no_bit(int amplitude, int position)
    {
        (SolveResult expected, Tone[] plain) = _signal.Solve<T>();
        var options = new ToneOptions { MaxFrequency = Math.ScaleB(0.5, -position) };
        var solver = new ToneSolver<T>(Array.ConvertAll(_signal.Positions, t => Math.ScaleB(t, position)), isComplex: true, options);
        var tones = new Tone[solver.Capacity];

        SolveResult result = solver.Solve(Array.ConvertAll(_signal.Y, value => Math.ScaleB(value, amplitude)).To<T>(), tones);

        Assert.Equal(expected with { NoiseLevel = Math.ScaleB(expected.NoiseLevel!.Value, amplitude) }, result);
        Assert.Equal(plain, tones[..3].Select(tone => tone with
        {
            Frequency = Math.ScaleB(tone.Frequency, position),
            FrequencyDeviation = Math.ScaleB(tone.FrequencyDeviation, position),
            Amplitude = tone.Amplitude * Math.ScaleB(1, -amplitude),
        }));
    }

    [Fact]
    public void Positions_far_from_zero_lose_nothing()
    {
        double[] late = Array.ConvertAll(_signal.Positions, position => position + 1.7e9);
        var solver = new ToneSolver<T>(late, isComplex: true);
        var (tones, fit) = (new Tone[solver.Capacity], new T[100]);

        solver.Solve(_signal.Y.To<T>(), tones);
        solver.Evaluate(tones, late, fit);

        Expect.Close<T>(Toned.At(_signal.Positions, _signal.Solve<T>().Tones), fit, 1e-5);
    }

    [Fact]
    public void A_batch_and_many_threads_give_the_bits_of_single_solves()
    {
        using var workers = new WorkerPool(3);
        ToneSolver<T> solver = _signal.Prepare<T>(new() { Workers = workers });
        T[] Problem(int count) => new Toned(_random, _signal.Positions, Toned.Unit(_random, Toned.Range(count, 0, 0.1)), 0.1).Y.To<T>();
        T[][] problems = [.. Enumerable.Range(0, 12).Select(problem => Problem(problem % 5))];
        problems[7][3] = T.NaN;
        var (tones, results) = (new Tone[12 * 32], new SolveResult[12]);

        solver.SolveBatch(new([.. problems.SelectMany(y => y)], 12, 100), new(tones, 12, 32), results);

        Assert.Equal(11, results.Count(result => result.IsSolved));
        Parallel.For(0, 12, problem =>
        {
            var (shared, fresh) = (new Tone[32], new Tone[32]);
            Assert.Equal(results[problem], solver.Solve(problems[problem], shared));
            Assert.Equal(results[problem], _signal.Prepare<T>().Solve(problems[problem], fresh));
            Assert.Equal(tones.Skip(32 * problem).Take(32), shared);
            Assert.Equal(shared, fresh);
        });
    }

    [Fact]
    public void A_limit_ends_the_search_with_what_it_has_and_an_error_to_match()
    {
        ToneSolver<T> solver = _signal.Prepare<T>();
        var (tones, results) = (new Tone[32], new SolveResult[1]);
        T[] y = _signal.Y.To<T>();

        SolveResult late = solver.Solve(y, tones, new() { TimeLimit = TimeSpan.Zero });
        solver.SolveBatch(new(y, 1, 100), new(tones, 1, 32), results, new() { CancellationToken = new(canceled: true) });
        (SolveResult cut, Tone[] first) = _signal.Solve<T>(new() { MaxIterations = 2 });

        Assert.Equal((SolveStatus.TimeLimit, 0, 1), (late.Status, late.Iterations, late.EstimatedError));
        Assert.Equal((SolveStatus.Cancelled, 0), (results[0].Status, results[0].SupportSize));
        Assert.Equal((SolveStatus.IterationLimit, 2, 1), (cut.Status, cut.Iterations, cut.SupportSize));
        Assert.InRange(cut.EstimatedError!.Value / _signal.ErrorOf(first), 0.8, 1.3);
    }

    [Theory]
    [InlineData(2, SolveStatus.IterationLimit)]
    [InlineData(3, SolveStatus.Converged)]
    public void More_tones_than_may_be_reported_give_the_strongest_and_say_so(int most, SolveStatus status)
    {
        (SolveResult result, Tone[] tones) = _signal.Solve<T>(new() { MaxTones = most });

        Assert.Equal(status, result.Status);
        Expect.Close<double>(Toned.Frequencies(_signal.Truth[..most]), Toned.Frequencies(tones), 1e-3);
    }

    /// <summary>A real tone of frequency 0 has no sine and no slope, and a double has no phase for one of 10³⁰⁰.</summary>
    [Fact]
    public void A_senseless_start_that_is_cut_short_stays_finite_and_claims_nothing()
    {
        var solver = new ToneSolver<T>(Toned.Range(30), isComplex: false, new() { MaxIterations = 0, MaxTones = 4, Snapshots = 4 });
        Tone[] tones = [new(0, 1), new(1e300, 1), new(0.2, 1), new(0.2001, 1), .. new Tone[16]];

        SolveResult result = solver.Solve(_random.Gaussians(4 * 30).To<T>(), tones, new() { WarmStart = true });

        Assert.Equal((SolveStatus.IterationLimit, 3, 1), (result.Status, result.SupportSize, result.EstimatedError));
        Assert.All(tones[..3], tone => Assert.InRange(tone.FrequencyDeviation, 0.1 / 30, 2));
    }

    [Fact]
    public void Bad_numbers_are_a_status_and_leave_the_output_alone()
    {
        ToneSolver<T> solver = _signal.Prepare<T>(new() { MaxTones = 1 });
        T[] y = _signal.Y.To<T>();
        Tone[] tones = [new(0.25, 1)];

        Assert.Equal(SolveStatus.InvalidInput, solver.Solve([T.PositiveInfinity, .. y[1..]], tones).Status);
        Assert.Equal([new(0.25, 1)], tones);
        Assert.Equal(SolveStatus.InvalidInput, solver.Solve(y, [new(double.NaN, 1)], new() { WarmStart = true }).Status);
        Assert.Equal(SolveStatus.InvalidInput, solver.Solve(y, [new(0, double.NaN)], new() { WarmStart = true }).Status);
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 0.1)]
    public void Nothing_to_explain_is_exact(bool isComplex, double value)
    {
        var solver = new ToneSolver<T>(Toned.Range(10), isComplex);
        Tone[] tones = [.. Enumerable.Repeat(new Tone(1, 1), solver.Capacity)];
        T[] y = Toned.Range(isComplex ? 20 : 10, value, step: 0).To<T>();

        SolveResult result = solver.Solve(y, tones);

        Assert.Equal((SolveStatus.Exact, 0, isComplex ? null : y.ToDoubles()[0]), (result.Status, result.SupportSize, result.Intercept));
        Assert.Equal([.. new Tone[solver.Capacity - 1], new(0, y.ToDoubles()[0])], tones);
    }

    [Fact]
    public void Signals_that_are_no_sum_of_tones_give_finite_answers_that_fit_as_claimed()
    {
        Func<double, double>[] shapes = [t => t == 1 ? 1 : 0, t => t * t * t, t => t % 2, t => Math.Exp(-t), t => Math.Sign(t - 9)];
        double[] positions = Toned.Range(24), fit = new double[24];
        var solver = new ToneSolver<T>(positions, isComplex: false);
        foreach ((T[] y, bool isWarm) in shapes.SelectMany(shape => (bool[])[false, true], (shape, warm) => (Sample(shape), warm)))
        {
            Tone[] tones = [.. Enumerable.Repeat(new Tone(0, 1), solver.Capacity)];

            SolveResult result = solver.Solve(y, tones, new() { WarmStart = isWarm });

            double[] samples = y.ToDoubles();
            new ToneSolver<double>(positions, isComplex: false).Evaluate(tones, positions, fit);
            double spread = Math.Sqrt(samples.Sum(value => Math.Pow(value - samples.Average(), 2)));
            Assert.True(result.IsSolved && result.EstimatedError <= 1 && tones.All(tone => double.IsFinite(tone.FrequencyDeviation)));
            Expect.Close(Reference.Plain.Distance(samples, fit) / spread, result.RelativeResidual, 1e-6);
        }

        T[] Sample(Func<double, double> shape) => positions.Select(shape).ToArray().To<T>();
    }
}
