using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Tones;

/// <summary>
/// Least squares for given frequencies, with the amplitudes projected out (Golub and Pereyra). The amplitudes have a wide Gaussian
/// prior, which acts as a ridge: without it, two tones merge and grow without bound to imitate one that swells.
/// </summary>
internal sealed class VariableProjection(TonePlan plan, Snapshots y)
{
    /// <summary>A tone's prior power, over that of the whole signal. Tones that partly cancel can each exceed their sum.</summary>
    private const double PriorPower = 10;

    private readonly Waves _waves = new(plan, plan.Sampling.Samples);
    private readonly Waves _probeWaves = new(plan, plan.Sampling.Probes);
    private readonly NormalEquations _equations = new(plan.Unknowns(plan.Room));
    private readonly Matrix<double> _gram = new(plan.Unknowns(plan.Room), plan.Unknowns(plan.Room));
    private readonly Matrix<double> _overlaps = new(plan.Room, plan.Unknowns(plan.Room));
    private readonly Matrix<double> _absorbed = new(plan.Room, plan.Room);
    private readonly Buffer<double> _list = new(plan.Unknowns(plan.Room));
    private readonly Buffer<double> _probed = new(plan.Sampling.Probes.Length);
    private Matrix<double> _basis;

    /// <summary>Completes a fit that has its frequencies.</summary>
    [MethodImpl(Jit.Hot)]
    public void Solve(ToneFit fit, double ridge)
    {
        FindAmplitudes(fit, ridge);
        fit.Gradient.Clear();
        fit.Curvature.Clear();
        Matrix<double> absorbed = _absorbed.Block(0, fit.Count, 0, fit.Count);
        absorbed.Clear();
        double misfit = 0, power = 0;
        for (int snapshot = 0; snapshot < plan.Snapshots; snapshot++)
        {
            NormalEquations.AddGram(Linearize(fit, snapshot), absorbed);
            misfit += Vectors<double>.Energy(fit.Residual[snapshot]);
            power += Vectors<double>.Energy(fit.Amplitudes[snapshot]);
        }

        for (int tone = 0; tone < fit.Count; tone++)
        {
            Vectors<double>.Axpy(-1, absorbed[tone], fit.Curvature[tone]);
        }

        double floored = Math.Max(misfit, y.Floor), priorEnergy = PriorPower * y.Energy;
        fit.Misfit = misfit;
        fit.Noise = floored / plan.Significance.Freedom(fit.Count);
        fit.Objective = Math.Log(misfit) + (power / priorEnergy);
        fit.Cost = Math.Log(floored) + (power / priorEnergy) + plan.Significance.Cost(fit.Count);
        fit.Ridge = floored / priorEnergy;
    }

    /// <summary>
    /// How many times a frequency's deviation exceeds what the curvature shows, in the fit that was solved last. Each further snapshot
    /// adds the noise of its amplitudes to the curvature, and that is no information (Stoica and Nehorai).
    /// </summary>
    public double Inflation(ToneFit fit, int tone)
    {
        ReadOnlySpan<double> variances = _equations.Variances();
        double noise = (plan.Snapshots - 1) * fit.Noise * (variances[2 * tone] + variances[(2 * tone) + 1]);

        // The noise's share of the power is itself known only to one part in √S.
        return 1 / Math.Max(1 - (noise / fit.Power(tone)), 1 / Math.Sqrt(plan.Snapshots));
    }

