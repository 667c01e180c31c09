using HpSparse.Reference;
using HpSparse.Solvers.Imaging;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

/// <summary>Pictures under noise, and the fit for rows that overlap.</summary>
public sealed class NoisyImagingTests
{
    private const int Side = 80, Pixels = Side * Side;

    private static readonly double[] Scene = Pictures.Scene(Side, Side);
    private static readonly AutoOptions Picture = new() { Prior = new() { Form = SignalForm.Picture(Side, Side) }, Concurrency = 1 };

    private static readonly double[] Beats =
        [.. Enumerable.Range(0, 1000).Select(t => Math.Exp(-Math.Pow(((t % 130) - 60) / 5.0, 2)) + (0.2 * Math.Sin(0.05 * t)))];

    private static readonly AutoOptions Recording = new() { Prior = new() { Form = SignalForm.Recording(Beats.Length) } };

    public enum Instrument
    {
        Identity,
        Mask,
        Box,
        Motion,
        Rays,
        Scrambler,
    }

    [Theory]
    [InlineData(Instrument.Identity, 0.15, 0.078)]
    [InlineData(Instrument.Mask, 0.15, 0.12)]
    [InlineData(Instrument.Box, 0.03, 0.09)]
    [InlineData(Instrument.Motion, 0.03, 0.09)]
    [InlineData(Instrument.Rays, 1, 0.1)]
    [InlineData(Instrument.Scrambler, 0.15, 0.14)]
    public void The_noise_is_learned_and_taken_out_as_well_as_if_it_were_given(Instrument instrument, double noise, double error)
    {
        SensingOperator<float> a = Build(instrument);
        double[] y = Noisy(a.Measure(Scene), _ => noise);

        Answer learned = Picture.For(a).Run(y), told = (Picture with { Noise = noise }).For(a).Run(y);

        Assert.InRange(learned.Result.NoiseLevel!.Value / noise, instrument == Instrument.Scrambler ? 0.7 : 0.85, 1.2);
        Assert.InRange(learned.Result.EstimatedError!.Value / learned.Error(Scene), 0.5, 2);
        Assert.InRange(learned.Error(Scene) / told.Error(Scene), 0.9, 1.15);
        learned.IsNear(Scene, error);
    }

    [Fact]
    public void The_noise_is_that_at_a_weight_of_one()
    {
        SensingOperator<float> a = Build(Instrument.Identity);
        float[] weights = [.. Pictures.Mask(a.Rows, 0.4).Select((isGood, row) => isGood ? 9f : row % 2 * 0.25f)];
        double[] y = Noisy(a.Measure(Scene), row => weights[row] > 0 ? 0.3 / Math.Sqrt(weights[row]) : double.NaN);

        Assert.InRange(Picture.For(a).Run(y, new() { Weights = weights }).Result.NoiseLevel!.Value, 0.25, 0.36);
    }

    [Fact]
    public void Many_views_without_noise_take_few_steps_and_their_error_is_known()
    {
        SensingOperator<float> a = SensingOperator.Radon<float>(Side, [.. Enumerable.Range(0, 24).Select(view => 7.5 * view)], 120);

        Answer answer = Picture.For(a).Run(a.Measure(Scene));

        answer.IsNear(Scene, 0.025);
        Assert.InRange(answer.Result.Iterations, 1, 180);
        Assert.InRange(answer.Result.EstimatedError!.Value / answer.Error(Scene), 1 / 3.0, 3);
    }

    [Fact]
    public void A_smooth_picture_from_few_views_gets_the_frame_that_suits_it()
    {
        double[] waves =
            [.. Enumerable.Range(0, Pixels).Select(i => Math.Sin(0.002 * (i / Side) * (i % Side)) + Math.Cos(0.11 * (i % Side)))];
        SensingOperator<float> a = Build(Instrument.Rays);
        Picture.For(a).Run(a.Measure(waves)).IsNear(waves, 0.011);
    }

    [Fact]
    public void No_error_is_estimated_where_the_mean_cannot_be_seen()
    {
        SensingOperator<float> a = SensingOperator.Convolution<float>(Side, Side, new float[,] { { 1, -1 } });
        Assert.Null(Picture.For(a).Run(Noisy(a.Measure(Scene), _ => 0.05)).Result.EstimatedError);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(0, 1000)]
    public void Neither_sums_of_pixels_nor_a_long_row_lengthen_a_fit(double offset, double longest)
    {
        double[][] random = Planted.Gaussian(150, 400);
        double[][] a = Plain.Build(150, 400, (i, j) => (random[i][j] + offset) * (i == 7 ? longest : 1));
        var plan = new ImagingPlan<double>(a.ToDense<double>(), new() { Prior = new() }, SignalForm.Picture(20, 20));
        Assert.InRange(plan.Fit.Polynomial.Degree, 3, 4);
    }

    [Theory]
    [InlineData(64)]
    [InlineData(77)]
    public void Many_views_take_a_gradient_or_two_a_fit(int side)
    {
        SensingOperator<float> a = SensingOperator.Radon<float>(side, [.. Enumerable.Range(0, 45).Select(view => 4.0 * view)]);
        var plan = new ImagingPlan<float>(a, new() { Prior = new() }, SignalForm.Picture(side, side));
        Assert.InRange(plan.Fit.Polynomial.Degree, 1, 2);
    }

    [Fact]
    public void A_blur_without_noise_is_undone_further_than_a_gentle_fit_would()
    {
        SensingOperator<float> a = Build(Instrument.Box);
        Picture.For(a).Run(a.Measure(Scene)).IsNear(Scene, 0.008);
    }

