using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Filling;

/// <summary>
/// How much each candidate counts, and the error to expect, from their misses on held-out samples. What is best beside a known sample is
/// not best far from one, so each octave of that distance is a stratum with weights of its own: within the signal, beyond its ends, and
/// where it is clipped. An entry between two strata belongs partly to each, so the mixture has no steps.
/// </summary>
internal sealed class Stacking
{
    /// <summary>The copies of gaps are pooled into so many groups.</summary>
    public const int Groups = 16;

    private const int Kinds = 3;

    /// <summary>A gap that is more octaves wider than all that was held out has an unknown error.</summary>
    private const int MostExtrapolation = 2;

    /// <summary>A fill is taken to recover at least this share of a clipped peak.</summary>
    private const double LeastRecovery = 0.25;

    private readonly Window _window;
    private readonly Activity _activity;
    private readonly Mixing _mixing;
    private readonly int _octaves;

    /// <summary>Each candidate's, on the fold at hand.</summary>
    private readonly Matrix<double> _misses;

    /// <summary>For each stratum and group, the sums of the products of the misses, and of the activity of their entries.</summary>
    private readonly Matrix<double> _products, _masses;

    /// <summary>For each stratum, whether it has gaps to fill.</summary>
    private readonly bool[] _isWanted;

    /// <summary>For each stratum, the squared miss to expect for a unit of activity. Infinite if it is unknown.</summary>
    private readonly double[] _risks;

    private readonly Matrix<double> _weights;

    public Stacking(Window window, int candidates, int capacity)
    {
        _window = window;
        _activity = new Activity(window, capacity);
        _mixing = new Mixing(candidates);
        _octaves = BitOperations.Log2((uint)capacity + 1) + 2;
        (_isWanted, _risks) = (new bool[Kinds * _octaves], new double[Kinds * _octaves]);
        _misses = new(candidates, capacity, zeroed: false);
        _products = new(_isWanted.Length * Groups, candidates * candidates, zeroed: false);
        _masses = new(_isWanted.Length, Groups);
        _weights = new(_isWanted.Length, candidates);
    }

    /// <summary>Starts on a window in which nothing is held out.</summary>
    [MethodImpl(Jit.Hot)]
    public void Begin()
    {
        _masses.Clear();
        Array.Clear(_isWanted);
        _activity.Measure();
        foreach (int i in _window.Unknown)
        {
            if (_window.Owns(i))
            {
                (int stratum, double beyond) = StratumOf(i);
                _isWanted[stratum] = true;
                _isWanted[stratum + 1] |= beyond > 0;
            }
        }
    }

    /// <summary>Notes by how much a candidate's fill misses each held-out entry.</summary>
    public void Record(int candidate, ReadOnlySpan<double> x)
    {
        ReadOnlySpan<int> held = _window.HeldOut;
        for (int k = 0; k < held.Length; k++)
        {
            _misses[candidate, k] = _window.Miss(held[k], x[held[k]]);
        }
    }

    /// <summary>Takes in a fold, once the candidates that are in use have been recorded.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddFold(ReadOnlySpan<byte> groups, ReadOnlySpan<int> used)
    {
        _activity.Measure();
        Span<double> misses = stackalloc double[used.Length];
        ReadOnlySpan<int> held = _window.HeldOut;
        for (int k = 0; k < held.Length; k++)
        {
            for (int c = 0; c < used.Length; c++)
            {
                misses[c] = _misses[used[c], k];
            }

            (int stratum, double beyond) = StratumOf(held[k]);
            double activity = ActivityOf(held[k], _window.Values[held[k]]);
            Add(stratum, groups[held[k]], 1 - beyond, activity, misses);
            Add(stratum + 1, groups[held[k]], beyond, activity, misses);
        }
    }

