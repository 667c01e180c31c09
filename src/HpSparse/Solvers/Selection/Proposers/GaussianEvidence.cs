using HpSparse.Kernels;
using HpSparse.Solvers.Projection;

namespace HpSparse.Solvers.Selection.Proposers;

/// <summary>The regression that a Gaussian signal in white noise calls for.</summary>
/// <param name="Ratio">The noise's variance over the signal's; 0 for least squares.</param>
/// <param name="Freedom">How many measurements it uses up.</param>
/// <param name="Uncertainty">The expected ‖ŝ − s‖² with unit columns; null if nothing shows the noise.</param>
/// <param name="Saving">How much shorter the description is than that of noise alone.</param>
/// <param name="NoiseEvidence">How much shorter it is than that of the signal alone.</param>
internal readonly record struct Ridge(double Ratio, double Freedom, double? Uncertainty, double Saving = 0, double NoiseEvidence = 0);

/// <summary>
/// The marginal likelihood of a Gaussian signal of variance σ²/ν in white noise of variance σ². Along a singular vector with the
/// power p, a residual then has the variance σ²·(1 + p/ν).
/// </summary>
internal sealed class GaussianEvidence<T>(Spectrum<T> spectrum)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Least squares is kept until it has this many times the squared error of the best ridge.</summary>
    private const double Tolerated = 2;

    private readonly double[] _energies = new double[spectrum.Bins.Length];

    /// <summary>The histogram of the powers that a fit has left.</summary>
    private readonly (double Power, double Count)[] _left = new (double, double)[spectrum.Bins.Length];

    /// <summary>Chooses ν by maximum likelihood.</summary>
    /// <param name="gap">b − Qs.</param>
    /// <param name="misfit">‖y − As‖²/‖y‖².</param>
    /// <param name="outside">The part of that which least squares leaves.</param>
    /// <param name="fitted">How many columns s was fitted on.</param>
    /// <param name="cost">The problem's costs.</param>
    public Ridge Fit(ReadOnlySpan<T> gap, double misfit, double outside, int fitted, DescriptionLength cost)
    {
        Deflate(fitted);
        cost = cost with { Rows = cost.Rows - fitted };
        int spareRows = cost.Rows + fitted - spectrum.Rank;

        // A projector that knows no singular values has its own units, so only the shares of the bins are taken from it.
        double total = spectrum.SumByBin(gap, _energies), inside = Math.Max(misfit - outside, cost.Floor);
        if (!(total > 0))
        {
            return new Ridge(0, 0, double.PositiveInfinity);
        }

        Vectors<double>.Scale(inside / total, _energies);
        outside = Math.Max(outside, cost.Floor * spareRows / cost.Rows);
        Trial noiseless = Try(cost.Floor * spectrum.Most, outside, cost), best = noiseless;
        for (double ratio = 2 * noiseless.Ratio; ratio < 1e3 * spectrum.Most; ratio *= 2)
        {
            Trial trial = Try(ratio, outside, cost);
            best = trial.Cost < best.Cost ? trial : best;
        }

        double saving = Try(double.PositiveInfinity, outside, cost).Cost - best.Cost;
        bool showsNoise = noiseless.Cost - best.Cost > DescriptionLength.Decisive;
        Ridge ridge =
            Regression(showsNoise ? best : noiseless, total / inside) with { Saving = saving, NoiseEvidence = noiseless.Cost - best.Cost };
        return showsNoise || spareRows > 0 || !spectrum.IsComplete ? ridge : ridge with { Uncertainty = null };
    }

    /// <summary>
    /// A fit on k columns takes the strong directions out of the residual first, much as a ridge with k degrees of freedom
    /// would. Bisection finds that ridge.
    /// </summary>
    private void Deflate(int fitted)
    {
        double low = 1e-6 * spectrum.Least, high = 1e12 * spectrum.Most;
        while (high > 1.001 * low)
        {
            double ridge = Math.Sqrt(low * high), taken = 0;
            for (int bin = 0; bin < _left.Length; bin++)
            {
                (double power, int count) = spectrum.Bins[bin];
                double kept = ridge / (power + ridge);
                _left[bin] = (kept * power, kept * count);
                taken += (1 - kept) * count;
            }

            (low, high) = taken > fitted ? (ridge, high) : (low, ridge);
        }
    }

    private Trial Try(double ratio, double outside, DescriptionLength cost)
    {
        double logDeterminant = 0, energy = outside;
        for (int bin = 0; bin < _energies.Length; bin++)
        {
            (double power, double count) = _left[bin];
            logDeterminant += count * Math.Log(1 + (power / ratio));
            energy += _energies[bin] / (1 + (power / ratio));
        }

        double noise = cost.NoiseOf(0, energy);
        return new Trial(ratio, noise, logDeterminant + (cost.Rows * Math.Log(noise)) + (energy / noise));
    }

    private Ridge Regression(Trial trial, double unit)
    {
        double noise = trial.Noise * unit, unseen = noise / trial.Ratio * (spectrum.Columns - spectrum.Rank);
        double plain = unseen, damped = unseen, freedom = 0;
        foreach ((double power, int count) in spectrum.Bins)
        {
            plain += count * noise / power;
            damped += count * noise / (power + trial.Ratio);
            freedom += count * power / (power + trial.Ratio);
        }

        return plain <= Tolerated * damped ? new Ridge(0, spectrum.Rank, plain) : new Ridge(trial.Ratio, freedom, damped);
    }

    private readonly record struct Trial(double Ratio, double Noise, double Cost);
}
