using HpSparse.Filters.Kalman;
using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Filters;

public sealed class AutoFilterTestsInSingle : AutoFilterTests<float>;

public sealed class AutoFilterTestsInDouble : AutoFilterTests<double>;

/// <summary>What the echo canceller promises of any stream.</summary>
public abstract class AutoFilterTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly EchoLine _line = new(seed: 1);

    [Theory]
    [InlineData(5, 16, 3, 0)]
    [InlineData(5, 16, 7, 4)]
    [InlineData(100, 16, 10, 0)]
    [InlineData(250, 32, 13, 4)]
    [InlineData(1100, 128, 4, 0)]
    public void Its_first_steps_are_those_of_its_twin(int taps, int block, int blocks, double offset)
    {
        double[] x = _line.Coloured((blocks * block) + 7), d = [.. x.Zip(_line.White(x.Length), (echo, noise) => (0.5 * echo) + noise)];
        (x, d) = (EchoLine.Raised(x, offset), EchoLine.Raised(d, -2 * offset));
        var filter = new AutoFilter<T>(taps) { LimitsOutput = false };

        (double[] errors, double[] weights) = new ReferenceKalman(taps, block).Run(x, d);

        Expect.Close<double>(errors, filter.Run(x, d), 1e4 * Numbers.Epsilon<T>());
        Expect.Close(weights, filter.Weights, 1e4 * Numbers.Epsilon<T>());
        Assert.InRange(Plain.Norm(weights), 0.05, 5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(17)]
    [InlineData(256)]
    [InlineData(5000)]
    public void Frozen_it_is_a_plain_convolution_with_no_delay_from_the_moment_of_loading(int taps)
    {
        var line = new EchoLine(seed: 2, taps, taps);
        double[] x = line.White(taps + 1500), echo = line.Echo(x, noise: 0);
        var filter = new AutoFilter<T>(taps) { LimitsOutput = false };
        filter.Run(x[..777], line.White(777));

        filter.Load(line.Path.To<T>());
        filter.IsFrozen = true;

        Expect.Close<double>(echo.AsSpan(777), filter.Run(x[777..], EchoLine.Scaled(echo[777..], 2)), 100 * Numbers.Epsilon<T>());
        Assert.Equal(line.Path.To<T>(), filter.Weights.ToArray());
    }

    [Fact]
    public void Any_cut_gives_the_same_bits_and_so_does_a_reset_filter()
    {
        double[] played = _line.SpeechLike(12_000), heard = EchoLine.Raised(_line.Echo(EchoLine.Drifted(played, 300), 1e-3), 2);
        (played[3000], played[3003], heard[7000]) = (double.NaN, double.NaN, double.NaN);
        T[] x = played.To<T>(), d = heard.To<T>(), whole = new T[x.Length], pieces = [.. d];
        var filter = new AutoFilter<T>(256);
        filter.Process(x, d, whole);
        T[] weights = filter.Weights.ToArray();
        double drift = filter.ClockDriftPpm;
        filter.Process(T.NaN, T.One);
        filter.IsFrozen = true;

        filter.Reset();
        var random = new Random(1);
        for (int start = 0, count; start < x.Length; start += count)
        {
            count = Math.Min(random.Next(70), x.Length - start);
            filter.Process(x.AsSpan(start, count), pieces.AsSpan(start, count), pieces.AsSpan(start, count));
            Assert.Equal(256, filter.Weights.Length);
        }

        Assert.Equal(whole, pieces);
        Assert.Equal(weights, filter.Weights.ToArray());
        Assert.Equal((3, drift), (filter.SkippedSamples, filter.ClockDriftPpm));
        Assert.InRange(drift, 250, 350);
    }

    [Theory]
    [InlineData(1, 1, 3000, -40)]
    [InlineData(2, 2, 3000, -40)]
    [InlineData(15, 3, 4000, -45)]
    [InlineData(129, 16, 8000, -43)]
    [InlineData(1024, 64, 40_000, -46)]
    [InlineData(1024, 1024, 40_000, -40)]
    [InlineData(12_000, 64, 150_000, -35)]
    [InlineData(100_000, 8, 700_000, -25)]
    public void It_learns_at_every_length(int length, int taps, int samples, double decibels)
    {
        var line = new EchoLine(seed: 3, length, taps);
        double[] x = line.White(samples);
        var filter = new AutoFilter<T>(length);

        filter.Run(x, line.Echo(x));

        Assert.InRange(line.Misalignment(filter.Weights), -400, decibels);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(-1, -1)]
    [InlineData(0.5, -0.4)]
    [InlineData(-0.4, 0.5)]
    public void Levels_do_not_matter(double inputPower, double desiredPower)
    {
        double far = typeof(T) == typeof(float) ? 1e10 : 1e130, up = Math.Pow(far, inputPower), down = Math.Pow(far, desiredPower);
        double[] x = _line.White(8000);
        var filter = new AutoFilter<T>(256);

        filter.Run(EchoLine.Scaled(x, up), EchoLine.Scaled(_line.Echo(x), down));

        Assert.InRange(_line.Misalignment(filter.Weights, down / up), -50, -40);
    }

    [Fact]
    public void Without_noise_it_goes_on_improving()
    {
        double[] x = _line.White(40_000);
        var filter = new AutoFilter<T>(256);
        filter.Run(x, _line.Echo(x, noise: 1e-5));
        Assert.InRange(_line.Misalignment(filter.Weights), -400, -110);
    }

    [Fact]
    public void Bad_samples_are_counted_and_harm_nothing()
    {
        double[] x = _line.White(12_000), d = _line.Echo(x, gain: 100);
        (x[9000], x[9500], d[11_000], d[11_001]) = (double.NaN, 1e200, double.NegativeInfinity, double.NaN);
        var filter = new AutoFilter<T>(256);
        filter.Run(x[..8992], d[..8992]);
        T[] before = filter.Weights.ToArray();

        filter.Run(x[8992..9250], d[8992..9250]);
        Assert.Equal(before, filter.Weights.ToArray());
        double[] errors = filter.Run(x[9250..], d[9250..]);

        Assert.Equal((4, 0, 0), (filter.SkippedSamples, errors[1750], errors[1751]));
        Assert.InRange(_line.Misalignment(filter.Weights, 100), -400, -70);
    }

    [Fact]
    public void Wild_swings_of_level_leave_it_finite_and_able_to_learn()
    {
        var random = new Random(1);
        double reach = typeof(T) == typeof(float) ? 17 : 149;
        double[] Wild() =>
            [.. Enumerable.Range(0, 200).SelectMany(_ => _line.White(100, Math.Pow(10, reach * (1 - (2.2 * random.NextDouble())))))];
        var filter = new AutoFilter<T>(256);
        filter.Run(Wild(), Wild());
        Assert.True(filter.Weights.ToArray().All(T.IsFinite));

        double[] x = _line.White(100_000);
        filter.Run(x, _line.Echo(x));

        Assert.InRange(_line.Misalignment(filter.Weights), -400, -30);
    }

    [Fact]
    public void No_subnormal_is_kept_when_the_signals_fade()
    {
        double range = typeof(T) == typeof(float) ? 46 : 325;
        double[] x =
            [.. _line.White(60_000).Select((sample, n) => sample * Math.Pow(10, -range * Math.Clamp((n - 5000) / 30_000.0, 0, 2)))];
        double[] d = _line.Echo(x, noise: 0);
        var filter = new AutoFilter<T>(256);
        for (int start = 0; start < x.Length; start += 5000)
        {
            Assert.DoesNotContain(filter.Run(x[start..(start + 5000)], d[start..(start + 5000)]).To<T>(), T.IsSubnormal);
            Assert.DoesNotContain(Numbers.HeldBy<T>(filter), T.IsSubnormal);
        }

        Assert.InRange(_line.Misalignment(filter.Weights), -400, -60);
    }

    [Fact]
    public void Nor_is_one_kept_when_noise_drowns_the_input_or_weights_fade()
    {
        double[] x = _line.White(60_000), faint = _line.White(3000, typeof(T) == typeof(float) ? 1e-13 : 1e-145);
        var filter = new AutoFilter<T>(256);

        filter.Run(x, _line.Echo(x, noise: 0));
        Assert.All(filter.Weights.ToArray().ToDoubles(), weight => Assert.True(weight == 0 || Math.Abs(weight) > faint.Max() * 1e3));
        for (double decade = 0; decade < 17; decade += 0.25)
        {
            filter.Run(faint, _line.White(3000, Math.Pow(10, decade)));
            Assert.DoesNotContain(Numbers.HeldBy<T>(filter), T.IsSubnormal);
        }
    }

    [Fact]
    public void Nor_when_noise_swells_over_a_learned_path_until_it_drowns_the_echo()
    {
        double faint = typeof(T) == typeof(float) ? 1e-10 : 1e-140;
        double[] x = _line.White(8000, faint);
        var filter = new AutoFilter<T>(256);
        filter.Run(x, _line.Echo(x, EchoLine.Noise * faint));

        for (double level = faint; level < 1e17; level *= 3)
        {
            x = _line.White(128, faint);
            filter.Run(x, _line.Echo(x, level));
            Assert.DoesNotContain(Numbers.HeldBy<T>(filter), T.IsSubnormal);
        }
    }

    [Fact]
    public void Nor_when_the_weights_slide_through_a_silence()
    {
        double[] x = [.. _line.Coloured(12_000), .. new double[20_000]];
        var filter = new AutoFilter<T>(2048);
        filter.Load([.. _line.Path.To<T>(), .. new T[2048 - 256]]);
        double[] d = _line.Echo(EchoLine.Drifted(x, -100), noise: 0);
        foreach ((double[] played, double[] heard) in x.Chunk(2000).Zip(d.Chunk(2000)))
        {
            filter.Run(played, heard);
            Assert.DoesNotContain(Numbers.HeldBy<T>(filter), T.IsSubnormal);
        }

        Assert.InRange(filter.ClockDriftPpm, -101, -99);
    }

    [Fact]
    public void Nor_in_the_skirts_of_a_sliding_tap()
    {
        Partitioning parts = Partitioning.Of(1024) with { Lanes = Vector<T>.Count };
        T[] weights = [T.One, .. new T[(parts.Block * parts.Columns) - 1]];
        var slider = new PathSlider<T>(parts);
        for (int slide = 0; slide < 60; slide++)
        {
            slider.Slide(-1e-3, weights, new T[weights.Length]);
            Assert.DoesNotContain(weights, T.IsSubnormal);
        }
    }

    [Theory]
    [InlineData(64)]
    [InlineData(100)]
    [InlineData(256)]
    [InlineData(1100)]
    public void The_weights_slide_as_the_twins_do_and_the_follower_takes_the_same_change(int taps)
    {
        Partitioning parts = Partitioning.Of(taps) with { Lanes = Vector<T>.Count };
        double[] path = _line.White(taps), leads = [1.0 / 64, -0.3125, 0.484375, 1e-20];
        T[] weights = new T[parts.Block * parts.Columns], follower = new T[weights.Length];
        Enumerable.Range(0, taps).ToList().ForEach(tap => weights[parts.PlaceOf(tap)] = T.CreateChecked(path[tap]));
        var slider = new PathSlider<T>(parts);

        Array.ForEach(leads, lead => slider.Slide(lead, weights, follower));

        T[] InOrder(T[] plane) => [.. Enumerable.Range(0, plane.Length).Select(tap => plane[parts.PlaceOf(tap)])];
        double[] expected = [.. ReferenceKalman.Slide(path, leads), .. new double[weights.Length - taps]];
        Expect.Close<T>(expected, InOrder(weights), 100 * Numbers.Epsilon<T>());
        double[] change = [.. expected.Select((weight, tap) => weight - path.ElementAtOrDefault(tap))];
        Expect.Close<T>(change, InOrder(follower), 1e3 * Numbers.Epsilon<T>());
    }

    [Fact]
    public void It_allocates_nothing()
    {
        T[] x = _line.Coloured(16_000).To<T>(), d = _line.Echo(EchoLine.Drifted(x.ToDoubles(), 100)).To<T>();
        var filter = new AutoFilter<T>(2000);
        double drift = 0;
        Expect.NoAllocation(() =>
        {
            filter.Process(x, d);
            drift = filter.ClockDriftPpm;
            filter.Load(filter.Weights);
            filter.Reset();
        });
        Assert.InRange(drift, 90, 110);
    }

    [Fact]
    public void Misuse_is_named()
    {
        var filter = new AutoFilter<T>(2);
        Expect.Refusal("from 1 to", () => new AutoFilter<T>(0));
        Assert.Contains("one for each tap", Assert.Throws<ArgumentException>(() => filter.Load([T.One])).Message);
        Assert.Contains("weights[1]", Assert.Throws<ArgumentException>(() => filter.Load([T.One, T.NaN])).Message);
        Assert.Contains("each input", Assert.Throws<ArgumentException>(() => filter.Process([T.One], [])).Message);
    }
}
