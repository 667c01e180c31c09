using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Vamp.Likelihoods;

/// <summary>
/// Tukey's contamination model: a share of the measurements had a gross Gaussian error added before anything else befell them. So a
/// wild value may also be clipped. The share and the variance are learned.
/// </summary>
internal sealed class OutlierLikelihood(Likelihood tame, Damage damage) : Likelihood
{
    /// <summary>A share of 0 could not be learned back, and beyond one half the outliers would be the data.</summary>
    private const double FirstShare = 0.05, LeastShare = 1e-3, MostShare = 0.45;

    /// <summary>The gross error has at least this many times the variance of a tame miss, or the two would be one.</summary>
    private const double Contrast = 25;

    private readonly Scores _wild = new(damage.Weights.Length);
    private readonly Buffer<double> _chances = new(damage.Weights.Length, zeroed: false);
    private double _share;
    private double _variance;

    /// <summary>Whether the marks are taken as they stand, because the predictions are too poor to judge by.</summary>
    public bool TrustsMarks { get; set; }

    /// <summary>It starts from the rows that are marked already.</summary>
    [MethodImpl(Jit.Hot)]
    public override void Reset(ReadOnlySpan<double> values, double power)
    {
        tame.Reset(values, power);
        double count = 1, energy = Contrast * power;
        for (int entry = 0; entry < values.Length; entry++)
        {
            int marks = damage.IsOutlier[damage.RowOf(entry)] ? 1 : 0;
            (count, energy) = (count + marks, energy + (marks * values[entry] * values[entry]));
        }

        (_share, _variance) = (Math.Clamp(count / values.Length, FirstShare, MostShare), energy / count);
    }

    public override void Score(ReadOnlySpan<double> misses, double error, double noise, in Scores scores)
    {
        _variance = Math.Max(_variance, Contrast * (error + noise));
        tame.Score(misses, error, noise, scores);
        tame.Score(misses, error + _variance, noise, _wild);

        Span<double> chances = _chances.Span;
        TensorPrimitives.Subtract(_wild.Logs, scores.Logs, chances);
        for (int entry = 0; entry < chances.Length && damage.Parts == 2; entry += 2)
        {
            chances[entry] = chances[entry + 1] += chances[entry];
        }

        TensorPrimitives.Add(chances, Math.Log(_share / (1 - _share)), chances);
        for (int entry = 0; entry < chances.Length && TrustsMarks; entry++)
        {
            chances[entry] = damage.IsOutlier[damage.RowOf(entry)] ? double.MaxValue : double.MinValue;
        }

        LikelihoodKernel.Mix(chances, _wild, scores);
        _share = Math.Clamp(Vectors<double>.Sum(chances) / chances.Length, LeastShare, MostShare);
        _variance *= Vectors<double>.Sum(_wild.Slopes) / Vectors<double>.Sum(_wild.Curvatures);
    }

    /// <summary>Marks the measurements that were likelier wild than not at the latest score, and tells whether that changed any.</summary>
    public bool Mark()
    {
        Span<bool> isOutlier = damage.IsOutlier;
        bool hasChanged = false;
        for (int row = 0; row < isOutlier.Length; row++)
        {
            bool isWild = _chances.Span[row * damage.Parts] > 0.5;
            hasChanged |= isWild != isOutlier[row];
            isOutlier[row] = isWild;
        }

        return hasChanged;
    }
}
