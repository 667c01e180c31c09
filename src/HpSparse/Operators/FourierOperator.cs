using HpSparse.Kernels;
using HpSparse.Transforms;

namespace HpSparse.Operators;

/// <summary>Chosen points of the unitary DFT of a complex image.</summary>
/// <param name="transform">The whole DFT.</param>
/// <param name="pattern">The points, as the caller numbers them.</param>
/// <param name="frequencies">The same, as the transform does.</param>
/// <param name="phases">What each measurement is multiplied by; empty for ones.</param>
internal sealed class FourierOperator<T>(Transform<T> transform, SamplingPattern pattern, int[] frequencies, T[] phases)
    : SensingOperator<T>(checked(2 * frequencies.Length), transform.Length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// In the order of the spectrum, which is far larger than the measurements and so must be the one to be read in a row.
    /// </summary>
    private readonly Pick[] _picks = PicksOf(transform, frequencies);

    public override int ScratchLength { get; } =
        checked(Scratch<T>.Room(transform.Length) + Scratch<T>.Room(phases.Length) + transform.ScratchLength);

    public override bool HasOrthonormalRows { get; } = Indices.AreDistinct(frequencies, pattern.Count);

    public override bool IsComplex => true;

    internal override SamplingPattern? Pattern => HasOrthonormalRows ? pattern : null;

    /// <summary>With the zero frequency first.</summary>
    public static FourierOperator<T> Plain(int height, int width, int[] points) =>
        new(Transform.UnorderedFourier<T>(height, width), new(points, height * width, Origin: 0), points, []);

    /// <summary>With the zero frequency, and the image's origin, in the middle. Moving the origin turns each frequency's phase.</summary>
    public static FourierOperator<T> Centred(int height, int width, int[] points)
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
        return new(Transform.UnorderedFourier<T>(height, width), pattern, frequencies, phases);
    }

    internal override SensingOperator<T> SharedAmong(WorkerPool workers) =>
        new FourierOperator<T>(transform.SharedAmong(workers), pattern, frequencies, phases);

    [MethodImpl(Jit.Hot)]
    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        Span<T> spectrum = Scratch<T>.Take(ref scratch, Columns);
        transform.Forward(x, spectrum, scratch);
        foreach ((int i, int real, int imaginary) in _picks)
        {
            y[2 * i] = spectrum[real];
            y[(2 * i) + 1] = spectrum[imaginary];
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
        foreach ((int i, int real, int imaginary) in _picks)
        {
            spectrum[real] += samples[2 * i];
            spectrum[imaginary] += samples[(2 * i) + 1];
        }

        transform.Inverse(spectrum, x, scratch);
    }

    private static Pick[] PicksOf(Transform<T> transform, int[] frequencies)
    {
        var picks = new Pick[frequencies.Length];
        int[] keys = new int[picks.Length];
        for (int i = 0; i < picks.Length; i++)
        {
            (keys[i], int imaginary) = transform.PlaceOf(frequencies[i]);
            picks[i] = new(i, keys[i], imaginary);
        }

        Array.Sort(keys, picks);
        return picks;
    }

    /// <summary>A measurement, and where the spectrum holds its parts.</summary>
    private readonly record struct Pick(int Measurement, int Real, int Imaginary);
}
