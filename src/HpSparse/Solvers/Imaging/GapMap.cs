using HpSparse.Operators;

namespace HpSparse.Solvers.Imaging;

/// <summary>Where a grid was not sampled. It chooses samples whose loss resembles those gaps, so that the test is like the task.</summary>
internal sealed class GapMap
{
    /// <summary>A gap is a hole if it is so many times longer than those that chance leaves, and a whole line at so many holes.</summary>
    private const int Hole = 5, Line = 8;

    private readonly SamplingPattern _pattern;
    private readonly int _width;
    private readonly int[] _sampleAt;

    public GapMap(SamplingPattern pattern, int width)
    {
        _pattern = pattern;
        _width = width;
        _sampleAt = new int[pattern.Count];
        _sampleAt.AsSpan().Fill(-1);
        for (int sample = 0; sample < pattern.Points.Length; sample++)
        {
            _sampleAt[pattern.Points[sample]] = sample;
        }
    }

    private int Height => _pattern.Count / _width;

    /// <summary>About so many samples, each group of them beside a gap that was drawn at random.</summary>
    public HashSet<int> Imitate(int wanted, Random random)
    {
        int[] gaps = [.. Enumerable.Range(0, _pattern.Count).Where(point => _sampleAt[point] < 0)];
        HashSet<int> held = [];
        for (int draw = 0; draw < 4 * wanted && held.Count < wanted; draw++)
        {
            int gap = gaps[random.Next(gaps.Length)], side = random.Next(2) == 0 ? 1 : -1;
            (int rows, int columns, long distance) = ShapeOf(gap, wanted, random);
            int way = rows == 1 && columns > 1 && _pattern.Origin is not null ? side * _width : side;
            long corner = gap + (way * (Reach(gap, way) + distance));
            for (int i = 0; i < rows * columns; i++)
            {
                long point = corner + (side * (i % columns)) + ((long)(i / columns) * _width);
                if (point >= 0 && point < _pattern.Count && _sampleAt[point] >= 0 && point != _pattern.Origin)
                {
                    held.Add(_sampleAt[point]);
                }
            }
        }

        return held;
    }

    /// <summary>
    /// For a hole in the signal, a copy some way off. For a missing line of a spectrum, a stretch of the next line. For any other gap,
    /// the next sample. In a spectrum nothing further off is like it, since the low frequencies are far stronger.
    /// </summary>
    private (int Rows, int Columns, long Distance) ShapeOf(int gap, int wanted, Random random)
    {
        long hole = (long)Hole * _pattern.Count / _pattern.Points.Length;
        int across = Reach(gap, 1) + Reach(gap, -1) - 1, down = Reach(gap, _width) + Reach(gap, -_width) - 1;
        if (_pattern.Origin is not null)
        {
            bool isColumn = down >= Math.Min(Line * hole, Height) && Height > 1, isRow = across >= _width;
            return isColumn ? (Stretch(Height), 1, 0) : (1, isRow ? Stretch(_width) : 1, 0);
        }

        int rows = Math.Min(Math.Min(across, down), wanted), columns = Math.Min(across, wanted / rows);
        return across > hole ? (rows, columns, columns + random.NextInt64(4L * columns)) : (1, 1, 0);

        int Stretch(int side) => Math.Max(1, Math.Min(side, wanted) / 2);
    }

    /// <summary>How many steps lead out of a gap, or across the grid.</summary>
    private int Reach(int point, int step)
    {
        int steps = 0, most = Math.Abs(step) == 1 ? _width : Height;
        for (long at = point; at >= 0 && at < _pattern.Count && _sampleAt[at] < 0 && steps < most; at += step)
        {
            steps++;
        }

        return steps;
    }
}
