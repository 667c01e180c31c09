using HpSparse.Kernels;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>
/// The cost of a least-squares fit on k of N columns: twice the nats that describe the noise, the values, the support and
/// its size. The fitted and the left-over directions are taken as Gaussian with a variance each, and every support of a size
/// as equally likely. A column must therefore earn more when the fit is already good, and more when there are many to choose from.
/// </summary>
/// <param name="Rows">M.</param>
/// <param name="Columns">N.</param>
/// <param name="Floor">The misfit of rounding. Below it all fits are equally good, and the shortest wins.</param>
/// <param name="Noise">σ²/‖y‖² if σ is known, or 0.</param>
/// <param name="GroupSize">How many columns are named at once.</param>
internal readonly record struct DescriptionLength(int Rows, int Columns, double Floor, double Noise = 0, double GroupSize = 1)
{
    /// <summary>A difference in cost that is no accident: odds of about 150 to 1.</summary>
    public const double Decisive = 10;

    /// <summary>A difference that no flaw of the model is likely to account for.</summary>
    public const double Convincing = 60;

    /// <summary>The cost of putting all of y down to noise.</summary>
    public double OfNothing => Of(0, 1);

    /// <summary>ln C(N, k), plus ln(k + 1) for naming k.</summary>
    public static double LogSupports(double columns, double count) => LogChoices(columns, count) + Math.Log(count + 1);

    /// <param name="count">k.</param>
    /// <param name="misfit">‖y − As‖²/‖y‖².</param>
    [MethodImpl(Jit.Hot)]
    public double Of(int count, double misfit)
    {
        if (count >= Rows)
        {
            return double.PositiveInfinity;
        }

        misfit = Math.Max(misfit, Floor);
        double noise = NoiseOf(count, misfit);
        double signal = count == 0 ? 1 : Math.Max(noise, (1 - misfit) / count);
        return ((Rows - count) * Math.Log(noise)) + (misfit / noise) + (count * (Math.Log(signal) + 1)) + OfSupport(count);
    }

    /// <summary>With the signs described too. One sign throughout is cheap, which decides between many fits of a blur.</summary>
    public double Of(int count, int positives, double misfit) =>
        Of(count, misfit) + (2 * (LogSupports(count, positives) - (count * Math.Log(2))));

    public double Of(in Fit fit) => Of(fit.Support, fit.Positives, fit.Misfit);

    /// <summary>σ²/‖y‖², as given or as a fit's residual shows it.</summary>
    public double NoiseOf(int count, double misfit) => Noise > 0 ? Noise : misfit / (Rows - count);

    /// <summary>How many times over a fit pays for naming its support. The best of many fits to mere noise stays near 0.</summary>
    public double Yield(in Fit fit) => Math.Max(0, OfNothing - Of(fit.Support, fit.Misfit)) / (1 + OfSupport(fit.Support));

    private double OfSupport(int count) => 2 * LogSupports(Columns / GroupSize, count / GroupSize);

    /// <summary>ln C(n, k) by Stirling's formula.</summary>
    [MethodImpl(Jit.Inline)]
    private static double LogChoices(double all, double chosen)
    {
        double rest = all - chosen;
        if (chosen <= 0 || rest <= 0)
        {
            return 0;
        }

        double entropy = (chosen * Math.Log(all / chosen)) + (rest * Math.Log(all / rest));
        return entropy - (Math.Log(2 * Math.PI * chosen * rest / all) / 2);
    }
}
