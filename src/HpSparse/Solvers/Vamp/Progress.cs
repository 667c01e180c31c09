namespace HpSparse.Solvers.Vamp;

/// <summary>Follows a loop's uncertainty, to tell when it has stopped falling.</summary>
internal struct Progress()
{
    /// <summary>A fall by less than a tenth is only the loop's jitter.</summary>
    private const double Gain = 0.9;

    private double _milestone = double.PositiveInfinity;
    private int _steps;

    /// <summary>Takes note of one more step, and counts those since the uncertainty last fell by a tenth.</summary>
    public int StepsSinceGain(double uncertainty)
    {
        bool gains = uncertainty < Gain * _milestone;
        _milestone = gains ? uncertainty : _milestone;
        return _steps = gains ? 0 : _steps + 1;
    }
}
