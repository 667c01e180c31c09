using HpSparse.Frames;
using HpSparse.Kernels;
using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Frames;

public sealed class FrameTestsInSingle : FrameTests<float>;

public sealed class FrameTestsInDouble : FrameTests<double>;

/// <summary>The frames against their twins.</summary>
public abstract class FrameTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Theory]
    [InlineData(2, 3)]
    [InlineData(21, 40)]
    [InlineData(107, 180)]
    public void Tiles_leave_no_seams(int height, int width)
    {
        double[] x =
            [.. Pictures.Discs(height, width).Zip(new Random(1).Gaussians(height * width, 0.2), (pixel, noise) => 50 + pixel + noise)];
        (Func<int, int, Patch> Patch, Func<double[][], double, double[][]> Twin)[] frames =
        [
            ((rows, stride) => new HaarPatch(rows, stride), ReferenceFrames.Haar),
            ((rows, stride) => new CosinePatch(rows, stride), ReferenceFrames.Cosines),
            ((rows, stride) => new VariationPatch(rows, stride), ReferenceFrames.Variation),
        ];
        Assert.All(frames, frame =>
        {
            var s = new T[x.Length];
            new TiledFrame<T>(height, width, frame.Patch, workers: null).Denoise(x.To<T>(), 0.04, s);
            Expect.Close<T>([.. frame.Twin([.. x.Chunk(width)], 0.04).SelectMany(row => row)], s, 2e-5);
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void At_a_faint_level_a_frame_of_tones_gives_its_signal_back_and_at_that_of_the_noise_the_tones(int parts)
    {
        double[] tones = [.. Pictures.Tones(701).SelectMany(value => Enumerable.Repeat(value, parts))];
        double[] noisy = [.. tones.Zip(new Random(1).Gaussians(tones.Length, 0.2), (value, noise) => value + noise)];
        var s = new T[tones.Length];
        foreach (Frame<T> frame in new Frame<T>[] { new GaborFrame<T>(256, parts), new DecayFrame<T>(1, 701, parts) })
        {
            double first = frame.Start(noisy.To<T>(), 4);
            frame.Denoise(noisy.To<T>(), 1e-12 * first, s);
            Expect.Close<T>(noisy, s, 1e-4);
        }

        new GaborFrame<T>(256, parts).Denoise(noisy.To<T>(), 0.16, s);
        Assert.InRange(Plain.Distance(tones, s.ToDoubles()) / Plain.Distance(tones, noisy), 0, 0.5);
    }

    [Fact]
    public void The_kernels_of_spectra_follow_their_formulas() => KernelBench<T>.AtEveryLength(bench =>
    {
        double[] x = bench.Draw(bench.Length / 2 * 2), y = bench.Draw(x.Length);
        Span<T> left = bench.Place(x), right = bench.Place(y), sum = bench.Place(x), powers = bench.Place(x);

        ComplexPairs<T>.Multiply(left, right, sum, conjugates: true, adds: true);
        ComplexPairs<T>.Multiply(left, right, left);
        WienerKernel<T>.Powers(right, powers);
        WienerKernel<T>.Shrink(right, powers, 0.5);

        double tolerance = 64 * Numbers.Epsilon<T>();
        Expect.Close<T>(x.Joined().Zip(y.Joined(), (a, b) => a + (a * Complex.Conjugate(b))).Pairs(), sum, tolerance);
        Expect.Close<T>(x.Joined().Zip(y.Joined(), Complex.Multiply).Pairs(), left, tolerance);
        Expect.Close<T>(y.Joined().Select(z => z / (1 + (0.5 / Math.Pow(z.Magnitude, 2)))).Pairs(), right, tolerance);
    });
}
