using HpSparse.Kernels;

namespace HpSparse.Solvers.Selection;

/// <summary>
/// Scores a least-squares fit on k of N columns; lower is better. It is twice the negative log-probability of y when the
/// fitted and the left-over directions are Gaussian with a variance each, and every support of a size is equally likely.
/// A column must therefore earn more when the fit is already good, and more when there are many to choose from.
/// </summary>
/// <param name="Rows">M.</param>
/// <param name="Columns">N.</param>
/// <param name="TargetEnergy">‖y‖².</param>
/// <param name="NoiseVariance">σ² if it is known, or 0.</param>
internal readonly record struct DescriptionLength(int Rows, int Columns, double TargetEnergy, double NoiseVariance = 0)
{
    [MethodImpl(Jit.Hot)]
    public double Score(int count, double residualEnergy)
    {
        double left = Rows - count;
        if (left <= 0)
        {
            return double.PositiveInfinity;
        }

        double noise = NoiseVariance > 0 ? NoiseVariance : Math.Max(residualEnergy, 1e-40 * TargetEnergy) / left;
        double score = (left * Math.Log(noise)) + (residualEnergy / noise);
        if (count == 0)
        {
            return score;
        }

        double signal = Math.Max(noise, (TargetEnergy - residualEnergy) / count);
        return score + (count * (Math.Log(signal) + 1)) + (2 * LogSupports(Columns, count));
    }

    /// <summary>ln C(N, k) by Stirling's formula, plus ln(k + 1) for naming k.</summary>
    [MethodImpl(Jit.Inline)]
    public static double LogSupports(int columns, int count)
    {
        double rest = Math.Max(columns - count, 0.5);
        double entropy = (count * Math.Log((double)columns / count)) + (rest * Math.Log(columns / rest));
        return entropy - (Math.Log(2 * Math.PI * count * rest / columns) / 2) + Math.Log(count + 1);
    }
}
