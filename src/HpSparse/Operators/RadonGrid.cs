using HpSparse.Memory;

namespace HpSparse.Operators;

/// <summary>How a projection lays out its picture and its profiles, with the zeros that let loops run over their ends.</summary>
/// <remarks>
/// A <em>profile</em> is a function along a row of the picture, sampled <see cref="Phases"/> times a pixel. It is held phase after
/// phase, so that the pixels of a row, however it is shifted, fall on neighbouring entries.
/// </remarks>
internal sealed class RadonGrid<T>
    where T : unmanaged
{
    /// <summary>Rounding a row's shift to the nearest phase moves it by at most a sixteenth of a pixel.</summary>
    public const int Phases = 8, PhaseBits = 3;

    /// <summary>A pixel's footprint reaches at most this many pixels to either side.</summary>
    public const int Spread = 2;

    public RadonGrid(int side, int detectors)
    {
        (Side, Detectors) = (side, detectors);
        int widest = Reach(Math.Sqrt(2)) + Spread + (2 * Buffer<T>.Line);
        Margin = Buffer<T>.PadToLine(widest);
        Stride = OddLines(PaddedSide + Margin);
        Centre = Buffer<T>.PadToLine(Math.Max(PaddedSide + 1, widest + Spread));
        Pitch = OddLines(2 * Centre);
        IEnumerable<int> Around(int phase) => Enumerable.Range(phase - (Spread * Phases), (2 * Spread * Phases) + 1);
        Neighbours = [.. Enumerable.Range(0, Phases).Select(phase => Around(phase).Select(PlaceOf).ToArray())];
        EvenNeighbours = [.. Enumerable.Range(0, Phases).Select(phase => Around(phase).Where(int.IsEvenInteger).Select(PlaceOf).ToArray())];
    }

    public int Side { get; }

    public int Detectors { get; }

    /// <summary>The side in whole cache lines, which is also whole tiles of a transposition.</summary>
    public int PaddedSide => Buffer<T>.PadToLine(Side);

    /// <summary>The zeros before the first row. At least as many follow each row.</summary>
    public int Margin { get; }

    /// <summary>The distance between rows.</summary>
    public int Stride { get; }

    public int PictureLength => Margin + (PaddedSide * Stride);

    public int ProfileLength => Phases * Pitch;

    /// <summary>For each phase, where its neighbours within <see cref="Spread"/> lie in a profile, in order.</summary>
    public int[][] Neighbours { get; }

    /// <summary>Those of them that are of an even phase.</summary>
    public int[][] EvenNeighbours { get; }

    private int Centre { get; }

    /// <summary>The distance between phases.</summary>
    private int Pitch { get; }

    /// <summary>Where a profile holds the sample that lies so many phases from the axis of rotation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceOf(int sample) => ((sample & (Phases - 1)) * Pitch) + Centre + (sample >> PhaseBits);

    /// <summary>How many pixels from the axis the detectors reach along a row, if they lie so far apart on it.</summary>
    public int Reach(double spacing) => (int)(Detectors / 2 * Math.Abs(spacing)) + 2;

    /// <summary>Rows an odd number of lines apart spread over all the sets of a cache.</summary>
    private static int OddLines(int length) => Buffer<T>.PadToLine(length) | Buffer<T>.Line;
}
