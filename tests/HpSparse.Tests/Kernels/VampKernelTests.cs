using HpSparse.Kernels;
using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Kernels;

public sealed class VampKernelTestsInSingle : VampKernelTests<float>;

public sealed class VampKernelTestsInDouble : VampKernelTests<double>;

/// <summary>The default solver's kernels against their formulas, written with <see cref="Math.Exp"/>.</summary>
public abstract class VampKernelTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly double Rounding = Numbers.Epsilon<T>();
    private static readonly double Floor = typeof(T) == typeof(float) ? -40 : -300;

    [Fact]
    public void The_exponential_is_accurate_over_its_range()
    {
        for (double point = Floor; point <= 80; point += 0.0137)
        {
            double x = Real<T>.ToDouble(Real<T>.From(point));
            foreach (double found in Exponentials(x))
            {
                Expect.Close(Math.Exp(x), found, 3 * Rounding * (1 + Math.Abs(x)) * Math.Exp(x));
            }
        }

        Assert.All(Exponentials(0), found => Assert.Equal(1, found));
    }

    [Theory]
    [InlineData(-301)]
    [InlineData(-1e30)]
    [InlineData(double.NegativeInfinity)]
    public void The_exponential_stops_falling_while_its_square_is_normal(double x)
    {
        Assert.Equal(Exponentials(Floor), Exponentials(x));
        Assert.All(Exponentials(x), found => Assert.True(T.IsNormal(Real<T>.From(found * found))));
    }

    [Fact]
    public void A_step_ends_with_the_next_message_and_its_two_sums() => KernelBench<T>.AtEveryLength(bench =>
    {
        double[] s = bench.Draw(), r = bench.Draw(), u = bench.Draw(), previous = bench.Draw();
        Span<T> next = bench.Place(u), kept = bench.Place(previous);

        (double change, double energy) = OnsagerKernel<T>.Advance(new(1.5, -0.5, 0.25), bench.Place(s), bench.Place(r), next, kept);

        Expect.Close<T>([.. s.Select((value, i) => (1.5 * value) - (0.5 * r[i]) + (0.25 * u[i]))], next, 16 * Rounding);
        Expect.Close<T>(s, kept, 0);

        // Summed in decimal, because a plain sum of doubles rounds more than the kernel does.
        Expect.Close(
            (double)s.Zip(previous, (now, before) => (now - before) * (now - before)).Sum(Exactly), change, 2 * bench.SumTolerance);
        Expect.Close((double)s.Sum(value => Exactly(value * value)), energy, bench.SumTolerance);

        static decimal Exactly(double value) => decimal.Parse($"{value:R}", System.Globalization.NumberStyles.Float, null);
    });

    [Fact]
    public void The_rough_exponential_has_four_digits()
    {
        for (double x = -57; x <= 115; x += 1.0 / 64)
        {
            Expect.Close(1, RoughExponential<Scalar<T>>(x) / Math.Pow(2, x), 1e-4);
            Expect.Close(1, RoughExponential<Native<T>>(x) / Math.Pow(2, x), 1e-4);
        }

        Assert.True(T.IsNormal(Real<T>.From(Math.Pow(RoughExponential<Scalar<T>>(-1e30), 2))));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_mixture_gives_posterior_means_and_their_sums(bool inSingle) => KernelBench<T>.AtEveryLength(bench =>
    {
        const double Digits = 2e-4;
        double[] offsets = [3, 1, 0.5, 0], slopes = [-8, -2, -0.5, 0], shrinks = [1, 0.25, 0.125, 0.0625], r = bench.Draw(5 * bench.Length);
        Span<T> s = bench.Place(bench.Draw(r.Length));
        MixtureSums sums = default;

        if (inSingle)
        {
            MixtureKernel<T>.SweepInSingle(bench.Place(r), Four(offsets), Four(slopes), Four(shrinks), s, ref sums);
        }
        else
        {
            MixtureKernel<T>.Sweep(bench.Place(r), Four(offsets), Four(slopes), Four(shrinks), s, ref sums);
        }

        double[][] odds = Plain.Build(r.Length, 4, (i, c) => Math.Pow(2, offsets[c] + (slopes[c] * r[i] * r[i])));
        double[][] shares = Array.ConvertAll(odds, row => row.Times(1 / row.Sum()));
        double[] means = [.. r.Zip(shares, (value, share) => value * (1 - Plain.Dot(share, shrinks)))];
        Expect.Close<T>(means, s, Digits);
        Expect.Close(Math.Pow(Plain.Distance(r, means), 2), sums.Shrinkage, Digits * bench.Length);
        for (int c = 0; c < 4; c++)
        {
            Expect.Close(shares.Sum(share => share[c]), sums.Mass[c], Digits * bench.Length);
            Expect.Close(r.Zip(shares, (value, share) => value * value * share[c]).Sum(), sums.Energy[c], Digits * r.Length);
        }
    });

    [Fact]
    public void Faint_entries_are_dropped_and_their_product_with_r_is_summed() => KernelBench<T>.AtEveryLength(bench =>
    {
        double[] s = bench.Draw(), r = bench.Draw(), kept = [.. s.Select(value => Math.Abs(value) < 0.5 ? 0 : value)];
        Span<T> placed = bench.Place(s);

        double product = OnsagerKernel<T>.DropFaint(placed, bench.Place(r), 0.5);

        Expect.Close<T>(kept, placed, 0);
        Expect.Close(Plain.Dot([.. s.Zip(kept, (all, left) => all - left)], r), product, bench.SumTolerance);
    });

    [Fact]
    public void An_entry_is_significant_unless_it_was_more_than_halved() => KernelBench<T>.AtEveryLength(bench =>
    {
        double[] s = bench.Draw(), r = bench.Draw(), values = bench.Draw();
        bool[] isSignificant = [.. s.Zip(r, (denoised, noisy) => 2 * Math.Abs(denoised) > Math.Abs(noisy))];
        double[] rejected = [.. r.Where((_, i) => !isSignificant[i]).Select(value => value / 4)];
        Span<T> placedS = bench.Place(s), placedR = bench.Place(r), selected = bench.Place(bench.Draw());

        SignificanceKernel<T>.Select(placedS, placedR, bench.Place(values), selected);
        (double count, double second, double fourth) = SignificanceKernel<T>.Rejected(placedS, placedR, unit: 4);

        Expect.Close<T>([.. values.Select((value, i) => isSignificant[i] ? value : 0)], selected, 0);
        Expect.Close<double>(
            [rejected.Length, rejected.Sum(x => x * x), rejected.Sum(x => x * x * x * x)], [count, second, fourth], bench.SumTolerance);
    });

    [Fact]
    public void The_gain_is_each_directions_share_of_power() => KernelBench<T>.AtEveryLength(bench =>
    {
        double[] power = [.. bench.Draw().Select(Math.Abs)], gap = bench.Draw();
        double[] expected = [.. power.Select(value => value / (value + 0.375))];
        Span<T> trust = bench.Place(bench.Draw());

        (double total, double doubt, double noise) = LmmseKernel<T>.Weigh(bench.Place(power), bench.Place(gap), 0.375, trust);

        Expect.Close<T>(expected, trust, 4 * Rounding);
        Expect.Close(expected.Sum(), total, bench.SumTolerance);
        Expect.Close(expected.Sum(value => 1 - value), doubt, bench.SumTolerance);
        Expect.Close(expected.Select((value, i) => power[i] * Math.Pow(gap[i] * (1 - value), 2)).Sum(), noise, bench.SumTolerance);
    });

    [Fact]
    public void Risk_weighs_each_scale_by_its_entrys_variance() => KernelBench<T>.AtEveryLength(bench =>
    {
        double[] s = bench.Draw(), r = bench.Draw(), scales = bench.Draw();
        double[] risks =
            [.. s.Zip(r, (denoised, noisy) => Math.Abs(denoised * (noisy - denoised)) + (0.25 * Math.Min(1, Math.Abs(denoised / noisy))))];
        double expected = bench.Length == 0 ? 1 : risks.Zip(scales, (risk, scale) => risk * scale * scale).Sum() / risks.Sum();

        Expect.Close(expected, RiskKernel<T>.MeanSquaredScale(bench.Place(s), bench.Place(r), 0.25, bench.Place(scales)), 64 * Rounding);
    });

    private static Quartet Four(double[] values)
    {
        Quartet quartet = default;
        values.CopyTo(quartet);
        return quartet;
    }

    private static double[] Exponentials(double x) =>
        [Exponential<Scalar<T>>(x), Exponential<Native<T>>(x), Jit.IsWide ? Exponential<Wide<T>>(x) : Exponential<Native<T>>(x)];

    private static double RoughExponential<TLanes>(double x)
        where TLanes : struct, ILanes<TLanes, T> =>
        Real<T>.ToDouble(TLanes.Largest(Exponential<TLanes, T>.RoughlyBase2(TLanes.Broadcast(Real<T>.From(x)))));

    private static double Exponential<TLanes>(double x)
        where TLanes : struct, ILanes<TLanes, T>
    {
        Span<T> lanes = stackalloc T[TLanes.Count];
        TLanes.Store(Exponential<TLanes, T>.Of(TLanes.Broadcast(Real<T>.From(x))), lanes, 0);
        return Real<T>.ToDouble(lanes[^1]);
    }
}
