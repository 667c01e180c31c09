using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Filling;

/// <summary>
/// A curve through the known entries of each row or column, cubic between them and straight beyond the ends. As it stands it draws
/// straight lines, and repeats the outermost entries.
/// </summary>
/// <param name="longest">The most entries of a line.</param>
/// <param name="isDown">Whether the lines are columns.</param>
internal class Spline(int longest, bool isDown) : Candidate
{
    private readonly int[] _knots = new int[longest];
    private readonly Matrix<double> _curve = new(2, longest);

    public sealed override void Fill(Window window, Span<double> x, in Limits limits)
    {
        Axis axis = isDown ? window.Down : window.Across;
        for (int line = 0; line < axis.Lines; line++)
        {
            int start = axis.StartOf(line);
            Fill(window.Entries[start..], x[start..], axis.Length, axis.Step);
        }
    }

    /// <summary>Shapes the curve, and returns its slopes beyond the two ends.</summary>
    /// <param name="knots">Where the known entries lie. There are at least three.</param>
    /// <param name="heights">Their values, and then the curve's.</param>
    /// <param name="bends">Zeros, and then the curve's second derivatives.</param>
    protected virtual (double First, double Last) Shape(ReadOnlySpan<int> knots, Span<double> heights, Span<double> bends) => (0, 0);

    [MethodImpl(Jit.Hot)]
    private void Fill(ReadOnlySpan<Entry> entries, Span<double> x, int length, int step)
    {
        Span<double> heights = _curve[0], bends = _curve[1];
        int count = 0;
        for (int t = 0; t < length; t++)
        {
            (_knots[count], heights[count], bends[count]) = (t, x[t * step], 0);
            count += entries[t * step] == Entry.Known ? 1 : 0;
        }

        if (count == 0 || count == length)
        {
            return;
        }

        ReadOnlySpan<int> knots = _knots.AsSpan(0, count);
        (double first, double last) = count < 3 ? (0, 0) : Shape(knots, heights[..count], bends[..count]);
        for (int t = 0, next = 0; t < length; t++)
        {
            if (next < count && t == knots[next])
            {
                next++;
            }
            else if (next == 0)
            {
                x[t * step] = heights[0] + (first * (t - knots[0]));
            }
            else if (next == count)
            {
                x[t * step] = heights[count - 1] + (last * (t - knots[^1]));
            }
            else
            {
                double width = knots[next] - knots[next - 1], after = (t - knots[next - 1]) / width, before = 1 - after;
                double sag = width * width * after * before * (((1 + before) * bends[next - 1]) + ((1 + after) * bends[next])) / 6;
                x[t * step] = heights[next - 1] + (after * (heights[next] - heights[next - 1])) - sag;
            }
        }
    }
}
