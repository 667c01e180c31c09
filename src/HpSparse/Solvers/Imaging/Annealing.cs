namespace HpSparse.Solvers.Imaging;

/// <summary>
/// The level of the attraction, steered by the misses on held-out measurements. While they fall it falls with their square, and
/// otherwise at a fixed pace. So it goes on falling for a signal that the frame describes exactly, and the lowest miss marks the noise.
/// </summary>
/// <param name="level">The first level.</param>
/// <param name="latestMiss">The mean miss of the start.</param>
/// <param name="coils">How many misses add up to the error of one entry.</param>
internal struct Annealing(double level, double latestMiss, int coils)
{
    /// <summary>The share of its latest step that an estimate takes again before it is attracted.</summary>
    public const double Momentum = 0.8;

    /// <summary>The fastest that the level falls in a step.</summary>
    public const double Pace = 0.8;

    /// <summary>A miss that falls below these shares of the lowest is falling fast, or is still falling.</summary>
    private const double Fast = 0.97, Slight = 0.997;

    /// <summary>Early misses wander. They count as having stalled only at levels below this share of their square.</summary>
    private const double Late = 0.3;

    private const int Patience = 3, MostSteps = 500;

    private double _latestMiss = latestMiss;
    private double _milestone = double.PositiveInfinity;
    private int _stalls;

    public double Level { get; private set; } = level;

    public double BestMiss { get; private set; } = double.PositiveInfinity;

    public double BestLevel { get; private set; } = level;

    public int Steps { get; private set; }

    public readonly bool IsDone =>
        (_stalls >= Patience && !(Level > Late * coils * BestMiss * BestMiss && BestMiss > 0)) || Steps == MostSteps;

    /// <summary>Whether the latest step lowered the miss by more than a trifle.</summary>
    public readonly bool IsImproving => _stalls == 0;

    /// <summary>Multiplies the levels, as a fit that pulls harder calls for.</summary>
    public void Rescale(double factor) => (Level, BestLevel) = (factor * Level, factor * BestLevel);

    /// <summary>Takes note of a step's miss, and tells whether it is the lowest so far.</summary>
    public bool Improves(double miss)
    {
        bool isBest = miss <= BestMiss;
        BestLevel = isBest ? Level : BestLevel;
        BestMiss = Math.Min(miss, BestMiss);
        Level *= miss < Fast * _latestMiss ? Math.Max(Pace, Math.Pow(miss / _latestMiss, 2)) : Pace;
        _latestMiss = Math.Min(miss, _latestMiss);
        _stalls = miss < Slight * _milestone ? 0 : _stalls + 1;
        _milestone = _stalls == 0 ? miss : _milestone;
        Steps++;
        return isBest;
    }
}