    /// <summary>
    /// The energy of the error that noise of variance 1 causes in the fitted signal, if the samples covered the record evenly.
    /// </summary>
    /// <param name="fit">The fit that was solved last. Its gradient and curvature are spoilt.</param>
    /// <param name="frequencyRoot">R, where RᵀR is the inverse of the curvature.</param>
    public double Propagate(ToneFit fit, in Matrix<double> frequencyRoot)
    {
        Matrix<double> basis = _probeWaves.Basis(fit.Frequencies, start: 0);
        double energy = plan.Snapshots * Energy(_equations.Root, basis);
        for (int snapshot = 0; snapshot < plan.Snapshots; snapshot++)
        {
            Matrix<double> overlaps = Linearize(fit, snapshot);
            Matrix<double> slopes = _probeWaves.Slopes(basis, fit.Amplitudes[snapshot], start: 0);
            for (int tone = 0; tone < fit.Count; tone++)
            {
                // When a frequency moves, the amplitudes follow.
                _list.Span.Clear();
                RowProducts<double>.AddTransposed(_equations.Root, 1, overlaps[tone], _list.Span);
                RowProducts<double>.AddTransposed(basis, -1, _list.Span, slopes[tone]);
            }

            energy += Energy(frequencyRoot, slopes);
        }

        return energy * plan.Length / _probed.Length;
    }

    /// <summary>The squared Frobenius norm of a product.</summary>
    private double Energy(in Matrix<double> root, in Matrix<double> waves)
    {
        double energy = 0;
        for (int row = 0; row < root.Rows; row++)
        {
            _probed.Span.Clear();
            RowProducts<double>.AddTransposed(waves, 1, root[row], _probed.Span);
            energy += Vectors<double>.Energy(_probed.Span);
        }

        return energy;
    }

    [MethodImpl(Jit.Hot)]
    private void FindAmplitudes(ToneFit fit, double ridge)
    {
        Matrix<double> amplitudes = fit.Amplitudes, gram = _gram.Block(0, amplitudes.Columns, 0, amplitudes.Columns);
        amplitudes.Clear();
        gram.Clear();
        for (int start = 0; start < plan.Length; start += Waves.BlockLength)
        {
            _basis = _waves.Basis(fit.Frequencies, start);
            NormalEquations.AddGram(_basis, gram);
            for (int snapshot = 0; snapshot < plan.Snapshots; snapshot++)
            {
                RowProducts<double>.AddProduct(_basis, y.Values[snapshot][start..], amplitudes[snapshot]);
            }
        }

        _equations.Factorize(gram, ridge);
        for (int snapshot = 0; snapshot < plan.Snapshots; snapshot++)
        {
            _equations.Solve(amplitudes[snapshot]);
        }
    }

    /// <summary>Writes a snapshot's residual, and adds its slopes to the gradient and the curvature.</summary>
    /// <returns>For each tone, the part of its slope that the basis can imitate, in orthonormal coordinates.</returns>
    [MethodImpl(Jit.Hot)]
    private Matrix<double> Linearize(ToneFit fit, int snapshot)
    {
        ReadOnlySpan<double> amplitudes = fit.Amplitudes[snapshot];
        Matrix<double> overlaps = _overlaps.Block(0, fit.Count, 0, amplitudes.Length);
        overlaps.Clear();
        y.Values[snapshot].CopyTo(fit.Residual[snapshot]);
        for (int start = 0; start < plan.Length; start += Waves.BlockLength)
        {
            // A record of one block still has its basis.
            Matrix<double> basis = plan.Length <= Waves.BlockLength ? _basis : _waves.Basis(fit.Frequencies, start);
            Matrix<double> slopes = _waves.Slopes(basis, amplitudes, start);
            Span<double> residual = fit.Residual[snapshot][start..];
            RowProducts<double>.AddTransposed(basis, -1, amplitudes, residual);
            RowProducts<double>.AddProduct(slopes, residual, fit.Gradient);
            NormalEquations.AddGram(slopes, fit.Curvature);
            for (int tone = 0; tone < fit.Count; tone++)
            {
                RowProducts<double>.AddProduct(basis, slopes[tone], overlaps[tone]);
            }
        }

        for (int tone = 0; tone < fit.Count; tone++)
        {
            _equations.Whiten(overlaps[tone], overlaps[tone]);
        }

        return overlaps;
    }
}
