namespace HpSparse.Filters.Kalman;

/// <summary>Which way weights are to go between the two paths.</summary>
internal enum Move
{
    None,
    ToForeground,
    ToBackground,

    /// <summary>Both start from zero. Unlearning a path would take longer, since speech leaves some bands unexcited.</summary>
    Restart,
}

/// <summary>The power that each path leaves of the microphone, and that which no filter at all would.</summary>
internal readonly record struct Losses(double Foreground, double Background, double None)
{
    /// <summary>No memory may outweigh the present by more, or a wild burst would be felt long after.</summary>
    private const double LoudestPast = 1e10;

    public Losses Both(double loss) => this with { Foreground = loss, Background = loss };

    /// <summary>These in the same proportions, with the foreground's no more than a limit, unless that is zero.</summary>
    public Losses AtMost(double limit)
    {
        double scale = limit > 0 ? Math.Min(1, limit / Foreground) : 1;
        return new(scale * Foreground, scale * Background, scale * None);
    }

    /// <summary>These after a block whose own are <paramref name="latest"/>.</summary>
    public Losses Follow(Losses latest, double forgetting)
    {
        double keep = (1 - forgetting) * Math.Min(1, LoudestPast * (latest.None / None));
        return new(
            (keep * Foreground) + (forgetting * latest.Foreground),
            (keep * Background) + (forgetting * latest.Background),
            (keep * None) + (forgetting * latest.None));
    }
}

/// <summary>
/// Judges the paths by their errors. Power cannot tell a new path from a new talker, but only a path helps the background.
/// </summary>
/// <param name="pace">The share of a usual block that one block counts as.</param>
/// <param name="hasLearned">Whether the foreground starts with weights.</param>
internal struct Handover(double pace, bool hasLearned)
{
    /// <summary>How fast a usual block is forgotten, over three spans of time.</summary>
    private const double Quick = 0.25, Usual = 0.075, Slow = 0.025;

    /// <summary>
    /// One loss is below another, beyond what chance or a second talker brings about, at these shares of it: over the usual span, and
    /// over the slow one, which shows what an echo below the noise does.
    /// </summary>
    private const double Better = 0.5, SlightlyBetter = 0.8;

    /// <summary>
    /// Once there are weights to lose, a block counts for at most so many in the slow span, or a talker's first two would decide it.
    /// </summary>
    private const double LoudestBlock = 16;

    /// <summary>Weights that leave this many times the microphone's power are plainly worse than none.</summary>
    private const double Harmful = 1.5;

    private Losses _quick;
    private Losses _usual;
    private Losses _slow;

    /// <summary>The usual blocks since the start or a restart.</summary>
    private double _age;

    public bool HasLearned { get; private set; } = hasLearned;

    /// <summary>The share of the microphone's power that the foreground leaves.</summary>
    public readonly double Residual => _usual.None > 0 ? _usual.Foreground / _usual.None : 1;

    public Move Judge(Losses block)
    {
        _quick = _quick.Follow(block, Quick * pace);
        _usual = _usual.Follow(block, Usual * pace);
        _slow = _slow.Follow(HasLearned ? block.AtMost(LoudestBlock * _slow.Foreground) : block, Slow * pace);
        _age += pace;

        bool isBackgroundAhead = _usual.Background < Better * _usual.Foreground || _slow.Background < SlightlyBetter * _slow.Foreground;
        bool isPathGone = HasLearned && isBackgroundAhead && _quick.Foreground > _quick.None;
        if (isPathGone || Math.Min(_usual.Foreground, _usual.Background) > Harmful * _usual.None)
        {
            _usual = _usual.Both(_usual.None);
            _slow = _slow.Both(_slow.None);
            _age = 0;
            HasLearned = false;
            return Move.Restart;
        }

        Move move = isBackgroundAhead ? Move.ToForeground : _usual.Foreground < Better * _usual.Background ? Move.ToBackground : Move.None;
        if (move != Move.None)
        {
            _usual = _usual.Both(isBackgroundAhead ? _usual.Background : _usual.Foreground);
            _slow = _slow.Both(isBackgroundAhead ? _slow.Background : _slow.Foreground);
        }

        HasLearned |= _usual.Foreground < Better * _usual.None || (_age * Slow > 1 && _slow.Foreground < SlightlyBetter * _slow.None);
        return move;
    }
}
