using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Posterior;

/// <summary>
/// Averages over supports, by a walk in continuous time in which groups join and leave. Between its rounds the hyperparameters are
/// drawn anew. It goes on for longer the more ambiguous the support is.
/// </summary>
internal sealed class Sampler<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>In a round each member is put to the test about this many times, and so many are tested in all at least.</summary>
    private const double TestsOfEach = 2, LeastTests = 64;

    /// <summary>The rounds where one support holds all of the mass, and the most that the time allows.</summary>
    public const int LeastRounds = 4, MostRounds = 32;

    /// <summary>A round's work goes as members² × columns. This much is about 30 easy solves at 200×1000.</summary>
    private const double Affordable = 4e6;

    /// <summary>Rounds are timed anew once the support has grown so many times, or each would take as many more flips.</summary>
    private const double Outgrown = 4;

    /// <summary>A column is no twin of the members if they leave this share of it.</summary>
    private const double Distinct = 0.1;

    private readonly WorkingSet<T> _set;
    private readonly Model _model;
    private readonly Support _support;
    private readonly Hyperprior _hyperprior;
    private readonly Walk _walk;
    private SplitMix _random;
    private int _round;
    private double _duration;
    private double _rival;

    public Sampler(WorkingSet<T> set)
    {
        _set = set;
        _model = set.Plan.Model;
        _support = set.Support;
        _hyperprior = new Hyperprior(_model, set.Gram, set.Support, set.Flips);
        Moments = new Moments(_model, set.Gram, set.Support, set.Plan.Width);
        _walk = new Walk(set.Support, set.Flips, Moments, set.Plan.Width);
    }

    public Moments Moments { get; }

    /// <summary>The highest log posterior at the start of a round.</summary>
    public double Score { get; private set; }

    /// <summary>The log posterior where the average began.</summary>
    public double FirstScore { get; private set; }

    /// <summary>How many rounds the latest walk took to their end, on its way up too.</summary>
    public int WholeRounds { get; private set; }

    /// <summary>Whether the latest walk ran out of room.</summary>
    public bool IsFull => _set.Plan.IsCramped && _support.Count + _model.Groups.LargestSize > _model.Capacity;

    /// <summary>Whether the latest walk has stopped early, on a support that leaves no more than rounding.</summary>
    public bool IsPaused { get; private set; }

    /// <summary>Whether only the fewest rounds can be afforded.</summary>
    private bool IsCostly => (double)_support.Count * _support.Count * _set.Gram.Count > Affordable;

    /// <summary>Whether a log posterior is decisively above the walk's, when each member is granted a nat for its alternatives.</summary>
    public bool IsBeatenBy(double score) => score > Score + _support.Count + (DescriptionLength.Decisive / 2);

    /// <summary>Walks from the support of a signal. False if there is no average, because the limits or the operator failed.</summary>
    /// <param name="start">The signal.</param>
    /// <param name="limits">The call's.</param>
    /// <param name="pauses">Whether to stop at a support that may be exact, since a proof would make the average needless.</param>
    /// <param name="isSmeared">Whether the signal spreads each entry over its twins, of which one then stands for all.</param>
    /// <param name="rival">A log posterior that the caller knows of. A costly walk that arrives far below it ends there.</param>
    public bool TryRun(
        ReadOnlySpan<T> start, in Limits limits, bool pauses = false, bool isSmeared = false, double rival = double.NegativeInfinity)
    {
        _rival = rival;
        (_random, _round, _duration, WholeRounds, Score) = (default, 0, 0, 0, double.NegativeInfinity);
        return _set.TryStart(start, Hyperparameters.Tempered, limits, leastRoom: isSmeared ? Distinct : 0) && TryResume(limits, pauses);
    }

    /// <summary>Goes on with a walk that has paused.</summary>
    public bool TryResume(in Limits limits, bool pauses = false)
    {
        for (IsPaused = false; _round < 2 * MostRounds && !IsPaused; _round++)
        {
            _hyperprior.Redraw(_set.Noise, ref _random);
            double score = _hyperprior.LogPosterior(_set.Noise);
            double duration = Math.Max(TestsOfEach, LeastTests / (_support.Groups.Length + 1));
            if (score > Score + Surprise() || Outgrown * duration < _duration)
            {
                // The walk was still on its way, up or to larger supports, so what it has seen does not count.
                if (_round > 0 && !_set.TryRefocus(limits))
                {
                    return false;
                }

                Moments.Clear();
                FirstScore = score;
                _duration = duration;
            }

            _walk.Run(_duration, _set.Noise, ref _random, limits);
            Score = Math.Max(Score, score);
            bool isCut = limits.Reached is not null;
            WholeRounds += isCut ? 0 : 1;

            // An empty support says nothing of the slab, and only a few of the grid's would let a first member in.
            bool isClear = _support.Count > 0 && Moments.Rounds >= LeastRounds * Moments.Ambiguity();
            bool isSpent = IsCostly ? Moments.Rounds >= (IsBeatenBy(_rival) ? 2 : LeastRounds) : Moments.Rounds == MostRounds;
            if (isClear || isSpent || IsFull || isCut)
            {
                break;
            }

            IsPaused = pauses && _support.Misfit < _set.Noise.Floor;
        }

        return true;
    }

    /// <summary>A rise of the log posterior that a walk which has arrived seldom shows. Each member adds to its variance.</summary>
    private double Surprise() => 3 * Math.Sqrt(_support.Groups.Length + 4);
}
