namespace HpSparse.Solvers.Vamp;

/// <summary>Follows a loop's uncertainty, to tell when it has stopped falling.</summary>
internal struct Progress()
{
    private double _milestone = double.PositiveInfinity;
    private int _steps;

    /// <summary>Takes note of one more step, and counts those since the uncertainty last fell by a tenth.</summary>
    public int StepsSinceGain(double uncertainty)
    {
        bool gains = uncertainty < 0.9 * _milestone;
        _milestone = gains ? uncertainty : _milestone;
        return _steps = gains ? 0 : _steps + 1;
    }
}
