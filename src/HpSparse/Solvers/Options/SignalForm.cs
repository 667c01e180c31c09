using HpSparse.Frames;
using HpSparse.Transforms;

namespace HpSparse;

/// <summary>
/// What a signal that is not sparse itself looks like. The default solver then chooses a frame, and solves for the samples.
/// </summary>
public sealed record SignalForm
{
    /// <summary>An hour and a half of sound; and in all, as many samples as a span holds if they are complex.</summary>
    private const int LongestRecording = 1 << 28, MostSamples = (1 << 30) - 64;

    private SignalForm(Kind look, int height, int width)
    {
        Look = look;
        (Height, Width) = width == 1 ? (1, height) : (height, width);
    }

    private enum Kind
    {
        Picture,
        Recording,
        Tones,
    }

    internal int Height { get; }

    internal int Width { get; }

    /// <summary>How many samples stand in turn for each pixel.</summary>
    internal int Colours { get; private init; } = 1;

    /// <summary>How many separate recordings there are, each of <see cref="Width"/> samples.</summary>
    internal int Signals { get; private init; } = 1;

    /// <summary>The offset from one sample of a recording to the next.</summary>
    internal int Stride { get; private init; } = 1;

    internal int Samples => Height * Width * Colours * Signals;

    internal bool IsPicture => Look == Kind.Picture;

    /// <summary>Whether a constant is as likely as zero.</summary>
    internal bool HasOffset => Look != Kind.Tones;

    private Kind Look { get; }

    /// <summary>A row-major photograph or scan.</summary>
    /// <param name="height">The number of rows.</param>
    /// <param name="width">The number of columns.</param>
    /// <returns>The form.</returns>
    /// <exception cref="ArgumentOutOfRangeException">A side is below 1, or there are more than 2²⁶ pixels.</exception>
    public static SignalForm Picture(int height, int width)
    {
        Transform.CheckFourier(height, width, nameof(width));
        return new(Math.Min(height, width) == 1 ? Kind.Recording : Kind.Picture, height, width);
    }

    /// <summary>A picture whose colours stand in turn, to be filled together. Only <see cref="GapFiller{T}"/> takes it.</summary>
    /// <param name="height">The number of rows.</param>
    /// <param name="width">The number of columns.</param>
    /// <param name="colours">From 1 to 4.</param>
    /// <returns>The form.</returns>
    /// <exception cref="ArgumentOutOfRangeException">A number is out of range, or there are more than 2²⁶ pixels.</exception>
    public static SignalForm Picture(int height, int width, int colours)
    {
        Guard.Range(colours is >= 1 and <= 4, colours, "from 1 to 4");
        SignalForm grey = Picture(height, width);
        return grey.IsPicture ? grey with { Colours = colours } : Recordings(height * width, colours, axis: 0);
    }

    /// <summary>Samples in time, such as sound or an ECG.</summary>
    /// <param name="length">Their number, from 1 to 2²⁸.</param>
    /// <returns>The form.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The length is out of range.</exception>
    public static SignalForm Recording(int length)
    {
        Guard.Range(length is >= 1 and <= LongestRecording, length, $"from 1 to {LongestRecording}");
        return new(Kind.Recording, 1, length);
    }

    /// <summary>A row-major array of separate recordings, such as channels. Only <see cref="GapFiller{T}"/> takes it.</summary>
    /// <param name="height">The number of rows.</param>
    /// <param name="width">The number of columns.</param>
    /// <param name="axis">0 if each column is a recording, and 1 if each row is.</param>
    /// <returns>The form.</returns>
    /// <exception cref="ArgumentOutOfRangeException">A side or the axis is out of range, or there are 2³⁰ samples.</exception>
    public static SignalForm Recordings(int height, int width, int axis) => Several(Recording, height, width, axis);

    /// <summary>A sum of few tones that are steady or decay from the first sample on, as in NMR.</summary>
    /// <param name="length">The number of samples, from 1 to 2²².</param>
    /// <returns>The form.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The length is out of range.</exception>
    public static SignalForm Tones(int length) => Tones(1, length);

    /// <summary>The same in two dimensions, row-major.</summary>
    /// <param name="height">The number of rows.</param>
    /// <param name="width">The number of columns.</param>
    /// <returns>The form.</returns>
    /// <exception cref="ArgumentOutOfRangeException">A side is below 1, or there are more than 2²² samples.</exception>
    public static SignalForm Tones(int height, int width)
    {
        Guard.Range((long)height * width <= 1 << 22, (long)height * width, $"at most {1 << 22}", "The number of samples");
        Transform.CheckFourier(height, width, nameof(width));
        return new(Kind.Tones, height, width);
    }

    /// <summary>A row-major array of separate sums of tones, as in 2-D NMR. Only <see cref="GapFiller{T}"/> takes it.</summary>
    /// <inheritdoc cref="Recordings"/>
    public static SignalForm Tones(int height, int width, int axis) => Several(Tones, height, width, axis);

    /// <summary>The lengths of the stretches in which a recording of a length may be made of tones.</summary>
    internal static IEnumerable<int> Windows(int length) => ((int[])[32, 256, 1024]).Where(window => window < 4L * length);

    /// <summary>Where a sample of one of the <see cref="Signals"/> lies among all.</summary>
    internal int IndexOf(int signal, int sample) => Stride == 1 ? (signal * Width) + sample : (sample * Stride) + signal;

    /// <summary>The reverse.</summary>
    internal (int Signal, int Sample) PlaceOf(int index) =>
        Stride == 1 ? Math.DivRem(index, Samples / Signals) : (index % Stride, index / Stride);

    /// <summary>The frames that may suit a piece of it. The first is the sturdiest, and the others start from its answer.</summary>
    /// <param name="height">The rows of the piece.</param>
    /// <param name="width">Its columns.</param>
    /// <param name="parts">2 if it is complex.</param>
    /// <param name="leavesStreaks">Whether what A misses is spread along lines or patterns, as with rays.</param>
    /// <param name="workers">Share the tiles of a large signal.</param>
    internal Frame<T>[] CreateFrames<T>(int height, int width, int parts, bool leavesStreaks, WorkerPool? workers)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        return Look switch
        {
            Kind.Picture => leavesStreaks ? [Variation(), Cosines()] : [Cosines(), Variation()],
            Kind.Recording =>
            [
                new SplineFrame<T>(width, parts),
                Cosines(),
                .. Windows(width).Select(window => new GaborFrame<T>(window, parts)),
            ],
            _ => [new DecayFrame<T>(height, width, parts)],
        };

        Frame<T> Cosines() => Tiled((rows, stride) => new CosinePatch(rows, stride));

        Frame<T> Variation() => Tiled((rows, stride) => new VariationPatch(rows, stride));

        Frame<T> Tiled(Func<int, int, Patch> createPatch)
        {
            var real = new TiledFrame<T>(height, width, createPatch, workers);
            return parts == 2 ? new PhasedFrame<T>(real, height, width)
                : Colours > 1 ? new ColourFrame<T>(real, height * width, Colours)
                : real;
        }
    }

    private static SignalForm Several(Func<int, SignalForm> one, int height, int width, int axis)
    {
        Guard.Range(axis is 0 or 1, axis, "0 or 1");
        Guard.Positive(height);
        Guard.Positive(width);
        Guard.Range((long)height * width <= MostSamples, (long)height * width, $"at most {MostSamples}", "The number of samples");
        return axis == 0 ? one(height) with { Signals = width, Stride = width } : one(width) with { Signals = height };
    }
}
