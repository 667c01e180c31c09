using HpSparse.Kernels;

namespace HpSparse.Filters.Kalman;

/// <summary>
/// Keeps the output from being louder than the microphone while a new path is learned. It only ever subtracts less of the predicted
/// echo, so a near talker passes at full level whatever it does.
/// </summary>
internal struct OutputLimiter(Partitioning parts)
{
    /// <summary>In usual blocks: how long a sure alarm arms it, and over how long it then compares the echo with the microphone.</summary>
    private const double Hold = 32, Glance = 1.0 / 16;

    /// <summary>An error is abrupt if an eighth of a block has this share of the energy of sixteen. No talker starts so.</summary>
    private const double Abrupt = 0.4;

    private readonly int _hold = (int)(Hold * parts.Patience);
    private readonly int _briefHold = parts.Patience;

    // Two talkers can cancel each other for a moment, but hardly by a third for a block, or by a sixth for four.
    private Alarm _sudden = new(excess: 1.5, parts.Patience);
    private Alarm _lasting = new(excess: 1.2, 4.0 * parts.Patience);

    // These two are quicker and less sure, so they arm it only until the others would.
    private Alarm _gross = new(excess: 4, parts.Patience / 4.0);
    private Alarm _onset = new(excess: 1.5, parts.Patience / 8.0);
    private FadingSum _recentError = new(parts.Patience / 8.0);
    private FadingSum _pastError = new(16.0 * parts.Patience);
    private FadingSum _agreement = new(Glance * parts.Patience);
    private FadingSum _echoEnergy = new(Glance * parts.Patience);
    private int _armedFor;

    /// <summary>The largest share of the echo that can be subtracted without making the output louder.</summary>
    [MethodImpl(Jit.Inline)]
    public double Share(double desired, double echo)
    {
        double heard = desired * desired, left = (desired - echo) * (desired - echo);
        double agreement = _agreement.Add(2 * desired * echo), energy = _echoEnergy.Add(echo * echo);
        bool isSure = _sudden.Sounds(heard, left) | _lasting.Sounds(heard, left);
        bool isAbrupt = _recentError.Add(left) > Abrupt * _pastError.Add(left);
        bool isLikely = _gross.Sounds(heard, left) | (_onset.Sounds(heard, left) & isAbrupt);
        if (!(isSure | isLikely) && _armedFor == 0)
        {
            return 1;
        }

        _armedFor = isSure ? _hold : Math.Max(_armedFor - 1, isLikely ? _briefHold : 0);
        return Math.Clamp(agreement / energy, 0, 1);
    }

    /// <summary>A sum that remembers about so many samples.</summary>
    private struct FadingSum(double samples)
    {
        /// <summary>It keeps the sum from fading into subnormals.</summary>
        private const double Floor = 1e-300;

        private readonly double _keep = 1 - (1 / samples);
        private double _sum;

        [MethodImpl(Jit.Inline)]
        public double Add(double term) => _sum = double.MultiplyAddEstimate(_keep, _sum, term + Floor);
    }

    /// <summary>It sounds when the error has had so many times the microphone's energy.</summary>
    private struct Alarm(double excess, double samples)
    {
        private FadingSum _credit = new(samples);

        [MethodImpl(Jit.Inline)]
        public bool Sounds(double heard, double left) => _credit.Add((excess * heard) - left) < 0;
    }
}
