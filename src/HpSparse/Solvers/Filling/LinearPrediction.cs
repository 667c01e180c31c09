using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Filling;

/// <summary>
/// Janssen's interpolation along one axis: learn an autoregression from the samples and the gaps as they are filled so far, fill the
/// gaps by it, and repeat. Each block of gaps has a model of its own, and parallel lines share it.
/// </summary>
/// <param name="block">Candidates may share it.</param>
/// <param name="isDown">Whether the lines are columns.</param>
/// <param name="reach">The longest lag.</param>
internal sealed class LinearPrediction(PredictionBlock block, bool isDown, int reach) : Candidate
{
    /// <summary>The reaches that are tried: the first, and the ratio of each to the one before.</summary>
    public const int FirstReach = 16, Ratio = 4;

    /// <summary>More rounds would fit the model to its own fill.</summary>
    private const int Rounds = 2;

    /// <summary>Any gap is worth this reach, and a long one this many times its length.</summary>
    private const int UsualReach = 256, ReachPerGap = 9;

    /// <summary>A block's gaps span this many reaches, and it learns from this many more on each side.</summary>
    private const int Span = 4, Context = 2;

    /// <summary>A block is as long as if the reach were at least this.</summary>
    private const int ShortestReach = 128;

    /// <summary>A picture is predicted along an axis if its squared steps across that are so many times larger.</summary>
    private const double Anisotropy = 2;

    /// <summary>A gap that is longer is left to the next reach.</summary>
    private int _longestGap;

    public override bool Begin(Window window)
    {
        Axis axis = AxisOf(window);
        double farthest = axis.Length / (1 + window.LossRatio) / PredictionBlock.SamplesPerLag;
        _longestGap = reach >= farthest ? int.MaxValue : Ratio * reach;
        return (reach == FirstReach || reach < Ratio * farthest)
            && IsWorth(axis.LongestRun(window.Entries, new(0, axis.Length)))
            && (window.Height == 1 || Suits(window, axis));
    }

    public override void Fill(Window window, Span<double> x, in Limits limits)
    {
        Axis axis = AxisOf(window);
        for (int round = 0; round < Rounds; round++)
        {
            for (Interval gaps = NextGaps(window, 0); gaps.Length > 0 && limits.Reached is null; gaps = NextGaps(window, gaps.End))
            {
                int longest = axis.LongestRun(window.Entries, gaps, _longestGap);
                if (IsWorth(longest))
                {
                    block.Learn(window, axis, gaps.Widen((long)Context * Math.Max(reach, ShortestReach), axis.Length), x, reach, longest);
                    block.Fill(window, gaps, _longestGap, x, limits);
                }
            }
        }
    }

    /// <summary>The mean squared difference between known neighbours.</summary>
    [MethodImpl(Jit.Hot)]
    private static double Roughness(Window window, Axis axis)
    {
        ReadOnlySpan<Entry> entries = window.Entries;
        ReadOnlySpan<double> values = window.Values;
        double sum = 0, count = 0;
        for (int line = 0; line < axis.Lines; line++)
        {
            for (int t = 1, i = axis.StartOf(line); t < axis.Length; t++, i += axis.Step)
            {
                double isPair = (entries[i] | entries[i + axis.Step]) == Entry.Known ? 1 : 0, rise = values[i + axis.Step] - values[i];
                sum += isPair * rise * rise;
                count += isPair;
            }
        }

        return sum / count;
    }

    private Axis AxisOf(Window window) => isDown ? window.Down : window.Across;

    private bool IsWorth(int gap) => gap > 0 && reach <= Math.Max(UsualReach, (long)ReachPerGap * gap);

    /// <summary>In a picture it pays where whole lines across the axis are lost, or where the picture varies far less along it.</summary>
    private bool Suits(Window window, Axis axis)
    {
        Axis other = isDown ? window.Across : window.Down;
        return other.LongestRun(window.Entries, new(0, other.Length)) == other.Length
            || Anisotropy * Roughness(window, axis) < Roughness(window, other);
    }

    /// <summary>The next block's gaps, none of them cut. A picture is one block.</summary>
    private Interval NextGaps(Window window, int from)
    {
        Axis axis = AxisOf(window);
        if (window.Height > 1)
        {
            return new(from, axis.Length);
        }

        ReadOnlySpan<Entry> entries = window.Entries;
        int skipped = entries[(from * axis.Step)..].IndexOfAnyExcept(Entry.Known);
        if (skipped < 0)
        {
            return default;
        }

        int start = from + (skipped / axis.Step), limit = (int)Math.Min(axis.Length, start + ((long)Span * Math.Max(reach, ShortestReach)));
        int last = entries[..(limit * axis.Step)].LastIndexOfAnyExcept(Entry.Known), rest = entries[last..].IndexOf(Entry.Known);
        return new(start, rest < 0 ? axis.Length : ((last + rest - 1) / axis.Step) + 1);
    }
}
