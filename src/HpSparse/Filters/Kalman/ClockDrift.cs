namespace HpSparse.Filters.Kalman;

/// <summary>What a block says of how far the echo is ahead of its prediction: about score over information, in samples.</summary>
/// <param name="Score">The error's product with the predicted echo's slope, over the error's variance.</param>
/// <param name="Information">The slope's energy, over the same.</param>
/// <param name="Absorbed">The share of that lead which the block's own step takes out.</param>
internal readonly record struct TimingEvidence(double Score, double Information, double Absorbed);

/// <summary>
/// Tracks two clocks that differ, which slide the whole path along the taps. It is a Kalman filter of two states: the echo's lead over
/// the weights in samples, and the rate at which that grows. A second talker lowers the information, and so it coasts.
/// </summary>
/// <param name="block">The samples between two steps.</param>
internal struct ClockDrift(int block)
{
    /// <summary>The deviation of the rate before any evidence, as between two cheap crystals, and the largest that is believed.</summary>
    private const double UsualRate = 2e-4, LargestRate = 2e-3;

    /// <summary>The variances that the lead and the rate gain in a sample. At 8 kHz the rate may wander by 0.2 ppm in a minute.</summary>
    private const double Jitter = 1e-11, Wander = 1e-19;

    /// <summary>The deviations beyond which a value is no chance.</summary>
    private const double Significant = 3;

    /// <summary>What a block leaves of the run of innovations, and what the variances grow by while that run is significant.</summary>
    private const double RunMemory = 0.95, Doubt = 1.3;

    /// <summary>In the long blocks of a very long filter, the weights could not keep up with more than a few taps.</summary>
    private readonly double _largestRate = Math.Min(LargestRate, 4.0 / block);
    private double _lead;
    private double _rate;
    private double _leadVariance;
    private double _covariance;
    private double _rateVariance = UsualRate * UsualRate;
    private double _run;
    private double _runVariance;
    private bool _isFound;

    /// <summary>By how much the input's clock is faster, as a share. It is 0, and nothing slides, until it is significant.</summary>
    public readonly double Rate => _isFound ? _rate : 0;

    /// <summary>Whether the weights still have further than this to slide, as after a freeze. Their errors then say nothing.</summary>
    public readonly bool IsBehind(double lead) => _isFound && Math.Abs(_lead) > lead;

    public void Observe(TimingEvidence evidence)
    {
        double information = evidence.Information, innovation = evidence.Score - (information * _lead);
        DoubtIfOneSided(innovation, information);
        double shrink = 1 / (1 + (information * _leadVariance));
        _lead += _leadVariance * shrink * innovation;
        _rate = Math.Clamp(_rate + (_covariance * shrink * innovation), -_largestRate, _largestRate);
        _rateVariance -= _covariance * _covariance * shrink * information;
        _covariance *= shrink;
        _leadVariance *= shrink;
        Absorb(evidence.Absorbed);
        _isFound |= _rate * _rate > Significant * Significant * _rateVariance;
    }

    /// <summary>The weights have made up for this share of the lead by themselves.</summary>
    public void Absorb(double share)
    {
        _lead *= 1 - share;
        _covariance *= 1 - share;
        _leadVariance *= (1 - share) * (1 - share);
    }

    /// <summary>Lets a block's time pass.</summary>
    public void Advance()
    {
        _lead += block * _rate;
        _leadVariance += block * ((2 * _covariance) + (block * _rateVariance) + Jitter);
        _covariance += block * _rateVariance;
        _rateVariance += block * Wander;
    }

    /// <summary>Returns how far to slide the weights, which is at most <paramref name="most"/>, and takes that as done.</summary>
    public double TakeLead(double most)
    {
        double lead = _isFound ? Math.Clamp(_lead, -most, most) : 0;
        _lead -= lead;
        return lead;
    }

    /// <summary>Innovations that keep their sign show that the rate has changed, or was believed too soon.</summary>
    private void DoubtIfOneSided(double innovation, double information)
    {
        double shrink = 1 / (1 + (information * _leadVariance));
        _run = Samples<double>.Clean((RunMemory * _run) + (shrink * innovation));
        _runVariance = (RunMemory * RunMemory * _runVariance) + (shrink * information) + Samples<double>.SmallestPower;
        if (_run * _run > Significant * Significant * _runVariance && _rateVariance < UsualRate * UsualRate)
        {
            _leadVariance *= Doubt;
            _covariance *= Doubt;
            _rateVariance *= Doubt;
        }
    }
}
