using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Vamp.Likelihoods;

namespace HpSparse.Solvers.Imaging;

/// <summary>
/// The residual under a likelihood: its slope at the prediction, scaled so that it is y − As on the rows that are trusted most. A lost or
/// a wild row pulls not at all, a noisy one less, and a clipped one only outwards.
/// </summary>
/// <remarks>The held-out misses give the variance of a tame miss. Its error and its noise are taken for half each.</remarks>
internal sealed class DamagedResidual<T> : Residual<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A row with less of the mean weight is too noisy to judge a prediction by.</summary>
    private const double Trusted = 0.5;

    /// <summary>Wild misses that are not yet marked cannot raise the deviation above so many times the median miss.</summary>
    private const double MostMedians = 3;

    /// <summary>The first predictions are too poor to judge by, so the marks of the screening stand for so many.</summary>
    private const int BlindSteps = 3;

    /// <summary>
    /// As in Huber's loss, no row pulls by more than so many deviations in a step. A wild value that was fitted at once would be kept by
    /// the attraction, and never show.
    /// </summary>
    private const double MostPull = 1;

    private readonly Readings<T> _readings;
    private readonly Likelihood _tame;
    private readonly OutlierLikelihood _contaminated;
    private readonly Scores _scores;
    private readonly Matrix<double> _rows;
    private readonly Buffer<T> _residual;
    private readonly Surroundings<T> _surroundings;
    private int _steps;
    private double _heaviest;

    public DamagedResidual(ImagingPlan<T> plan, Readings<T> readings)
    {
        int length = readings.Values.Length;
        _readings = readings;
        (_tame, _contaminated) = Likelihood.Chain(Damage);
        _scores = new Scores(length);
        _rows = new(3, length, zeroed: false);
        _residual = new(length, zeroed: false);
        _surroundings = new(plan, readings);
    }

    private Damage Damage => _readings.Damage;

    /// <summary>How many times the usual deviation each miss is allowed.</summary>
    private Span<double> Spreads => _rows[0];

    /// <summary>The share of its miss by which each row pulls, which is its weight in least squares.</summary>
    private Span<double> Gains => _rows[2];

    public void Screen() => _surroundings.Screen(Spreads);

    public DamagedResidual<T> Reset()
    {
        _heaviest = Vectors<double>.MaxAbs(Damage.Weights);
        _steps = 0;
        _contaminated.Reset(_readings.Values, power: _readings.Energy() / _residual.Length);
        Spreads.Fill(1);
        Gains.Fill(1);
        return this;
    }

    [MethodImpl(Jit.Hot)]
    public override void Take(Span<T> prediction, ReadOnlySpan<int> held, Span<T> misses)
    {
        Span<double> all = _readings.Misses(prediction), scaled = _rows[1];
        double half = Math.Max(Variance(all, held), Real<T>.Epsilon * Real<T>.Epsilon) / 2;
        if (Damage.AllowsOutliers)
        {
            _contaminated.TrustsMarks = _steps++ < BlindSteps;
            _surroundings.FindSpreads(all, Math.Sqrt(2 * half), Spreads);
            TensorPrimitives.Divide(all, Spreads, scaled);
            _contaminated.Score(scaled, half, half, _scores);
            _contaminated.Mark();
            Triage<T>.KeepSomeRows(_readings);
        }
        else
        {
            _tame.Score(all, half, half, _scores);
        }

        Pull(all, half + (half / _heaviest), Damage.AllowsOutliers ? MostPull * Math.Sqrt(2 * half) : double.PositiveInfinity);
        _readings.Centring.Contrast(_residual.Span).CopyTo(prediction);
        CopyMisses(all, held, misses);
    }

    [MethodImpl(Jit.Hot)]
    public override void Weigh(Span<T> rows)
    {
        ReadOnlySpan<double> gains = Gains;
        for (int entry = 0; entry < rows.Length; entry++)
        {
            rows[entry] *= Real<T>.From(gains[entry]);
        }
    }

    /// <summary>How many entries are not trusted, and the mean weight of the others.</summary>
    public (int Untrusted, double Weight) Tally()
    {
        (int trusted, double sum) = (0, 0);
        for (int entry = 0; entry < _residual.Length; entry++)
        {
            (trusted, sum) = IsTrusted(entry) ? (trusted + 1, sum + Damage.WeightInFits(entry)) : (trusted, sum);
        }

        return (_residual.Length - trusted, trusted > 0 ? sum / trusted : 1);
    }

    /// <summary>
    /// Turns the scores into a residual and gains whose product is the pull. With an intercept every contrast holds a little of every
    /// row, so the gains stay 1.
    /// </summary>
    /// <param name="misses">Those that were scored.</param>
    /// <param name="variance">That of the misses of the rows that are trusted most.</param>
    /// <param name="most">The largest pull, where the spread is 1.</param>
    [MethodImpl(Jit.Hot)]
    private void Pull(ReadOnlySpan<double> misses, double variance, double most)
    {
        Span<double> slopes = _scores.Slopes, curvatures = _scores.Curvatures, spreads = Spreads, gains = Gains;
        Span<T> residual = _residual.Span;
        for (int entry = 0; entry < residual.Length; entry++)
        {
            bool isWild = Damage.IsOutlier[Damage.RowOf(entry)];
            double pull = isWild ? 0 : spreads[entry] * Math.Clamp(variance * slopes[entry], -most, most);
            double gain = isWild ? 0 : Math.Min(1, double.MaxNumber(variance * curvatures[entry], pull / misses[entry]));
            gains[entry] = _readings.Centring.Count > 0 ? 1 : gain > Real<T>.Epsilon ? gain : 0;
            residual[entry] = gains[entry] > 0 ? Real<T>.From(pull / gains[entry]) : T.Zero;
        }
    }

    private bool IsTrusted(int entry) => Damage.WeightInFits(entry) >= Trusted;

    /// <summary>That of the trusted misses among the held-out rows, or among all rows if there are none.</summary>
    private double Variance(ReadOnlySpan<double> misses, ReadOnlySpan<int> held)
    {
        Span<double> sizes = _rows[1];
        int count = 0;
        foreach (int entry in held)
        {
            sizes[count] = misses[entry];
            count += IsTrusted(entry) ? 1 : 0;
        }

        for (int entry = count == 0 ? 0 : misses.Length; entry < misses.Length; entry++)
        {
            sizes[count] = misses[entry];
            count += Damage.WeightInFits(entry) > 0 ? 1 : 0;
        }

        sizes = sizes[..count];
        double square = Vectors<double>.Energy(sizes) / count;
        return Damage.AllowsOutliers ? Math.Min(square, Math.Pow(MostMedians * Surroundings<T>.MedianSize(sizes), 2)) : square;
    }

    /// <summary>A held-out row that is not trusted repeats the miss of one that is, which leaves their statistics as they are.</summary>
    private void CopyMisses(ReadOnlySpan<double> all, ReadOnlySpan<int> held, Span<T> misses)
    {
        double latest = 0;
        for (int i = 0; i < 2 * held.Length; i++)
        {
            int entry = held[i % held.Length];
            latest = IsTrusted(entry) ? all[entry] : latest;
            misses[i % held.Length] = Real<T>.From(latest);
        }
    }
}
