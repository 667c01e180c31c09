using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Vamp.Likelihoods;

namespace HpSparse.Solvers.Auto;

/// <summary>Holds an answer to all the rows of a damaged problem, and not only to those that it was fitted to.</summary>
internal static class DamageReview<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>An answer falls short of a clipped row if it does so by this many deviations of the noise.</summary>
    private const double Shortfall = 3;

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
        bool hasNewMarks = readings.Damage.AllowsOutliers && output.MarkOutliers(misses, noise * used / spare, noise);
        return Triage<T>.AdmitClipped(readings.Damage, misses, Shortfall * Math.Sqrt(noise)) || hasNewMarks;
    }

    /// <summary>
    /// A row that was left out is predicted no better than the answer is known. Its miss shrinks to what it would be if only noise
    /// stood against it.
    /// </summary>
    private static void Excuse(Readings<T> readings, Span<double> misses, double relativeError, double noise)
    {
        for (int entry = 0; entry < misses.Length; entry++)
        {
            double variance = Math.Pow(relativeError * (readings.Values[entry] - misses[entry]), 2) * readings.Damage.Weights[entry];
            misses[entry] *= readings.Damage.WeightInFits(entry) == 0 && variance > 0 ? Math.Sqrt(noise / (noise + variance)) : 1;
        }
    }
}
