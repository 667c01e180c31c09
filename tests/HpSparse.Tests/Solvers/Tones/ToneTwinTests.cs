using HpSparse.Memory;
using HpSparse.Reference;
using HpSparse.Solvers.Tones;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers.Tones;

/// <summary>Each step of the solver of tones, beside the reference. The longer records take several blocks.</summary>
public sealed class ToneTwinTests
{
    private readonly Random _random = new(1);

    public static TheoryData<int, double?> Records => new() { { 37, null }, { 37, 5 }, { 131, null }, { 261, -2 } };

    [Theory]
    [InlineData(true, true, null, null, 1e-5)]
    [InlineData(true, false, null, null, 1e-5)]
    [InlineData(true, true, 0.6, 1.2, 1e-5)]
    [InlineData(true, true, -0.31, -0.2, 0.02)]
    [InlineData(false, true, null, null, 0.02)]
    [InlineData(false, false, 7.0, 7.5, 0.02)]
    public void The_periodogram_has_the_peak_of_the_plain_sum(bool isWhole, bool isComplex, double? low, double? high, double tolerance)
    {
        double[] positions = isWhole ? Toned.Scattered(_random, 30, 100) : Toned.Uneven(_random, 30, 100);
        var plan = new TonePlan(positions, isComplex, new() { MinFrequency = low, MaxFrequency = high });
        var (periodogram, reference) = (new Periodogram(plan.Gridding), new ReferenceTones(positions, isComplex));
        var signals = new Matrix<double>(2, plan.Length);
        double[][] rows = [_random.Gaussians(plan.Length), _random.Gaussians(plan.Length)];
        rows[0].CopyTo(signals[0]);
        rows[1].CopyTo(signals[1]);
        double Power(double frequency) => rows.Sum(row => reference.Power(row, plan.Sampling.ToOuter(frequency)));

        periodogram.Take(signals);

        double highest = Enumerable.Range(0, plan.Gridding.Bins).Select(plan.Gridding.FrequencyOf).Max(Power);
        Expect.Close(highest, Power(periodogram.Peak.Frequency), tolerance * highest);
        Expect.Close(highest, periodogram.Peak.Power * plan.Gridding.Fourier.Length / 2, tolerance * highest);
    }

    [Theory]
    [MemberData(nameof(Records))]
    public void One_iteration_is_a_Gauss_Newton_step(int count, double? level)
    {
        Toned signal = Signal(count, level);
        Tone[] start = Array.ConvertAll(signal.Truth, tone => tone with { Frequency = tone.Frequency + (0.1 / count) });

        (SolveResult result, Tone[] tones) = signal.Solve(new() { MaxIterations = 1 }, start);

        Assert.Equal((SolveStatus.IterationLimit, 1), (result.Status, result.Iterations));
        Expect.Close<double>(signal.Reference.Step(signal.Y, Toned.Frequencies(start)), Toned.Frequencies(tones), 3e-4 / count);
    }

    [Theory]
    [MemberData(nameof(Records))]
    public void The_answer_and_its_errors_are_those_of_least_squares(int count, double? level)
    {
        Toned signal = Signal(count, level);
        ReferenceTones reference = signal.Reference;

        (SolveResult result, Tone[] tones) = signal.Solve(new() { MaxFrequency = 0.5 });

        double[] frequencies = Toned.Frequencies(tones), amplitudes = reference.Amplitudes(signal.Y, frequencies);
        double[] pursued = reference.Pursue(signal.Y, count: 3, Toned.Range(count, step: 0.4 / count), steps: 4);
        double misfit = Plain.Norm(reference.Residual(signal.Y, frequencies));
        double noise = misfit / Math.Sqrt(signal.Y.Length - amplitudes.Length - tones.Length);
        double[] bounds = Array.ConvertAll(reference.Bounds(frequencies, amplitudes), bound => noise * bound);
        Assert.All(bounds, (bound, tone) => Expect.Close(pursued[tone], frequencies[tone], 0.2 * bound));
        Expect.Close<double>(amplitudes, Toned.Amplitudes(tones, result.Intercept), 1e-5);
        Expect.Close<double>(bounds, Array.ConvertAll(tones, tone => tone.FrequencyDeviation), 1e-3 * bounds.Min());
        Expect.Close(noise * Math.Sqrt(signal.IsComplex ? 2 : 1), result.NoiseLevel!.Value, 1e-5 * noise);
        double mean = signal.IsComplex ? 0 : signal.Y.Average();
        Expect.Close(misfit / Math.Sqrt(signal.Y.Sum(value => (value - mean) * (value - mean))), result.RelativeResidual, 1e-7);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(3.0)]
    public void The_error_in_a_gap_is_that_of_the_covariance(double? level)
    {
        double[] positions = [.. Toned.Uneven(_random, 40, 30), .. Toned.Range(3, start: 70, step: 9.3)];
        var signal = new Toned(_random, positions, Toned.Unit(_random, 0.1, 0.11), noise: 1e-3, level);

        (SolveResult result, Tone[] tones) = signal.Solve();

        double[] across = Toned.Range(443, step: 0.2);
        double variance = signal.Reference.Variance(Toned.Frequencies(tones), Toned.Amplitudes(tones, level), across);
        double power = signal.Y.Average(value => Math.Pow(value - (level is null ? 0 : signal.Y.Average()), 2));
        double expected = result.NoiseLevel!.Value * Math.Sqrt(variance / power / (signal.IsComplex ? 2 : 1));
        Assert.InRange(result.EstimatedError!.Value / expected, 0.95, 1.2);
    }

    [Theory]
    [MemberData(nameof(Records))]
    public void Evaluate_is_the_plain_sum(int count, double? level)
    {
        Toned signal = Signal(count, level);
        double[] elsewhere = Toned.Uneven(_random, count + 2, -5000), values = new double[elsewhere.Length * (signal.IsComplex ? 2 : 1)];

        signal.Prepare<double>().Evaluate([.. signal.Truth, default, new(0, level ?? 0)], elsewhere, values);

        Expect.Close<double>(Toned.At(elsewhere, signal.Truth, level), values, 1e-11);
    }

    private Toned Signal(int count, double? level) => new(
        _random,
        Array.ConvertAll(Toned.Range(count, start: 3), position => position + (0.6 * _random.NextDouble())),
        [new(0.31, new(1, 1)), new(0.12, new(-0.7, 0.2)), new(0.2, new(0, 0.3))],
        noise: 0.01,
        level);
}
