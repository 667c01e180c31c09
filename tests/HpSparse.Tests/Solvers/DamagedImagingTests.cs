using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

/// <summary>Pictures and recordings from damaged measurements, where the operator does not scramble.</summary>
public sealed class DamagedImagingTests
{
    private const int Side = 32, Pixels = Side * Side;

    public enum Instrument
    {
        Mask,
        MaskWithIntercept,
        Rays,
        Blur,
        KSpace,
        Recording,
    }

    public static TheoryData<Instrument> Instruments => new(Enum.GetValues<Instrument>());

    [Theory]
    [MemberData(nameof(Instruments))]
    public void Lost_rows_are_not_read_and_noisy_ones_count_little(Instrument instrument)
    {
        var scan = new Scan(instrument);
        bool[] isGood = scan.Most(0.85);
        double[] noise = new Random(2).Gaussians(scan.Y.Length, scan.Size);

        Answer lost = scan.Solve(isGood, _ => double.NaN, new() { Weights = isGood.Select(good => good ? 1f : 0).ToArray() });
        Answer noisy = scan.Solve(isGood, i => scan.Y[i] + noise[i], new() { Weights = isGood.Select(good => good ? 1 : 1e-4f).ToArray() });

        Assert.All([lost, noisy], answer => scan.Holds(answer, ofWhole: 1.8));
    }

    [Theory]
    [MemberData(nameof(Instruments))]
    public void Wild_values_of_any_size_are_found(Instrument instrument)
    {
        var scan = new Scan(instrument);
        bool[] isGood = scan.Most(0.97), isOutlier = new bool[isGood.Length];
        int first = Array.IndexOf(isGood, false);

        Answer answer = scan.Solve(
            isGood,
            i => scan.Y[i] + (scan.Size * (i == first * scan.Parts ? 1e20 : i % 3 == 0 ? -5 : 10)),
            new() { AllowOutliers = true, Outliers = isOutlier });

        scan.Holds(answer, ofWhole: 1.6);
        Assert.All(isGood.Index().Where(row => !row.Item), row => Assert.True(isOutlier[row.Index]));
        Assert.InRange(isOutlier.Count(true) - isGood.Count(false), 0, isGood.Length / 50);
    }

    [Theory]
    [MemberData(nameof(Instruments))]
    public void Allowing_for_outliers_that_are_not_there_costs_little(Instrument instrument)
    {
        var scan = new Scan(instrument);
        scan.Holds(scan.Solve(scan.Most(1), _ => 0, new() { AllowOutliers = true }), ofWhole: 1.6);
    }

    [Theory]
    [InlineData(Instrument.Rays)]
    [InlineData(Instrument.Recording)]
    public void Clipped_values_are_bounds(Instrument instrument)
    {
        var scan = new Scan(instrument);
        double level = scan.Y.Select(Math.Abs).OrderDescending().ElementAt(scan.Y.Length / 8);
        bool[] isGood = [.. scan.Y.Select(value => Math.Abs(value) < level)];
        double Clip(int row) => double.CopySign(level, scan.Y[row]);

        Answer told = scan.Solve(isGood, Clip, new() { ClipLevel = level });

        scan.Holds(told, ofWhole: 1.8);
        Assert.InRange(told.Error(scan.Truth) / scan.Solve(isGood, Clip, default).Error(scan.Truth), 0, 0.9);
    }

    [Fact]
    public void Damage_allocates_nothing_and_leaves_no_trace()
    {
        var scan = new Scan(Instrument.Rays);
        float[] y = scan.Y.To<float>(), s = new float[Pixels];
        float[] weights = [.. scan.Most(0.9).Select(good => good ? 1f : 0)];
        SolveControl<float> control = new() { Weights = weights, AllowOutliers = true, ClipLevel = 0.9 * y.Max() };

        Expect.NoAllocation(() => scan.Solver.Solve(y, s, control));

        Assert.Equal(scan.Whole, scan.Solver.Run(scan.Y));
    }

