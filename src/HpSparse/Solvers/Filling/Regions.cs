namespace HpSparse.Solvers.Filling;

/// <summary>Cuts a signal into the windows that are filled one by one, so that time and memory follow the gaps and not the size.</summary>
internal static class Regions
{
    /// <summary>The longest core of a recording, unless one gap is longer, and the longest side of a picture's.</summary>
    private const int LongestCore = 1 << 15, LongestSide = 512;

    /// <summary>The narrowest margins.</summary>
    private const int RecordingMargin = 2048, PictureMargin = 32;

    /// <summary>A margin is so many times as wide as the widest gap: room to learn from, and to hold out copies of the gap.</summary>
    private const int RecordingContext = 8, PictureContext = 2;

    public static Region Whole(int signal, int height, int width) =>
        new(signal, new(0, height), new(0, width), new(0, height), new(0, width));

    /// <summary>Stretches around neighbouring gaps, or stretches that cover everything. No gap is cut in two.</summary>
    public static IEnumerable<Region> OfRecording(int signal, int length, GapPattern gaps, bool coversAll)
    {
        for (int run = 0, end = 0; coversAll ? end < length : run < gaps.Count;)
        {
            int start = coversAll ? end : gaps[run].Start, longest = 0;
            end = coversAll ? Math.Min(length, start + LongestCore) : start;
            for (; run < gaps.Count && gaps[run].Start < Math.Min(start + LongestCore, end + Margin(longest)); run++)
            {
                end = Math.Max(end, gaps[run].End);
                longest = Math.Max(longest, gaps[run].Length);
            }

            var core = new Interval(start, end);
            yield return new(signal, new(0, 1), core.Widen(Margin(longest), length), new(0, 1), core);
        }

        static long Margin(int gap) => Math.Max(RecordingMargin, (long)RecordingContext * gap);
    }

    /// <summary>Tiles of one size that cover a picture.</summary>
    public static IEnumerable<Region> OfPicture(int height, int width, int colours, ReadOnlySpan<bool> isKnown)
    {
        int margin = Math.Max(PictureMargin, PictureContext * 2 * LargestDistance(height, width, colours, isKnown));
        return from rows in Cut(height, margin)
               from columns in Cut(width, margin)
               select new Region(0, rows.All, columns.All, rows.Core, columns.Core);
    }

    private static IEnumerable<(Interval All, Interval Core)> Cut(int length, int margin)
    {
        int most = Math.Max(LongestSide, 2 * margin), count = length <= most + (2 * margin) ? 1 : (length + most - 1) / most;
        int side = (length + count - 1) / count;
        return from tile in Enumerable.Range(0, count)
               let start = tile * side
               select (new Interval(start, start + side).Widen(margin, length), new Interval(start, Math.Min(length, start + side)));
    }

    private static int LargestDistance(int height, int width, int colours, ReadOnlySpan<bool> isKnown)
    {
        int[] distances = new int[isKnown.Length];
        for (int i = 0; i < distances.Length; i++)
        {
            distances[i] = isKnown[i] ? 0 : height + width;
        }

        return DistanceTransform.Apply(distances, width * colours, colours);
    }
}
