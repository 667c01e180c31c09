using OxyPlot;

namespace HpSparse.Cli.Plots;

/// <summary>
/// The steps of a solve's first problem. Neighbours are averaged as the run grows, which bounds the memory and smooths
/// the LMS family's steps, each of which answers a single row.
/// </summary>
internal sealed class ConvergenceTrace
{
    private const int MostPoints = 256;

    private readonly List<DataPoint> _points = new(MostPoints);
    private int _stride = 1;
    private double _sum;

    public int Iteration { get; private set; }

    /// <summary>The points that a logarithmic axis can show.</summary>
    public IReadOnlyList<DataPoint> Points => _points.FindAll(point => point.Y is > 1e-30 and < 1e30);

    /// <summary>Threads may call this at once, since a problem stays on one thread and the others are ignored.</summary>
    public void Record(int problem, int iteration, double step)
    {
        if (problem != 0)
        {
            return;
        }

        Iteration = iteration;
        _sum += step;
        if (iteration % _stride != 0)
        {
            return;
        }

        _points.Add(new(iteration, _sum / _stride));
        _sum = 0;
        if (_points.Count == MostPoints)
        {
            MergePairs();
        }
    }

    private void MergePairs()
    {
        for (int index = 0; index < MostPoints / 2; index++)
        {
            DataPoint earlier = _points[2 * index];
            DataPoint later = _points[(2 * index) + 1];
            _points[index] = new(later.X, (earlier.Y + later.Y) / 2);
        }

        _points.RemoveRange(MostPoints / 2, MostPoints / 2);
        _stride *= 2;
    }
}