    [Fact]
    public void A_phantom_from_few_views_gains_from_the_momentum_and_from_the_views_that_were_held_out()
    {
        double[] discs = Pictures.Discs(Side, Side);
        SensingOperator<float> a = SensingOperator.Radon<float>(Side, [.. Enumerable.Range(0, 10).Select(view => 18.0 * view)], 120);
        Picture.For(a).Run(a.Measure(discs)).IsNear(discs, 0.0215);
    }

    [Fact]
    public void A_frame_that_takes_noise_for_signal_is_told_what_an_earlier_one_found()
    {
        SensingOperator<float> a = SensingOperator.Convolution<float>(Beats.Length, [1]);
        Answer answer = Recording.For(a).Run(Noisy(Beats, _ => 0.01));
        Assert.InRange(answer.Result.NoiseLevel!.Value, 0.0096, 0.0105);
    }

    [Fact]
    public void A_limit_ends_a_fit_between_its_gradients()
    {
        using var source = new CancellationTokenSource();
        int products = int.MinValue;
        var a = new UserOperator<float>(Build(Instrument.Box)) { AfterAdjoint = _ => Count() };
        SparseSolver<float> solver = Picture.For(a);
        products = 0;

        Answer answer = solver.Run(a.Measure(Scene), new() { CancellationToken = source.Token });

        Assert.Equal((SolveStatus.Cancelled, 4), (answer.Status, products));

        void Count()
        {
            if (++products == 4)
            {
                source.Cancel();
            }
        }
    }

    [Fact]
    public void A_recording_under_a_blur_keeps_its_noise_out()
    {
        SensingOperator<float> a = SensingOperator.Convolution<float>(Beats.Length, [.. Enumerable.Repeat(1 / 9f, 9)]);

        Answer answer = Recording.For(a).Run(Noisy(a.Measure(Beats), _ => 0.02));

        Assert.InRange(answer.Result.NoiseLevel!.Value, 0.016, 0.025);
        answer.IsNear(Beats, 0.12);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void A_large_blur_takes_under_250_bytes_a_pixel_and_can_still_be_damaged()
    {
        const int Large = 1500;
        SensingOperator<double> a = SensingOperator.Convolution<double>(Large, Large, new([0.25, 0.25, 0.25, 0.25], 2, 2));
        double[] y = [.. Enumerable.Range(0, a.Rows).Select(row => row == 7 ? double.NaN : row % 5)], s = new double[a.Columns];
        double[] weights = Array.ConvertAll(y, value => double.IsNaN(value) ? 0.0 : 1);
        AutoOptions options = Picture with { Prior = new() { Form = SignalForm.Picture(Large, Large) }, MaxIterations = 1 };
        long before = GC.GetAllocatedBytesForCurrentThread();

        var solver = new AutoSolver<double>(a, options);

        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / a.Columns, 1, 249);
        Assert.InRange(solver.Solve(y, s, new() { Weights = weights }).RelativeResidual, 0, 0.5);
    }

    [Fact]
    public void The_spectrum_finds_a_lone_eigenvalue()
    {
        int[] all = [.. Enumerable.Range(0, 5000)];
        var a = new SparseMatrix<double>(5000, 5000, all, all, [.. all.Select(i => i == 99 ? Math.Sqrt(1.1) : i / 5000.0)]);

        RowSpectrum spectrum = RowSpectrum.Of(new(a), Balance<double>.None, Preconditioner<double>.None);

        Assert.Equal(1.1, spectrum.Largest, 0.001);
        Assert.Equal(1 / 3.0, Plain.Dot(spectrum.Values, spectrum.Shares), 0.001);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(12)]
    public void The_polynomial_has_its_slope_and_never_overshoots_by_more_than_a_third(int degree)
    {
        var polynomial = new Polynomial(degree, Bound: 7);
        double Rest(double value)
        {
            (double rest, double move) = (1, 0);
            foreach ((double latest, double gradient) in Enumerable.Range(1, degree).Select(polynomial.Weights))
            {
                move = (latest * move) + (gradient * rest);
                rest -= value * move;
            }

            return rest;
        }

        Assert.Equal(polynomial.Slope, (1 - Rest(1e-7)) / 1e-7, 1e-4);
        Assert.All(Enumerable.Range(1, 700), step => Assert.InRange(Rest(step / 100.0), -0.3334, 0.9999));
    }

    private static double[] Noisy(double[] clean, Func<int, double> noise) =>
        [.. new Random(2).Gaussians(clean.Length).Select((draw, row) => clean[row] + (draw * noise(row)))];

    private static SensingOperator<float> Build(Instrument instrument) => instrument switch
    {
        Instrument.Identity => SensingOperator.Convolution<float>(Side, Side, new float[,] { { 1 } }),
        Instrument.Mask =>
            SensingOperator.Sampling<float>(Pixels, [.. Pictures.Mask(Pixels, 0.5).Index().Where(p => p.Item).Select(p => p.Index)]),
        Instrument.Box => SensingOperator.Convolution<float>(Side, Side, new([.. Enumerable.Repeat(0.04f, 25)], 5, 5)),
        Instrument.Motion => SensingOperator.Convolution<float>(Side, Side, new([.. Enumerable.Repeat(0.125f, 8)], 1, 8)),
        Instrument.Rays => SensingOperator.Radon<float>(Side, [.. Enumerable.Range(0, 16).Select(view => 11.25 * view)], detectors: 120),
        _ => SensingOperator.Dct<float>(Pixels / 2, Pixels, seed: 1),
    };
}
