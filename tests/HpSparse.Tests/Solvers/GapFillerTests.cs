using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class GapFillerTestsInSingle : GapFillerTests<float>;

public sealed class GapFillerTestsInDouble : GapFillerTests<double>;

/// <summary>What a fill promises whatever its signal: layouts, limits, memory and refusals.</summary>
public abstract class GapFillerTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Length = 200;

    private static readonly bool[] IsKnown = [.. Enumerable.Range(0, Length).Select(t => t % 50 is < 20 or > 25)];

    private static GapFiller<T> Filler(AutoOptions? options = null) => new(SignalForm.Recording(Length), IsKnown, options: options);

    private static T[] Torn(double scale = 1) =>
        [.. Pictures.Tones(Length).Select((x, t) => IsKnown[t] ? T.CreateChecked(scale * x) : T.NaN)];

    [Fact]
    public void Any_small_signal_keeps_its_known_samples_and_gets_finite_ones() => Assert.All(Enumerable.Range(0, 100), seed =>
    {
        var random = new Random(seed);
        int height = random.Next(2) == 0 ? 1 : random.Next(1, 12), width = random.Next(1, height == 1 ? 70 : 12), parts = random.Next(1, 3);
        int kind = random.Next(3), colours = kind == 0 && parts == 1 ? random.Next(1, 4) : 1, period = random.Next(1, 20);
        SignalForm form = kind == 2 ? SignalForm.Tones(height, width) : SignalForm.Picture(height, width, colours);
        bool[] runs = Pictures.Mask(height * width * colours, random.NextDouble(), seed);
        int kept = random.Next(height * width);
        bool[] isKnown = [.. runs.Select((_, i) => runs[i / period] || i / colours == kept)];
        double spikes = Math.Pow(random.NextDouble(), 3), scale = Math.ScaleB(1, random.Next(-60, 60));
        double[] given =
            [.. random.Gaussians(isKnown.Length * parts).Select(x => random.NextDouble() < spikes ? scale * Math.Round(2 * x) : 0)];
        T[] signal = [.. given.To<T>().Select((value, i) => isKnown[i / parts] ? value : T.NaN)];
        double level = random.Next(3) == 0 ? scale * random.Next(1, 4) : double.MaxValue;

        SolveResult result = new GapFiller<T>(form, isKnown, parts == 2, new() { Concurrency = 1 })
            .Fill(signal, new() { ClipLevel = level < double.MaxValue ? level : null });

        double[] found = signal.ToDoubles();
        Assert.True(result is { IsSolved: true, EstimatedError: null or (>= 0 and <= 1) }, $"{result}");
        Assert.All(found, value => Assert.InRange(value / scale, -1e3, 1e3));
        Assert.Equal(Known(given), Known(found));

        IEnumerable<double> Known(double[] values) =>
            values.Where((_, i) => isKnown[i / parts]).Select(value => (double)(float)Math.Clamp(value, -level, level));
    });

    [Fact]
    public void A_lone_spike_among_tones_does_not_diverge()
    {
        T[] signal = [.. Enumerable.Range(0, 35).Select(i => i == 17 ? T.One : i < 18 ? T.Zero : T.NaN)];
        Assert.True(new GapFiller<T>(SignalForm.Tones(7, 5), [.. signal.Select(T.IsFinite)]).Fill(signal).IsSolved);
        Assert.All(signal.ToDoubles(), value => Assert.InRange(value, -1, 1));
    }

    [Fact]
    public void A_result_depends_neither_on_units_nor_on_an_earlier_call()
    {
        GapFiller<T> filler = Filler();
        T[] first = Torn(), other = [.. Torn().Select(value => value * value)], tiny = Torn(Math.ScaleB(1, -90));

        SolveResult result = filler.Fill(first);
        filler.Fill(other, new() { ClipLevel = 1 });

        Assert.Equal(result.Iterations, filler.Fill(tiny).Iterations);
        Assert.Equal(first, tiny.Select(value => T.ScaleB(value, 90)));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, false)]
    [InlineData(0, true)]
    public void Recordings_along_an_axis_are_filled_as_if_alone(int axis, bool areTones)
    {
        T[][] lines = [Torn()[..60], [.. Torn(100)[10..70]]];
        T[] array = [.. Enumerable.Range(0, 120).Select(i => axis == 0 ? lines[i % 2][i / 2] : lines[i / 60][i % 60])];
        (int height, int width) = axis == 0 ? (60, 2) : (2, 60);
        SignalForm form = areTones ? SignalForm.Tones(height, width, axis) : SignalForm.Recordings(height, width, axis);

        new GapFiller<T>(form, [.. array.Select(T.IsFinite)]).Fill(array);

        foreach ((int which, T[] line) in lines.Index())
        {
            new GapFiller<T>(areTones ? SignalForm.Tones(60) : SignalForm.Recording(60), [.. line.Select(T.IsFinite)]).Fill(line);
            Assert.Equal(line, array.Where((_, i) => (axis == 0 ? i % 2 : i / 60) == which));
        }
    }

    [Fact]
    [Trait("Length", "Long")]
    public void A_long_recording_is_filled_stretch_by_stretch_in_little_memory()
    {
        const int Long = 5_000_000;
        static bool IsGap(int t) => t is < 5 or (> 2_000_000 and < 2_000_030) or > Long - 6;
        T[] signal = [.. Enumerable.Range(0, Long).Select(t => IsGap(t) ? T.NaN : T.CreateChecked(Math.Sin(0.3 * t)))];
        bool[] isKnown = [.. signal.Select(T.IsFinite)];
        var shares = new Shares();

        long before = GC.GetAllocatedBytesForCurrentThread();
        new GapFiller<T>(SignalForm.Recording(Long), isKnown, options: new() { Concurrency = 1 }).FillWithProgress(signal, shares);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 40 << 20);
        Assert.Equal([1 / 3.0, 2 / 3.0, 1], shares);
        Assert.All(Enumerable.Range(0, Long).Where(IsGap), t => Assert.Equal(Math.Sin(0.3 * t), double.CreateChecked(signal[t]), 1e-3));
    }

    [Fact]
    [Trait("Length", "Long")]
    public void A_large_picture_is_filled_tile_by_tile()
    {
        const int Height = 20, Width = 1700;
        double[] truth = [.. Enumerable.Range(0, Height * Width).Select(i => Math.Sin(i % Width / 40.0) + (0.01 * (i / Width)))];
        T[] signal = [.. truth.To<T>().Select((value, i) => i / Width is > 7 and < 11 && i % Width is > 400 and < 900 ? T.NaN : value)];
        var shares = new Shares();

        new GapFiller<T>(SignalForm.Picture(Height, Width), [.. signal.Select(T.IsFinite)]).FillWithProgress(signal, shares);

        Expect.Close<T>(truth, signal, 1e-3);
        Assert.Equal(3, shares.Count);
    }

    [Fact]
    public void A_limit_leaves_straight_lines_and_no_estimate_of_the_error()
    {
        using var source = new CancellationTokenSource();
        T[] counted = Torn(), late = Torn(), cancelled = Torn(), seen = new T[Length];

        SolveResult[] results =
        [
            Filler(new() { MaxIterations = 3 }).Fill(counted),
            Filler().Fill(late, new() { TimeLimit = TimeSpan.Zero }),
            Filler().Fill(cancelled, new() { CancellationToken = source.Token, Observer = Watch }),
        ];

        Assert.Equal(
            [(SolveStatus.IterationLimit, 3, null), (SolveStatus.TimeLimit, 0, null), (SolveStatus.Cancelled, 1, null)],
            results.Select(result => (result.Status, result.Iterations, result.EstimatedError)));
        Assert.All([late, cancelled, seen], other => Assert.Equal(counted, other));
        Assert.Equal(double.CreateChecked(T.Lerp(counted[19], counted[26], T.One / T.CreateChecked(7))), counted.ToDoubles()[20], 1e-6);

        void Watch(IterationInfo<T> info)
        {
            Assert.Equal(1, info.Iteration);
            info.CopyEstimateTo(seen);
            source.Cancel();
        }
    }

    [Fact]
    public void A_warm_start_is_where_a_picture_begins()
    {
        T[] signal = [.. Enumerable.Range(0, Length).Select(i => T.CreateChecked(i % 7))], start = [.. signal];
        new GapFiller<T>(SignalForm.Picture(10, 20), IsKnown).Fill(signal, new() { WarmStart = true, TimeLimit = TimeSpan.Zero });
        Expect.Close<T>(start.ToDoubles(), signal, 1e-6);
    }

    [Fact]
    public void A_wild_warm_start_does_no_harm()
    {
        var filler = new GapFiller<T>(SignalForm.Picture(10, 20), IsKnown);
        T[] cold = Torn(), warm = [.. cold.Select(value => T.IsNaN(value) ? T.CreateChecked(1e30) : value)];

        filler.Fill(cold);
        filler.Fill(warm, new() { WarmStart = true });

        Expect.Close<T>(cold.ToDoubles(), warm, 1e-3);
    }

    [Fact]
    public void A_signal_that_is_never_negative_stays_so()
    {
        T[] free = [.. Torn().Select((value, t) => IsKnown[t] ? T.CreateChecked(Math.Pow((t % 50) - 22.5, 2) - 12) : value)];
        T[] bound = [.. free];

        Filler().Fill(free);
        Filler(new() { Prior = new() { NonNegative = true } }).Fill(bound);

        Assert.InRange(free.ToDoubles().Min(), -30, -5);
        Assert.InRange(bound.ToDoubles().Min(), 0, 0.3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_bad_known_sample_or_warm_start_is_invalid_and_changes_nothing(bool isWarm)
    {
        T[] signal = Torn();
        signal[26] = isWarm ? signal[26] : T.PositiveInfinity;
        T[] before = [.. signal];

        Assert.Equal(SolveStatus.InvalidInput, Filler().Fill(signal, new() { WarmStart = isWarm }).Status);
        Assert.Equal(before, signal);
    }

    [Fact]
    public void Clipping_colours_and_an_observer_allocate_nothing()
    {
        GapFiller<T> recording = Filler(), picture = new(SignalForm.Picture(10, 10, colours: 2), IsKnown);
        T[] torn = Torn(), signal = Torn();
        SolveControl<T> control = new() { ClipLevel = 1.5, Observer = _ => { } };
        Expect.NoAllocation(() =>
        {
            torn.CopyTo(signal, 0);
            recording.Fill(signal, control);
            picture.Fill(signal, control);
        });
    }

    [Fact]
    public void What_does_not_apply_is_named()
    {
        Expect.Refusal("Weights", () => Filler().Fill(Torn(), new() { Weights = new T[Length] }));
        Expect.Refusal("AllowOutliers", () => Filler().Fill(Torn(), new() { AllowOutliers = true }));
        Expect.Refusal("Outliers", () => Filler().Fill(Torn(), new() { Outliers = new bool[Length] }));
        Expect.Refusal("Deviation", () => Filler().Fill(Torn(), new() { Deviation = new T[Length] }));
        Expect.Refusal("Probability", () => Filler().Fill(Torn(), new() { Probability = new T[Length] }));
        Expect.Refusal("ClipLevel", () => Filler().Fill(Torn(), new() { ClipLevel = 0 }));
        Expect.Refusal("not sparse", () => Filler(new() { Sparsity = 3 }));
        Expect.Refusal("joint", () => Filler(new() { Prior = new() { JointSignals = 2 } }));
        Expect.Refusal("0 or 1", () => SignalForm.Recordings(2, 2, axis: 2));
        Expect.Refusal("number of samples", () => SignalForm.Recordings(1 << 15, 1 << 15, axis: 0));
        Expect.Refusal("from 1 to 4", () => SignalForm.Picture(2, 2, colours: 5));
        Expect.Refusal("in recording 1", () => new GapFiller<T>(SignalForm.Recordings(2, 2, axis: 0), [true, false, true, false]));
        Expect.Refusal("in colour 0", () => new GapFiller<T>(SignalForm.Picture(2, 2, 2), [.. IsKnown[..8].Select((_, i) => i == 1)]));
        Expect.Refusal("in colour", () => new GapFiller<T>(SignalForm.Picture(2, 2, 2), new bool[8], isComplex: true));
        var several = new AutoOptions { Prior = new() { Form = SignalForm.Recordings(4, 2, axis: 0) } };
        Expect.Refusal("except in a GapFiller", () => several.For(Planted.Gaussian(3, 4).ToDense<T>()));
    }

    private sealed class Shares : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
