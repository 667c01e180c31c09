namespace HpSparse.Filters.Kalman;

/// <summary>
/// The levels of the two signals. A converter adds one, and no loudspeaker passes one, so the paths learn from the rest:
/// d − <see cref="Desired"/> = wᵀ(x − the input's mean).
/// </summary>
internal struct Offsets<T>(Partitioning parts)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>In usual blocks: how soon a move of the desired signal's level is believed, and the memory of the input's mean.</summary>
    private const double DesiredMemory = 64, InputMemory = 256;

    /// <summary>The blocks after the delay line has filled before a mean is trusted to change the output.</summary>
    private const int Settling = 4;

    /// <summary>
    /// A mean of 1/3 of the input's deviation is an offset, and a path may pass it 3 times as well as it does the rest. The margin is
    /// halved to go back, so that the output's level does not flicker.
    /// </summary>
    private const double Margin = 3;

    /// <summary>A power this many times the usual is a glitch, which must not be felt for good.</summary>
    private const double Surge = 1e3;

    private Level<T> _desired = new(parts.Pace / DesiredMemory);
    private Moments _input;
    private double _first;
    private long _blocks;
    private long _variedBlocks;

    /// <summary>Whether the desired signal's level is its own, rather than something that the input's could have caused.</summary>
    private bool _isOwn;

    /// <summary>The input's mean if it stands out, or 0: taking a slight one from clicks would fill their silences.</summary>
    public readonly double Input => Margin * Math.Abs(_input.Mean) > Math.Sqrt(_input.Variance) ? _input.Mean : 0;

    /// <summary>It is found from the errors, and so is as exact as the weights are.</summary>
    public readonly double Desired => _desired.Value;

    /// <summary>What the latest block counts for in the input's mean.</summary>
    private readonly double Share => Math.Max(1.0 / _variedBlocks, parts.Pace / InputMemory);

    /// <summary>The level of the echo that is predicted by weights with this sum.</summary>
    public readonly double OfEcho(double sum) => Samples<T>.CleanWide(sum * _input.Mean);

    public readonly double OfError(double sum) => Desired - OfEcho(sum);

    /// <summary>The desired signal's power about its level. Wild weights carry that level along, but cannot so excuse themselves.</summary>
    public readonly double PowerOf(Moments desired) => Math.Min(desired.PowerAbout(Desired), desired.PowerAbout(0));

    /// <summary>What the output loses: the desired signal's level, or only the echo of a mean that is there by chance.</summary>
    public readonly double Removed(double sum)
    {
        double chance = Margin * Margin * _input.Variance / parts.Block * Share;
        return _isOwn ? OfEcho(sum) * Math.Min(1, chance / (_input.Mean * _input.Mean)) : Desired;
    }

    /// <param name="block">A full one.</param>
    /// <param name="sum">That of the foreground's weights.</param>
    /// <param name="echoGain">The energy that the path is thought to have.</param>
    /// <param name="recentPower">That of the input in the delay line, offset and all.</param>
    /// <returns>Whether the block, less the offsets, tells of the path.</returns>
    public bool Follow(SampleBlock<T> block, double sum, double echoGain, double recentPower)
    {
        _first = _blocks++ == 0 ? block.Input.Mean : _first;
        if (_variedBlocks == 0 && block.Input.IsConstant && block.Input.Mean == _first)
        {
            // A constant that is answered by a constant is a test signal, and not an offset.
            return block.Desired.IsConstant;
        }

        // A level far above all that is heard was left by a burst, or by wild weights.
        if (block.Desired.PowerAbout(0) is > 0 and double power && Desired * Desired > Surge * power)
        {
            _desired = new(parts.Pace / DesiredMemory);
        }

        double before = OfEcho(sum);
        FollowInput(block.Input, recentPower);
        _desired.Follow(block.ForegroundError with { Mean = block.ForegroundError.Mean + before }, OfEcho(sum) - before);

        double reach = (_isOwn ? Margin / 2 : Margin) * Math.Abs(_input.Mean), gain = Math.Max(Math.Abs(sum), Math.Sqrt(echoGain));
        _isOwn = _variedBlocks <= parts.Count + Settling || (reach < Math.Sqrt(_input.Variance) && Math.Abs(Desired) > reach * gain);

        // Until the delay line is full, it holds a step from zero to the offset that was never played.
        return _blocks > parts.Count || Input == 0;
    }

    /// <summary>The variance is that of the whole stream, so that a pause does not make an offset of a slight mean.</summary>
    private void FollowInput(Moments block, double recentPower)
    {
        double power = block.PowerAbout(_input.Mean) + Samples<T>.SmallestPower;
        double belief = _variedBlocks++ == 0 ? 1 : Math.Min(1, Surge * (_input.Variance / power));
        double mean = double.Lerp(_input.Mean, block.Mean, belief * Share);

        // No offset is far above all that the delay line holds: that was a glitch at the very start.
        mean = Samples<T>.CleanWide(mean * mean > Margin * Margin * recentPower ? block.Mean : mean);
        power = belief * (block.PowerAbout(mean) + Samples<T>.SmallestPower);
        _input = new(mean, double.Lerp(_input.Variance, power, 1.0 / _variedBlocks));
    }
}