    /// <summary>Finds the weights. Where nothing of a kind was held out, the first candidate has them all.</summary>
    public void Solve(ReadOnlySpan<int> used)
    {
        Span<double> weights = stackalloc double[used.Length];
        _weights.Clear();
        for (int stratum = 0; stratum < _isWanted.Length; stratum++)
        {
            (_weights[stratum, 0], _risks[stratum]) = (_isWanted[stratum] ? 1 : 0, double.PositiveInfinity);
            if (_isWanted[stratum] && NearestHeldOut(stratum) is { } nearest)
            {
                double risk = _mixing.Weigh(_products.RowRange(nearest * Groups, Groups), _masses[nearest], weights);
                if (nearest > stratum && _window.IsDecimated)
                {
                    // Samples on a lattice can predict one another through aliases, which says nothing of what lies between them.
                    weights.Clear();
                    weights[1] = 1;
                }

                for (int c = 0; c < used.Length; c++)
                {
                    _weights[stratum, used[c]] = weights[c];
                }

                // Beyond what was held out, the squared error is taken to grow as a random walk's does.
                int octaves = Math.Max(0, stratum - nearest);
                _risks[stratum] = octaves > MostExtrapolation ? double.PositiveInfinity : Math.ScaleB(risk, octaves);
            }
        }
    }

    /// <summary>The squared error to expect of the mixture in the window's core, if the folds can tell.</summary>
    [MethodImpl(Jit.Hot)]
    public double? ErrorOf(ReadOnlySpan<double> mixture)
    {
        _activity.Measure();
        double error = 0;
        foreach (int i in _window.Unknown)
        {
            if (_window.Owns(i))
            {
                (int stratum, double beyond) = StratumOf(i);
                double risk = ((1 - beyond) * _risks[stratum]) + (beyond > 0 ? beyond * _risks[stratum + 1] : 0);

                // A peak's fill recovers all but a share √risk of its excess, so the true excess is larger than the fill's.
                bool isClipped = _window.Entries[i] == Entry.Clipped;
                error += ActivityOf(i, mixture[i]) * (isClipped ? risk / Math.Pow(Math.Max(LeastRecovery, 1 - Math.Sqrt(risk)), 2) : risk);
            }
        }

        return double.IsFinite(error) ? error : null;
    }

    public bool Counts(int candidate)
    {
        bool counts = false;
        for (int stratum = 0; stratum < _isWanted.Length; stratum++)
        {
            counts |= _weights[stratum, candidate] > 0;
        }

        return counts;
    }

    /// <summary>Adds a candidate's share of the unknown entries.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddShare(int candidate, ReadOnlySpan<double> x, Span<double> sum)
    {
        foreach (int i in _window.Unknown)
        {
            (int stratum, double beyond) = StratumOf(i);
            sum[i] += double.Lerp(_weights[stratum, candidate], _weights[stratum + 1, candidate], beyond) * x[i];
        }
    }

    /// <summary>What an entry's squared miss is in proportion to. For a clipped one, that is its squared excess over the level.</summary>
    private double ActivityOf(int entry, double value) => (_window.Entries[entry] & Entry.Clipped) == 0 ? _activity[entry]
        : Real<double>.Negligible + Math.Pow(value - _window.BoundOf(entry).Bound, 2);

    /// <summary>The stratum at or below an entry's distance, and how far the entry is on the way to the next.</summary>
    [MethodImpl(Jit.Inline)]
    private (int Stratum, double Beyond) StratumOf(int entry)
    {
        int kind = (_window.Entries[entry] & Entry.Clipped) != 0 ? 2 : _window.IsBeyondEnds(entry) ? 1 : 0;
        int distance = _window.Distances[entry], octave = BitOperations.Log2((uint)distance);
        return ((kind * _octaves) + octave, ((double)distance / (1 << octave)) - 1);
    }

    [MethodImpl(Jit.Hot)]
    private void Add(int stratum, int group, double share, double activity, ReadOnlySpan<double> misses)
    {
        Span<double> products = _products[(stratum * Groups) + group];
        if (_masses[stratum, group] == 0)
        {
            products.Clear();
        }

        _masses[stratum, group] += share * activity;
        for (int c = 0; c < misses.Length && share > 0; c++)
        {
            Vectors<double>.Axpy(share * misses[c], misses, products.Slice(c * misses.Length, misses.Length));
        }
    }

    /// <summary>The nearest stratum of the same kind in which something was held out.</summary>
    private int? NearestHeldOut(int stratum)
    {
        int? nearest = null;
        for (int first = stratum - (stratum % _octaves), other = first; other < first + _octaves; other++)
        {
            bool isNearer = nearest is not { } known || Math.Abs(other - stratum) < Math.Abs(known - stratum);
            nearest = isNearer && _masses[other].ContainsAnyExcept(0) ? other : nearest;
        }

        return nearest;
    }
}
