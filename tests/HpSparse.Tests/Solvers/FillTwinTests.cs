using HpSparse.Memory;
using HpSparse.Reference;
using HpSparse.Solvers.Filling;
using HpSparse.Solvers.Imaging;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

/// <summary>The parts of a fill, and the annealed loop, against their twins.</summary>
public sealed class FillTwinTests
{
    [Theory]
    [InlineData(2, 3, 1)]
    [InlineData(13, 21, 1)]
    [InlineData(13, 21, 2)]
    [InlineData(40, 3, 2)]
    public void A_smooth_surface_is_the_exact_one(int height, int width, int power)
    {
        bool[] isKnown = Pictures.Mask(height * width, 0.5);
        double[] x = [.. Pictures.Scene(height, width).Select((value, i) => isKnown[i] && i % width <= width / 2 ? value : double.NaN)];
        var surface = new SmoothSurface(new Multigrid(height, width), new Matrix<double>(3, x.Length), power);

        Expect.Close<double>(ReferenceFill.Smooth(x, width, power), Filled(surface, x, height), 1e-4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_cycle_of_multigrid_finds_a_good_part_of_the_error_in_a_hole_of_any_width(int power) => Assert.All([16, 128], side =>
    {
        var grid = new Multigrid(side, side);
        double[] bump = [.. Enumerable.Range(0, side * side).Select(i => Math.Pow(Math.Max(0, 1 - Math.Pow(Radius(i) / 0.4, 2)), 2))];
        bump.Select(height => height > 0 ? 0 : double.PositiveInfinity).ToArray().CopyTo(grid.Springs);
        grid.Prepare(power);
        grid.Bend(bump, grid.Load);

        grid.Cycle();

        Assert.InRange(Plain.Distance(bump, grid.Response.ToArray()) / Plain.Norm(bump), 0, 0.8);

        double Radius(int pixel) => double.Hypot(((double)(pixel / side) / side) - 0.5, ((double)(pixel % side) / side) - 0.5);
    });

    [Fact]
    public void The_cubic_spline_is_the_natural_one()
    {
        double[] x = [.. Pictures.Tones(40).Select((value, t) => t % 7 is 2 or 3 or 5 ? double.NaN : value)];
        Expect.Close<double>(ReferenceFill.LocalTrend(x, 0, 0, 1).Fill, Filled(new SmoothingSpline(40, interpolates: true), x), 1e-8);
    }

    [Theory]
    [InlineData(0.3, 0)]
    [InlineData(0.02, 0.4)]
    public void A_local_trend_has_the_likeliest_variances(double noise, double walk)
    {
        double[] steps = new Random(1).Gaussians(40, walk), noises = new Random(2).Gaussians(40, noise);
        double[] whole = [.. noises.Select((error, t) => error + steps[..t].Sum() + (4 * Math.Sin(t / 8.0)))];
        double[] x = [.. whole.Select((value, t) => t > 36 || t % 9 < 3 ? double.NaN : value)];
        var spline = new SmoothingSpline(40, interpolates: false);

        double[] fill = Filled(spline, x);

        (double[] expected, double cost) =
            ReferenceFill.LocalTrend(x, spline.Variances.Noise, spline.Variances.Walk, spline.Variances.Bend);
        IEnumerable<double> costs =
            from a in Enumerable.Range(-10, 16)
            from b in Enumerable.Range(-10, 16)
            select ReferenceFill.LocalTrend(x, 1, Math.Exp(a), Math.Exp(b)).Cost;
        Expect.Close<double>(expected, fill, 1e-7);
        Assert.InRange(cost - costs.Min(), -0.5, 0.5);
    }

    [Fact]
    public void An_autoregression_is_Burgs_and_gives_the_conditional_mean_up_to_the_ends()
    {
        double[] whole = [.. Pictures.Tones(90).Zip(new Random(1).Gaussians(90, 0.4), (tone, noise) => tone + noise)];
        int[] gaps = [0, 1, 4, 30, 31, 32, 33, 36, 60, 85, 88, 89];
        double[] filter = ReferenceFill.Burg(whole, order: 9), line = [.. whole];
        var model = new Autoregression(90, 90, highestOrder: 12);

        model.Learn(whole, lines: 1, order: 9);
        model.Interpolate(line, gaps);

        Expect.Close(filter, model.Filter, 1e-4);
        double[] torn = [.. whole.Select((value, t) => gaps.Contains(t) ? double.NaN : value)];
        Expect.Close<double>(ReferenceFill.Predict(torn, filter), line, 1e-4);
    }

    [Fact]
    public void Independent_misses_are_mixed_by_their_precisions_and_a_worse_copy_counts_nothing()
    {
        double[] weights = new double[3];
        Mixing.Minimise([1, 0, 2, 0, 3, 0, 2, 0, 4], weights);
        Expect.Close<double>([0.75, 0.25, 0], weights, 1e-9);
    }

    [Fact]
    public void The_annealed_loop_takes_the_steps_of_its_twin()
    {
        const int Side = 20;
        bool[] isSeen = Pictures.Mask(Side * Side, 0.6);
        double[] scene = Pictures.Discs(Side, Side);
        int[] seen = [.. Enumerable.Range(0, scene.Length).Where(pixel => isSeen[pixel])];
        SensingOperator<double> a = SensingOperator.Sampling<double>(scene.Length, seen);
        var options = new AutoOptions { Prior = new() { Form = SignalForm.Picture(Side, Side) }, Noise = 0 };

        Answer answer = options.For(a).Run(a.Measure(scene));

        double[] y = [.. scene.Select((value, pixel) => isSeen[pixel] ? value : double.NaN)];
        int[] held = [.. Holdout.Of(a, options.Prior!.Form!).Rows.Select(row => seen[row])];
        (double[] estimate, int steps) = ReferenceAnnealing.Solve(y, Side, held);
        answer.IsNear(estimate, 1e-4);
        Assert.Equal(steps, answer.Result.Iterations);
    }

    private static double[] Filled(Candidate candidate, double[] x, int height = 1)
    {
        var window = new Window(x.Length, planes: 1) { Region = Regions.Whole(0, height, x.Length / height) };
        x.Select(value => double.IsNaN(value) ? Entry.Lost : Entry.Known).ToArray().CopyTo(window.Entries);
        window.Survey();
        double[] fill = [.. x.Select(value => double.IsNaN(value) ? 0 : value)];
        candidate.Fill(window, fill, default);
        return fill;
    }
}
