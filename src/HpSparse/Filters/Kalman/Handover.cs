namespace HpSparse.Filters.Kalman;

/// <summary>Which way weights are to go between the two paths.</summary>
internal enum Move
{
    None,
    ToSteady,
    ToScout,

    /// <summary>Both start from zero. Unlearning a path would take longer, since speech leaves some bands unexcited.</summary>
    Restart,
}

/// <summary>The power that each path leaves of the microphone, and that which no filter at all would.</summary>
internal readonly record struct Losses(double Steady, double Scout, double None)
{
    /// <summary>No memory may outweigh the present by more, or a wild burst would be felt long after.</summary>
    private const double LoudestPast = 1e10;

    public Losses Both(double loss) => this with { Steady = loss, Scout = loss };

    /// <summary>These after a block whose own are <paramref name="latest"/>.</summary>
    public Losses Follow(Losses latest, double forgetting)
    {
        double keep = (1 - forgetting) * Math.Min(1, LoudestPast * (latest.None / None));
        return new(
            (keep * Steady) + (forgetting * latest.Steady),
            (keep * Scout) + (forgetting * latest.Scout),
            (keep * None) + (forgetting * latest.None));
    }
}

/// <summary>Judges the paths by their errors. Power cannot tell a new path from a new talker, but only a path helps the scout.</summary>
/// <param name="pace">The share of a usual block that one block counts as.</param>
/// <param name="hasLearned">Whether the steady path starts with weights.</param>
internal struct Handover(double pace, bool hasLearned)
{
    /// <summary>How fast a usual block is forgotten, over three spans of time.</summary>
    private const double Quick = 0.25, Usual = 0.075, Slow = 0.025;

    /// <summary>
    /// One loss is below another, beyond what chance or a second talker brings about, at these shares of it: over the usual span, and
    /// over the slow one, which shows what an echo below the noise does.
    /// </summary>
    private const double Better = 0.5, SlightlyBetter = 0.8;

    /// <summary>Weights that leave this many times the microphone's power are plainly worse than none.</summary>
    private const double Harmful = 1.5;

    private Losses _quick;
    private Losses _usual;
    private Losses _slow;

    /// <summary>The usual blocks since the start or a restart.</summary>
    private double _age;

    public bool HasLearned { get; private set; } = hasLearned;

    /// <summary>The share of the microphone's power that the steady path leaves.</summary>
    public readonly double Residual => _usual.None > 0 ? _usual.Steady / _usual.None : 1;

    public Move Judge(Losses block)
    {
        _quick = _quick.Follow(block, Quick * pace);
        _usual = _usual.Follow(block, Usual * pace);
        _slow = _slow.Follow(block, Slow * pace);
        _age += pace;

        bool isScoutAhead = _usual.Scout < Better * _usual.Steady || _slow.Scout < SlightlyBetter * _slow.Steady;
        bool isPathGone = HasLearned && isScoutAhead && _quick.Steady > _quick.None;
        if (isPathGone || Math.Min(_usual.Steady, _usual.Scout) > Harmful * _usual.None)
        {
            _usual = _usual.Both(_usual.None);
            _slow = _slow.Both(_slow.None);
            _age = 0;
            HasLearned = false;
            return Move.Restart;
        }

        Move move = isScoutAhead ? Move.ToSteady : _usual.Steady < Better * _usual.Scout ? Move.ToScout : Move.None;
        if (move != Move.None)
        {
            _usual = _usual.Both(isScoutAhead ? _usual.Scout : _usual.Steady);
            _slow = _slow.Both(isScoutAhead ? _slow.Scout : _slow.Steady);
        }

        HasLearned |= _usual.Steady < Better * _usual.None || (_age * Slow > 1 && _slow.Steady < SlightlyBetter * _slow.None);
        return move;
    }
}
