using HpSparse.Kernels;
using HpSparse.Transforms;

namespace HpSparse.Operators;

/// <summary>Chosen points of the unitary DFT of a complex image, of any size.</summary>
/// <param name="transform">The whole DFT.</param>
/// <param name="frequencies">The points, as it numbers them.</param>
/// <param name="phases">What each measurement is multiplied by; empty for ones.</param>
internal sealed class FourierOperator<T>(Transform<T> transform, int[] frequencies, T[] phases)
    : SensingOperator<T>(checked(2 * frequencies.Length), transform.Length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength { get; } =
        checked(Scratch<T>.Room(transform.Length) + Scratch<T>.Room(phases.Length) + transform.ScratchLength);

    public override bool IsComplex => true;

    /// <summary>With the zero frequency first.</summary>
    public static SensingOperator<T> Plain(int height, int width, int[] points)
    {
        SensingOperator<T> a = Fastest(height, width, points, [], []);
        return Indices.AreDistinct(points, height * width) ? new PatternedOperator<T>(a, new(points, height * width, Origin: 0)) : a;
    }

    /// <summary>With the zero frequency, and the image's origin, in the middle. Moving the origin turns each frequency's phase.</summary>
    /// <param name="height">The image's.</param>
    /// <param name="width">The image's.</param>
    /// <param name="points">Distinct.</param>
    /// <param name="maps">The coils' sensitivities, one complex image after another; empty for one even coil.</param>
    public static SensingOperator<T> Centred(int height, int width, int[] points, ReadOnlySpan<T> maps = default)
    {
        int[] frequencies = new int[points.Length];
        var phases = new T[2 * points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            long down = ((points[i] / width) + height - (height / 2)) % height;
            long across = ((points[i] % width) + width - (width / 2)) % width;
            long power = (down * (height / 2) % height * width) + (across * (width / 2) % width * height);
            frequencies[i] = (int)((down * width) + across);
            (phases[2 * i], phases[(2 * i) + 1]) = Roots<T>.Of(-power, (long)height * width);
        }

        var pattern = new SamplingPattern(points, height * width, Origin: (height / 2 * width) + (width / 2));
        double[]? gains = maps.IsEmpty ? null : CoilOperator<T>.Gains(maps, height * width);
        return new PatternedOperator<T>(Fastest(height, width, frequencies, phases, maps), pattern, gains);
    }

    internal override SensingOperator<T> SharedAmong(WorkerPool workers) =>
        new FourierOperator<T>(transform.SharedAmong(workers), frequencies, phases);

    [MethodImpl(Jit.Hot)]
    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        Span<T> spectrum = Scratch<T>.Take(ref scratch, Columns);
        transform.Forward(x, spectrum, scratch);
        for (int i = 0; i < frequencies.Length; i++)
        {
            y[2 * i] = spectrum[2 * frequencies[i]];
            y[(2 * i) + 1] = spectrum[(2 * frequencies[i]) + 1];
        }

        ComplexPairs<T>.Multiply(y[..phases.Length], phases, y);
    }

    [MethodImpl(Jit.Hot)]
    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        Span<T> spectrum = Scratch<T>.Take(ref scratch, Columns), turned = Scratch<T>.Take(ref scratch, phases.Length);
        ComplexPairs<T>.Multiply(y[..phases.Length], phases, turned, conjugates: true);
        ReadOnlySpan<T> samples = turned.IsEmpty ? y : turned;
        spectrum.Clear();
        for (int i = 0; i < frequencies.Length; i++)
        {
            spectrum[2 * frequencies[i]] += samples[2 * i];
            spectrum[(2 * frequencies[i]) + 1] += samples[(2 * i) + 1];
        }

        transform.Inverse(spectrum, x, scratch);
    }

    private static SensingOperator<T> Fastest(int height, int width, int[] frequencies, T[] phases, ReadOnlySpan<T> maps)
    {
        int side = FourierLengths.IsSmooth(height * width) ? Math.Min(height, width) : 0;
        if (Transform.FillsWide<T>(side))
        {
            return new PanelOperator<Wide<T>, T>(new(height, width, frequencies, phases), frequencies.Length, maps);
        }

        if (Transform.FillsNative<T>(side))
        {
            return new PanelOperator<Native<T>, T>(new(height, width, frequencies, phases), frequencies.Length, maps);
        }

        var single = new FourierOperator<T>(Transform.Fourier<T>(height, width), frequencies, phases);
        return maps.IsEmpty ? single : new CoilOperator<T>(single, [.. maps]);
    }
}
