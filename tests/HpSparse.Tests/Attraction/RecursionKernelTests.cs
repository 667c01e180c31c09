using HpSparse.Attraction;
using HpSparse.Kernels;
using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Attraction;

public sealed class RecursionKernelTestsInSingle : RecursionKernelTests<float>;

public sealed class RecursionKernelTestsInDouble : RecursionKernelTests<double>;

/// <summary>The fused steps of the paper's methods against the reference's attractors.</summary>
public abstract class RecursionKernelTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const double Alpha = 1.25;
    private const double Kappa = 0.25;

    private static readonly double Rounding = Numbers.Epsilon<T>();
    private static readonly Pull<T> Pull = Pull<T>.From(Alpha, Kappa);

    [Theory]
    [InlineData(Attractor.PiecewiseLinear)]
    [InlineData(Attractor.Exponential)]
    [InlineData(Attractor.Rational)]
    public void Attract_adds_the_attraction_and_counts_smoothly(Attractor attractor) => KernelBench<T>.AtEveryLength(bench =>
    {
        double[] x = bench.Draw();
        Span<T> s = bench.Place(x);

        T count = Recursions<T>.For(attractor).Attract(s, Pull);

        Expect.Close<T>(Attracted(attractor, x), s, 8 * Rounding);
        Expect.Close(x.Sum(value => Math.Min(1, Alpha * Math.Abs(value))), Real<T>.ToDouble(count), bench.SumTolerance);
    });

    [Theory]
    [InlineData(Attractor.PiecewiseLinear)]
    [InlineData(Attractor.Exponential)]
    [InlineData(Attractor.Rational)]
    public void The_attraction_is_right_at_zero_and_at_its_reach(Attractor attractor)
    {
        T reach = Real<T>.From(1 / Alpha);
        T[] edges = [T.Zero, T.Epsilon, T.BitDecrement(reach), reach, T.BitIncrement(reach), Real<T>.From(
            1e15), T.BitDecrement(T.PositiveInfinity)];
        foreach (T edge in edges.Concat(edges.Select(value => -value)))
        {
            // Long enough to pass through whole vectors and the tail.
            T[] s = [.. Enumerable.Repeat(edge, 35)];
            double[] expected = Attracted(attractor, s.ToDoubles());

            Recursions<T>.For(attractor).Attract(s, Pull);

            Expect.Close<T>(expected, s, 4 * Rounding * Math.Abs(expected[0]));
        }
    }

    [Fact]
    public void The_piecewise_attractor_leaves_entries_beyond_its_reach_untouched()
    {
        T[] start = [.. Enumerable.Range(0, 35).Select(i => Real<T>.From((i % 2 == 0 ? 1 : -1) * (1 + (i * Rounding)) / 8))];
        T[] s = [.. start];

        Recursions<T>.For(Attractor.PiecewiseLinear).Attract(s, Pull<T>.From(8, 0.3));

        Assert.Equal(start, s);
    }

    [Theory]
    [InlineData(Attractor.PiecewiseLinear)]
    [InlineData(Attractor.Exponential)]
    [InlineData(Attractor.Rational)]
    public void Adapt_steps_along_one_row_and_predicts_the_next(Attractor attractor) => KernelBench<T>.AtEveryLength(bench =>
    {
        double[] x = bench.Draw(), row = bench.Draw(), next = bench.Draw(), expected = Attracted(attractor, x);
        Plain.Add(-0.375, row, expected);
        Span<T> s = bench.Place(x);

        T prediction = Recursions<T>.For(attractor).Adapt(s, Pull, Real<T>.From(-0.375), bench.Place(row), bench.Place(next));

        Expect.Close<T>(expected, s, 8 * Rounding);
        Expect.Close(Plain.Dot(next, expected), Real<T>.ToDouble(prediction), bench.SumTolerance);
    });

    [Theory]
    [InlineData(Attractor.PiecewiseLinear, 4)]
    [InlineData(Attractor.Exponential, 4)]
    [InlineData(Attractor.Rational, 4)]
    [InlineData(Attractor.PiecewiseLinear, 1)]
    [InlineData(Attractor.Exponential, 3)]
    [InlineData(Attractor.Rational, 9)]
    public void AdaptWindow_steps_along_every_row_and_predicts_the_next_window(Attractor attractor, int window) =>
        KernelBench<T>.AtEveryLength(bench =>
    {
        double[][] rows = [.. Enumerable.Range(0, window + 1).Select(_ => bench.Draw())];
        double[] x = bench.Draw(), gains = bench.Draw(window).Times(0.25), expected = Attracted(attractor, x);
        for (int age = 0; age < window; age++)
        {
            Plain.Add(gains[age], rows[age + 1], expected);
        }

        int[] starts = [.. Enumerable.Range(0, window + 1).Select(age => (window - age) * bench.Length)];
        Span<T> s = bench.Place(x), predictions = bench.Place(bench.Draw(window));

        Recursions<T>.For(attractor)
            .AdaptWindow(s, Pull, bench.Place(gains), bench.Place(rows.Reverse().ToArray().Flat()), starts, predictions);

        Expect.Close<T>(expected, s, 16 * Rounding);
        Expect.Close<T>(Plain.Multiply(rows[..window], expected), predictions, 2 * bench.SumTolerance);
    });

    private static double[] Attracted(Attractor attractor, double[] x)
    {
        var attraction = new ReferenceAttraction(Alpha, Kappa, Enum.Parse<AttractionShape>(attractor.ToString()));
        return Array.ConvertAll(x, value => value + attraction.At(value));
    }
}
