namespace HpSparse.Filters.Kalman;

/// <summary>
/// The energy of the path, from the microphone's power regressed on the input's. Loud blocks decide, and noise hardly counts.
/// </summary>
internal struct EchoGain
{
    /// <summary>What a block leaves of the evidence.</summary>
    private const double Memory = 0.9995;

    /// <summary>A past whose powers were so many times out of proportion was a glitch, and the regression starts anew.</summary>
    private const double Glitch = 1e6;

    /// <summary>A block that is so many times louder than those before would drown their evidence for seconds.</summary>
    private const double Surge = 1e4;

    private double _desiredPower;

    /// <summary>The root of the weighed sum of the squares of the input's powers.</summary>
    private double _evidence;

    public double Value { get; private set; }

    /// <summary>Follows the microphone over as many blocks as the filter is long.</summary>
    /// <returns>False for a surge, which may be one wild sample. If it lasts, it is believed within a few blocks.</returns>
    public bool Hear(double power, int partitions)
    {
        double believed = _desiredPower > 0 ? Math.Min(power, Surge * _desiredPower) : power;
        _desiredPower = (_desiredPower * (1 - (1.0 / partitions))) + (believed / partitions);
        return believed == power;
    }

    /// <returns>By how much it rose.</returns>
    public double Update(double inputPower, bool hasLearned, double largest)
    {
        // A far fainter input may be only a pause, so that sign is trusted only while there is nothing to lose.
        bool wasGlitch = Value / Glitch > _desiredPower / inputPower || (!hasLearned && _evidence / Glitch > inputPower);
        double before = Value;
        _evidence = wasGlitch ? inputPower : double.Hypot(Memory * _evidence, inputPower);
        double share = inputPower / _evidence;
        Value = Math.Min((Value * (1 - (share * share))) + (share * _desiredPower / _evidence), largest);
        return Math.Max(0, Value - before);
    }
}
