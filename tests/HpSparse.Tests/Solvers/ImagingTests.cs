using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class ImagingTestsInSingle : ImagingTests<float>;

public sealed class ImagingTestsInDouble : ImagingTests<double>;

/// <summary>Pictures and recordings.</summary>
public abstract class ImagingTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Height = 61, Width = 75, Pixels = Height * Width;

    private static readonly double[] Scene = Pictures.Scene(Height, Width);
    private static readonly AutoOptions Picture = new() { Prior = new() { Form = SignalForm.Picture(Height, Width) } };

    private static SensingOperator<T> Scrambler => SensingOperator.Dct<T>(Pixels / 4, Pixels, seed: 1);

    private static SensingOperator<T> Sampler => SensingOperator.Sampling<T>(Pixels, Seen(Pixels, 0.4));

    private static int[] Seen(int pixels, double share) =>
        [.. Pictures.Mask(pixels, share).Index().Where(pixel => pixel.Item).Select(pixel => pixel.Index)];

    private static Answer Recover(SensingOperator<T> a, double[] picture, int side) =>
        new AutoSolver<T>(a, new() { Prior = new() { Form = SignalForm.Picture(side, side) } }).Run(a.Measure(picture));

    [Theory]
    [InlineData(true, 0.07, 30)]
    [InlineData(false, 0.11, 200)]
    public void A_picture_is_recovered_and_its_error_known_whatever_its_offset_and_units(bool scrambles, double error, int steps)
    {
        SensingOperator<T> a = scrambles ? Scrambler : Sampler;
        SparseSolver<T> solver = Picture.For(a);

        Answer answer = solver.Run(a.Measure(Scene));
        Answer moved = solver.Run(a.Measure([.. Scene.Select(pixel => 1e-9 * (pixel + 100))]));

        answer.IsNear(Scene, error);
        Assert.InRange(answer.Result.Iterations, 3, steps);
        Assert.InRange(answer.Result.EstimatedError!.Value / answer.Error(Scene), 0.5, 2);
        Expect.Close<double>(answer.Estimate, [.. moved.Estimate.Select(pixel => (pixel / 1e-9) - 100)], 0.02);
        Assert.Equal(answer, solver.Run(a.Measure(Scene)));
    }

    [Fact]
    public void A_phantom_goes_on_improving()
    {
        double[] discs = Pictures.Discs(200, 200);
        SensingOperator<T> a = SensingOperator.Dct<T>(12_000, discs.Length, seed: 1);
        Recover(a, discs, side: 200).IsNear(discs, 1e-5);
    }

    [Theory]
    [InlineData(0, 0.05)]
    [InlineData(0.3, 0.1)]
    public void A_few_views_give_far_more_than_the_shortest_solution(double noise, double error)
    {
        SparseMatrix<T> a = Pictures.Views<T>(48, 14);
        double[] discs = Pictures.Discs(48, 48);
        double[] y = [.. a.Measure(discs).Zip(new Random(1).Gaussians(a.Rows, noise), (sum, more) => sum + more)];

        Answer answer = new AutoSolver<T>(a, new() { Prior = new() { Form = SignalForm.Picture(48, 48), NonNegative = true } }).Run(y);

        answer.IsNear(discs, error);
        Assert.InRange(answer.Estimate.Min(), 0, 1);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(10)]
    public void The_estimated_error_allows_for_rays_that_overlap(int views)
    {
        double[] scene = Pictures.Scene(48, 48);

        Answer answer = Recover(Pictures.Views<T>(48, views), scene, side: 48);

        Assert.InRange(answer.Result.EstimatedError!.Value / answer.Error(scene), 0.5, 2);
    }

    [Fact]
    public void Rows_that_share_nothing_do_not_lower_the_estimated_error()
    {
        int[] seen = Seen(64 * 64, 0.95);
        T[] gains = [.. seen.Select(pixel => T.CreateChecked(10 + (pixel % 2)))];
        double[] scene = Pictures.Scene(64, 64);

        Answer answer = Recover(new SparseMatrix<T>(seen.Length, 64 * 64, [.. Enumerable.Range(0, seen.Length)], seen, gains), scene, 64);

        Assert.InRange(answer.Result.EstimatedError!.Value / answer.Error(scene), 0.5, 2);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(24)]
    public void Under_a_wide_blur_held_out_pixels_prove_nothing_and_no_error_is_estimated(int side)
    {
        double[][] blur = Planted.Blur(side, 24, width: 2);
        double[][] both = Plain.Build(side * side, 24 * 24, (i, j) => blur[i / side][j / 24] * blur[i % side][j % 24]);
        double[] scene = Pictures.Scene(24, 24);

        Answer answer = Recover(both.ToDense<T>(), scene, side: 24);

        Assert.InRange(answer.Error(scene), 0.02, 0.4);
        Assert.Null(answer.Result.EstimatedError);
    }

    [Fact]
    public void Told_that_there_is_no_noise_it_fits_the_views()
    {
        SparseMatrix<T> a = Pictures.Views<T>(24, 5);
        var options = new AutoOptions { Prior = new() { Form = SignalForm.Picture(24, 24) }, Noise = 0 };
        Assert.InRange(options.For(a).Run(a.Measure(Pictures.Scene(24, 24))).Result.RelativeResidual, 0, 2e-5);
    }

    [Fact]
    public void A_measurement_that_no_picture_could_give_leaves_zeros()
    {
        var a = new SparseMatrix<T>(3, 16, [0, 1], [2, 5], [T.One, T.One]);
        Answer answer = new AutoSolver<T>(a, new() { Prior = new() { Form = SignalForm.Picture(4, 4) } }).Run([0, 0, 1]);
        Assert.Equal((SolveStatus.Converged, 0), (answer.Status, answer.Result.Iterations));
    }

    [Fact]
    public void A_lone_spike_is_solved_even_if_it_is_held_out()
    {
        var filler = new GapFiller<T>(SignalForm.Recording(24), [.. Enumerable.Range(0, 24).Select(t => t % 3 != 1)], isComplex: true);
        Assert.All(Enumerable.Range(0, 24), spike =>
        {
            T[] signal = [.. Enumerable.Range(0, 48).Select(i => i == 2 * spike ? T.One : T.Zero)];
            Assert.True(filler.Fill(signal).IsSolved);
            Assert.All(signal.ToDoubles(), value => Assert.InRange(value, -1, 1));
        });
    }

    [Fact]
    public void With_nothing_missing_it_denoises_unless_told_that_there_is_no_noise()
    {
        SensingOperator<T> all = SensingOperator.Sampling<T>(Pixels, [.. Enumerable.Range(0, Pixels)]);
        double[] noisy = [.. Scene.Zip(new Random(2).Gaussians(Pixels, 0.15), (pixel, noise) => pixel + noise)];

        Answer denoised = Picture.For(all).Run(noisy);

        denoised.IsNear(Scene, 0.5 * Plain.Distance(noisy, Scene) / Plain.Norm(Scene));
        Assert.InRange(denoised.Result.EstimatedError!.Value / denoised.Error(Scene), 0.5, 2);
        (Picture with { Noise = 0 }).For(all).Run(noisy).IsNear(noisy, 1e-5);
    }

    [Theory]
    [InlineData(61, 75, 0)]
    [InlineData(64, 80, 4)]
    public void A_scan_is_recovered_from_lines_with_maps_of_any_scale(int height, int width, int coils)
    {
        double[] sizes = Pictures.Scene(height, width);
        bool IsInside(int pixel) => coils == 0 || pixel / width > 1;
        Complex[] image = [.. sizes.Select((size, i) => IsInside(i) ? Complex.FromPolarCoordinates(size, 0.03 * (i % width)) : 0)];
        Complex[] maps =
        [
            .. from coil in Enumerable.Range(0, coils)
               from pixel in Enumerable.Range(0, sizes.Length)
               let offset = new Complex(pixel % width, pixel / width) / width - new Complex(
                   0.5, 0.5) - Complex.FromPolarCoordinates(0.9, 1.6 * coil)
               select IsInside(pixel) ? 1e3 / (offset * offset) : 0,
        ];
        SensingOperator<T> a = ComplexOperator.KSpace<T>(new(Pictures.Lines(height, width), height, width), maps.Pairs().To<T>());
        var options = new AutoOptions { Prior = new() { Form = SignalForm.Picture(height, width) } };

        Answer answer = options.For(a).Run(a.Measure(image.Pairs()));

        Assert.InRange(a.AdjointError(), 0, 100 * Numbers.Epsilon<T>());
        answer.IsNear(image.Pairs(), 0.5 * (options with { MaxIterations = 0 }).For(a).Run(a.Measure(image.Pairs())).Error(image.Pairs()));
        Assert.InRange(answer.Result.RelativeResidual, 0, 0.02);
    }

    [Theory]
    [InlineData(5, 8)]
    [InlineData(16, 21)]
    public void K_space_is_centred_as_NumPy_centres_it(int height, int width)
    {
        Complex[] x = Complexes.Draw(height * width);
        Complex[] Roll(Complex[] grid, int down, int across) =>
            [.. grid.Select((_, i) => grid[(((i / width) + down) % height * width) + (((i % width) + across) % width)])];
        Complex[] spectrum = ReferenceComplex.Multiply(ReferenceComplex.Dft(height, width), Roll(x, height / 2, width / 2));

        double[] found = ComplexOperator.KSpace<T>(new(Pictures.Mask(x.Length, 1), height, width)).Measure(x.Pairs());

        Expect.Close<double>(Roll(spectrum, (height + 1) / 2, (width + 1) / 2).Pairs(), found, 100 * Numbers.Epsilon<T>());
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void Only_the_gaps_of_a_recording_change(bool isLong, bool isTones)
    {
        double[] truth = [.. Pictures.Tones(900).Select(value => isTones ? value : value + 100)];
        bool[] isKnown = isLong ? [.. truth.Select((_, t) => t is < 400 or > 450)] : Pictures.Mask(900, 0.5);
        T[] signal = [.. truth.To<T>().Select((value, t) => isKnown[t] ? value : T.NaN)];

        SolveResult result = new GapFiller<T>(isTones ? SignalForm.Tones(900) : SignalForm.Recording(900), isKnown).Fill(signal);

        Assert.Equal(SolveStatus.Converged, result.Status);
        Assert.Equal(truth.To<T>().Where((_, t) => isKnown[t]), signal.Where((_, t) => isKnown[t]));
        Assert.InRange(Plain.Distance(truth, signal.ToDoubles()) / Math.Sqrt(isKnown.Count(false)), 0, 0.12);
    }

    [Theory]
    [InlineData(1, 1024)]
    [InlineData(32, 40)]
    public void Complex_decays_are_completed_from_a_third(int height, int width)
    {
        Complex Tone(int i, double turn, double rate) =>
            Complex.Exp(new Complex(
                -rate * (((double)(i / width) / height) + ((double)(i % width) / width)), turn * ((i % width) + (2 * (i / width)))));
        double[] truth =
            Enumerable.Range(0, height * width).Select(i => Tone(i, 0.7, 1) + (0.5 * Tone(i, -2.1, 3)) + Tone(i, 1.3, 0)).Pairs();
        bool[] isKnown = Pictures.Mask(height * width, 0.33);
        T[] signal = [.. truth.To<T>().Select((value, i) => isKnown[i / 2] ? value : T.Zero)];

        new GapFiller<T>(SignalForm.Tones(height, width), isKnown, isComplex: true).Fill(signal);

        Assert.InRange(Plain.Distance(truth, signal.ToDoubles()) / Plain.Norm(truth), 0, 0.03);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 5)]
    [InlineData(3, 4)]
    [InlineData(20, 20)]
    public void A_constant_stays_one_and_tiny_signals_stay_within_their_range(int height, int width)
    {
        bool[] isKnown = [.. Enumerable.Range(0, height * width).Select(i => i % 3 != 1)];
        var filler = new GapFiller<T>(SignalForm.Picture(height, width), isKnown);
        T[] flat = [.. isKnown.Select(known => T.CreateTruncating(known ? 7.5 : 0))];
        T[] ramp = [.. isKnown.Select((_, i) => T.CreateTruncating(i))];

        Assert.Equal(SolveStatus.Converged, filler.Fill(flat).Status);
        Assert.True(filler.Fill(ramp).IsSolved);

        Expect.Close<T>([.. isKnown.Select(_ => 7.5)], flat, 1e-5);
        Assert.All(ramp.ToDoubles(), value => Assert.InRange(value, -1, ramp.Length));
    }

    [Fact]
    public void Limits_tolerance_and_a_warm_start_shorten_a_solve()
    {
        SparseSolver<T> solver = Picture.For(Sampler);
        double[] y = Sampler.Measure(Scene);
        Answer full = solver.Run(y), warm = solver.Run(y, start: full.Estimate);
        using var source = new CancellationTokenSource();

        Answer cancelled = solver.Run(y, new() { CancellationToken = source.Token, Observer = _ => source.Cancel() });

        warm.IsNear(Scene, 1.1 * full.Error(Scene));
        Assert.InRange(warm.Result.Iterations, 1, full.Result.Iterations - 5);
        Assert.InRange((Picture with { Tolerance = 1 }).For(Sampler).Run(y).Result.Iterations, 1, full.Result.Iterations - 5);
        Assert.Equal((SolveStatus.Cancelled, 1), (cancelled.Status, cancelled.Result.Iterations));
        solver.Run(y, start: new Random(1).Gaussians(Pixels, 100)).IsNear(full.Estimate, 1e-6);
    }

    [Theory]
    [InlineData("haar")]
    [InlineData("db4")]
    [InlineData("dct")]
    public void No_basis_ends_far_below_the_shortest_solution_or_minds_an_offset(string name)
    {
        // The means of squares of four pixels span what the smoothest quarter of the Walsh masks do.
        const int Side = 32;
        Basis<T> basis = name == "haar" ? Basis.Haar<T>(Side, Side) : name == "db4" ? Basis.Db4<T>(Side, Side) : Basis.Dct<T>(Side, Side);
        double[][] means = Plain.Build(256, Side * Side, (row, i) => row == (i / Side / 2 * 16) + (i % Side / 2) ? 0.5 : 0);
        double[] scene = Pictures.Scene(Side, Side), shortest = Plain.Multiply(Plain.Transpose(means), Plain.Multiply(means, scene));
        var solver = new AutoSolver<T>(means.ToDense<T>().Compose(basis));

        double[] errors = Array.ConvertAll([0.0, 1000], offset =>
        {
            double[] truth = [.. scene.Select(pixel => pixel + 1 + offset)];
            var pixels = new T[truth.Length];
            basis.Synthesize(solver.Run(Plain.Multiply(means, truth)).Estimate.To<T>(), pixels);
            return Plain.Distance(truth, pixels.ToDoubles());
        });

        Assert.InRange(errors[0] / Plain.Distance(scene, shortest), 0, 1.12);
        Assert.Equal(errors[0], errors[1], 0.01 * errors[0]);
    }

    [Fact]
    public void A_sparse_signal_on_a_large_offset_keeps_its_true_zeros()
    {
        SensingOperator<T> a = Planted.Gaussian(100, 256).ToDense<T>().Compose(Basis.Haar<T>(256));
        double[] s = [.. Planted.Signal(256, 6).Select((value, i) => i >= 16 ? value : i < 12 ? 4 : 0)];
        new AutoSolver<T>(a).Run(a.Measure(s)).IsExactly<T>(s);
    }

    [Fact]
    public void Misuse_is_named()
    {
        bool[,] mask = { { true, false } };
        Expect.Refusal("one for each unknown", () => Picture.For(Planted.Gaussian(4, 9).ToDense<T>()));
        Expect.Refusal("a basis", () => Picture.For(Scrambler.Compose(Basis.Dct<T>(Pixels))));
        Expect.Refusal("joint", () => (Picture with { Prior = Picture.Prior! with { JointSignals = 2 } }).For(Scrambler));
        Expect.Refusal("not sparse", () => (Picture with { Sparsity = 5 }).For(Scrambler));
        Expect.Refusal("points", () => SignalForm.Picture(0, 5));
        Expect.Refusal("number of samples", () => SignalForm.Tones(4096, 4096));
        Expect.Refusal("false everywhere", () => new GapFiller<T>(SignalForm.Recording(2), [false, false]));
        Expect.Refusal("one for each sample", () => new GapFiller<T>(SignalForm.Recording(2), [true]));
        Expect.Refusal("one for each sample", () => new GapFiller<T>(SignalForm.Recording(1), [true]).Fill(new T[2]));
        Expect.Refusal("Intercept", () => new GapFiller<T>(SignalForm.Recording(1), [true], options: new() { Intercept = true }));
        Expect.Refusal("for each coil", () => ComplexOperator.KSpace<T>(mask, new T[6]));
        Expect.Refusal("all zero", () => ComplexOperator.KSpace<T>(mask, new T[8]));
    }
}
