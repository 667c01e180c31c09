namespace HpSparse.Filters.Kalman;

/// <summary>
/// The level that a signal varies about, by a scalar Kalman filter: quiet blocks count most, and misses that stay on one side show that
/// the level has moved.
/// </summary>
/// <param name="forgetting">How fast the misses are forgotten, and so how soon a move is believed.</param>
internal struct Level<T>(double forgetting)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The noise falls no faster than this, or one flat block, as in a square wave, would settle the level.</summary>
    private const double NoiseMemory = 0.9;

    private double _noise;
    private double _variance = double.PositiveInfinity;
    private double _bias;

    public double Value { get; private set; }

    /// <param name="block">The signal's latest.</param>
    /// <param name="shift">What the level is known to gain after it.</param>
    public void Follow(Moments block, double shift)
    {
        _noise = Math.Max(NoiseMemory * _noise, block.PowerAbout(Value) + Samples<T>.SmallestPower);
        double miss = block.Mean - Value, gain = 1 / (1 + (_noise / _variance));
        _bias = Samples<T>.CleanWide(_bias + (forgetting * (((1 - gain) * miss) - _bias)));
        _variance = Math.Max((gain * _noise) + (forgetting * _bias * _bias), Samples<T>.SmallestPower);
        Value = Samples<T>.CleanWide(Value + (gain * miss) + shift);
    }
}
