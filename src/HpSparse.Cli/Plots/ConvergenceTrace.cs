using OxyPlot;

namespace HpSparse.Cli.Plots;

/// <summary>The steps of a solve's first problem, thinned as they come so that a run of any length takes little memory.</summary>
internal sealed class ConvergenceTrace
{
    private const int MostPoints = 1024;

    private readonly List<DataPoint> _points = new(MostPoints);
    private double _lastStep;
    private long _seen;
    private long _stride = 1;

    public int Iteration { get; private set; }

    public IReadOnlyList<DataPoint> Points => _points;

    /// <summary>Threads may call this at once, since a problem stays on one thread and the others are ignored.</summary>
    public void Record(int problem, int iteration, double step)
    {
        if (problem != 0)
        {
            return;
        }

        // The LMS family repeats its step until a pass over the rows ends, and a logarithmic axis has no place for 0.
        bool isNews = step != _lastStep && step is > 1e-30 and < 1e30;
        (Iteration, _lastStep) = (iteration, step);
        if (!isNews || _seen++ % _stride != 0)
        {
            return;
        }

        _points.Add(new(iteration, step));
        if (_points.Count == MostPoints)
        {
            for (int index = 0; index < MostPoints / 2; index++)
            {
                _points[index] = _points[2 * index];
            }

            _points.RemoveRange(MostPoints / 2, MostPoints / 2);
            _stride *= 2;
        }
    }
}
