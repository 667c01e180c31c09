namespace HpSparse.Solvers.Filling;

/// <summary>The gaps of one picture or recording, as runs of samples in row-major order. Its size follows the gaps alone.</summary>
internal sealed class GapPattern
{
    /// <summary>The start and the end of each run, in turn.</summary>
    private readonly int[] _edges;

    public GapPattern(ReadOnlySpan<bool> isKnown)
    {
        List<int> edges = [];
        for (int at = 0; at < isKnown.Length;)
        {
            bool isInGap = edges.Count % 2 == 1;
            int length = isInGap ? isKnown[at..].IndexOfAnyExcept(false) : isKnown[at..].IndexOf(false);
            at = length < 0 ? isKnown.Length : at + length;
            if (isInGap || length >= 0)
            {
                edges.Add(at);
            }
        }

        _edges = [.. edges];
    }

    public int Count => _edges.Length / 2;

    public Interval this[int run] => new(_edges[2 * run], _edges[(2 * run) + 1]);

    /// <summary>The first run that ends after a sample, or <see cref="Count"/>.</summary>
    public int FirstFrom(int sample)
    {
        int place = _edges.AsSpan().BinarySearch(sample);
        return (place < 0 ? ~place : place + 1) / 2;
    }

    public bool Contains(int sample) => FirstFrom(sample) is var run && run < Count && this[run].Start <= sample;
}