    private sealed class Scan
    {
        private readonly bool _hasIntercept;

        public Scan(Instrument instrument)
        {
            bool[] mask = Pictures.Mask(Pixels, 0.6, seed: 3);
            double[] scene = Pictures.Scene(Side, Side);
            SensingOperator<float> a = instrument switch
            {
                Instrument.Rays => Pictures.Views<float>(Side, 12),
                Instrument.Blur => Blur(),
                Instrument.KSpace =>
                    ComplexOperator.KSpace<float>(new([.. mask.Zip(Pictures.Lines(Side, Side), (p, q) => p || q)], Side, Side)),
                _ => SensingOperator.Sampling<float>(Pixels, [.. Enumerable.Range(0, Pixels).Where(pixel => mask[pixel])]),
            };
            Parts = a.Columns / Pixels;
            Truth = instrument switch
            {
                Instrument.KSpace => [.. scene.SelectMany(pixel => new[] { pixel, 0.3 * pixel })],
                Instrument.Recording =>
                    [.. Pictures.Tones(Pixels).Zip(new Random(1).Gaussians(Pixels, 0.1), (tone, noise) => tone + noise)],
                Instrument.MaskWithIntercept => [.. scene.Select(pixel => pixel - scene.Average())],
                _ => scene,
            };
            SignalForm form = instrument == Instrument.Recording ? SignalForm.Recording(Pixels) : SignalForm.Picture(Side, Side);
            _hasIntercept = instrument == Instrument.MaskWithIntercept;
            Solver = new(a, new() { Prior = new() { Form = form }, Intercept = _hasIntercept, Concurrency = 1 });
            Y = a.Measure(Truth);
            Size = Math.Sqrt(Y.Average(value => value * value));
            Whole = Run(Y, default);
        }

        public AutoSolver<float> Solver { get; }

        public double[] Truth { get; }

        public double[] Y { get; }

        public double Size { get; }

        public int Parts { get; }

        public Answer Whole { get; }

        /// <summary>A share of the measurements, and the strong frequencies, which no others could make up for.</summary>
        public bool[] Most(double share) => [.. Pictures.Mask(Y.Length / Parts, share).Select((good, row) =>
            good || (Parts == 2 && Y.Skip(2 * (row - 2)).Take(10).Max(Math.Abs) > Size))];

        public Answer Solve(bool[] isGood, Func<int, double> bad, SolveControl<float> control) =>
            Run([.. Y.Select((value, i) => isGood[i / Parts] ? value : bad(i))], control);

        public void Holds(Answer answer, double ofWhole)
        {
            answer.IsNear(Truth, ofWhole * Whole.Error(Truth));
            Assert.InRange((answer.Result.EstimatedError / answer.Error(Truth)) ?? 1, 1 / 3.0, 3);
        }

        /// <summary>Beside an intercept, a picture's own mean cannot be known.</summary>
        private Answer Run(double[] y, SolveControl<float> control)
        {
            Answer answer = Solver.Run(y, control);
            double mean = _hasIntercept ? answer.Estimate.Average() : 0;
            return answer with { Estimate = [.. answer.Estimate.Select(pixel => pixel - mean)] };
        }

        /// <summary>Each pixel's mean with the next ones across and down, as far as the picture goes.</summary>
        private static SparseMatrix<float> Blur()
        {
            int[] corners = [.. Enumerable.Range(0, Pixels - Side).Where(pixel => pixel % Side < Side - 1)];
            int[] offsets = [0, 1, Side, Side + 1];
            return new(
                corners.Length,
                Pixels,
                [.. corners.SelectMany((_, row) => offsets.Select(_ => row))],
                [.. corners.SelectMany(corner => offsets.Select(offset => corner + offset))],
                [.. Enumerable.Repeat(0.25f, 4 * corners.Length)]);
        }
    }
}
