using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Vamp.Likelihoods;

namespace HpSparse.Solvers.Auto;

/// <summary>Holds an answer to all the rows of a damaged problem, and not only to those that it was fitted to.</summary>
internal static class DamageReview<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The clipped rows call for a new fit if their pull on it has changed by this many deviations of the noise.</summary>
    private const double LeastChange = 2;

    /// <summary>A clipped row with a smaller share of its weight is left out, so that a fit can be exact.</summary>
    private const double LeastShare = 0.01;

    /// <summary>Whether a fit that is exact on its rows agrees with the others, or may call them outliers.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="fit">The fit, padded.</param>
    public static bool Confirms(Recovery<T> problem, ReadOnlySpan<T> fit)
    {
        double rounding = Real<T>.Epsilon * Math.Sqrt(problem.Measurements.Cancellation);
        bool holds = Triage<T>.Confirms(problem.Readings.Damage, problem.Readings.Misses(problem.Predict(fit)), Math.Sqrt(rounding));
        problem.Measurements.Reweigh();
        return holds;
    }

    /// <summary>Chooses the rows for fits anew by the problem's estimate, and tells whether they have changed.</summary>
    public static bool ChangesRows(Recovery<T> problem, Ending answer, OutputDenoiser<T> output)
    {
        if (answer.Support is not { } support)
        {
            return false;
        }

        (Readings<T> readings, Measurements<T> y) = (problem.Readings, problem.Measurements);
        double used = answer.Freedom ?? support, spare = Math.Max(1, y.RankLeft(y.Length) - used);
        double noise = answer.Noise ?? Math.Pow(problem.Residual(problem.Estimate.Padded), 2) / spare;
        Span<double> misses = readings.Misses(problem.Predict(problem.Estimate.Padded));
        Excuse(readings, misses, answer.Error.GetValueOrDefault(), noise);
        Scores scores = output.Judge(misses, noise * used / spare, noise);
        return output.MarkOutliers() | (readings.Damage.HasClipped && Linearize(readings, misses, scores, output.Noise));
    }

    /// <summary>
    /// Newton's step for the clipped rows: each gets the weight and the value of the Gaussian row that has its slope and its curvature.
    /// Tells whether that changes their pull, and else leaves them.
    /// </summary>
    private static bool Linearize(Readings<T> readings, ReadOnlySpan<double> misses, in Scores scores, double noise)
    {
        Damage damage = readings.Damage;
        double change = 0;
        for (int entry = 0; entry < misses.Length; entry++)
        {
            double weight = damage.WeightInFits(entry), pull = weight * (misses[entry] + readings.Excesses[entry]) / noise;
            weight = weight > 0 ? weight : damage.Weights[entry];
            change += IsClipped(damage, entry) ? Math.Pow(scores.Slopes[entry] - pull, 2) * noise / weight : 0;
        }

        if (!(change > LeastChange * LeastChange))
        {
            return false;
        }

        readings.Surplus = 0;
        for (int first = 0; first < misses.Length; first += damage.Parts)
        {
            // The parts of a complex row share one weight, or its columns would no longer be orthogonal.
            int last = first + damage.Parts - 1;
            double curvature = Math.Max(
                IsClipped(damage, first) ? scores.Curvatures[first] : -1, IsClipped(damage, last) ? scores.Curvatures[last] : -1);
            double share = Math.Min(1, curvature * noise / damage.Weights[first]);
            for (int entry = first; entry <= last && curvature >= 0; entry++)
            {
                bool isAsRead = share < LeastShare || damage.Sides[entry] == 0;
                damage.Shares[damage.RowOf(entry)] = share < LeastShare ? 0 : share;
                readings.Excesses[entry] = isAsRead ? 0 : (scores.Slopes[entry] / curvature) - misses[entry];

                // A fit's estimate of σ is the likeliest one if this counts as slope·excess rows.
                readings.Surplus += isAsRead ? 0 : (scores.Slopes[entry] * readings.Excesses[entry]) - share;
            }
        }

        return true;
    }

    private static bool IsClipped(Damage damage, int entry) => damage.Sides[entry] != 0 && !damage.IsOutlier[damage.RowOf(entry)];

    /// <summary>
    /// A row that was taken for wild is predicted no better than the answer is known. Its miss shrinks to what it would be if only noise
    /// stood against it.
    /// </summary>
    private static void Excuse(Readings<T> readings, Span<double> misses, double relativeError, double noise)
    {
        Damage damage = readings.Damage;
        for (int entry = 0; entry < misses.Length; entry++)
        {
            double variance = Math.Pow(relativeError * (readings.Values[entry] - misses[entry]), 2) * damage.Weights[entry];
            misses[entry] *= damage.IsOutlier[damage.RowOf(entry)] && variance > 0 ? Math.Sqrt(noise / (noise + variance)) : 1;
        }
    }
}
