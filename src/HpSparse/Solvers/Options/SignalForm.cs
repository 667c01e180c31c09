using HpSparse.Frames;
using HpSparse.Transforms;

namespace HpSparse;

/// <summary>
/// What a signal that is not sparse itself looks like. The default solver then chooses a frame, and solves for the samples.
/// </summary>
public sealed record SignalForm
{
    /// <summary>The lengths of the stretches in which a recording may be made of tones.</summary>
    private static readonly int[] Windows = [32, 256, 1024];

    private SignalForm(Kind look, int height, int width, string name)
    {
        Transform.CheckFourier(height, width, name);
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

    /// <summary>Whether one frame is known to suit it, which message passing needs.</summary>
    internal bool IsPicture => Look == Kind.Picture;

    /// <summary>Whether a constant is as likely as zero.</summary>
    internal bool HasOffset => Look != Kind.Tones;

    private Kind Look { get; }

    /// <summary>A row-major photograph or scan.</summary>
    /// <param name="height">The number of rows.</param>
    /// <param name="width">The number of columns.</param>
    /// <returns>The form.</returns>
    /// <exception cref="ArgumentOutOfRangeException">A side is below 1, or there are more than 2²⁶ pixels.</exception>
    public static SignalForm Picture(int height, int width) =>
        new(Math.Min(height, width) == 1 ? Kind.Recording : Kind.Picture, height, width, nameof(width));

    /// <summary>Samples in time, such as sound or an ECG.</summary>
    /// <param name="length">Their number, from 1 to 2²⁶.</param>
    /// <returns>The form.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The length is out of range.</exception>
    public static SignalForm Recording(int length) => new(Kind.Recording, 1, length, nameof(length));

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
        return new(Kind.Tones, height, width, nameof(width));
    }

    /// <summary>The frames that may suit it. The first is the sturdiest, and the others start from its answer.</summary>
    /// <param name="parts">2 if it is complex.</param>
    /// <param name="leavesStreaks">Whether what A misses is spread along lines or patterns, as with rays.</param>
    /// <param name="workers">Share the tiles of a large signal.</param>
    internal Frame<T>[] CreateFrames<T>(int parts, bool leavesStreaks, WorkerPool? workers)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        return Look switch
        {
            Kind.Picture => leavesStreaks ? [Variation(), Cosines()] : [Cosines(), Variation()],
            Kind.Recording =>
            [
                new SplineFrame<T>(Width, parts),
                Cosines(),
                .. Windows.Where(window => window < 4L * Width).Select(window => new GaborFrame<T>(window, parts)),
            ],
            _ => [new DecayFrame<T>(Height, Width, parts)],
        };

        Frame<T> Cosines() => Tiled((rows, stride) => new CosinePatch(rows, stride));

        Frame<T> Variation() => Tiled((rows, stride) => new VariationPatch(rows, stride));

        Frame<T> Tiled(Func<int, int, Patch> createPatch)
        {
            var real = new TiledFrame<T>(Height, Width, createPatch, workers);
            return parts == 1 ? real : new PhasedFrame<T>(real, Height, Width);
        }
    }
}
