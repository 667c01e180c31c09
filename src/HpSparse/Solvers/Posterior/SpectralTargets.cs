using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Posterior;

/// <summary>
/// b = Σ⁻¹Uᵀy where A = UΣQ is all but singular. Noise then makes b so long that its rounding spoils the strong directions, and for
/// those Σ⁻²QAᵀy is the better way.
/// </summary>
internal sealed class SpectralTargets<T>(SamplerPlan<T> plan, SensingOperator<T> a)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _targets = new(plan.Model.Rows * plan.Model.Signals);
    private readonly Buffer<T> _correlations = new(a.Columns);
    private readonly Buffer<T> _weights = new(plan.Scales.Length);
    private readonly Buffer<T> _products = new(plan.Model.Rows);
    private readonly Buffer<T> _scratch = new(Math.Max(a.ScratchLength, plan.Atoms.ScratchLength));

    /// <summary>The projector's b, or a mended copy. The energy outside A's range is mended with it.</summary>
    public ReadOnlySpan<T> Mend(ReadOnlySpan<T> b, ReadOnlySpan<T> y, ref double outside)
    {
        // A direction's error is ε‖b‖ in the one way and ε‖y‖/σ² in the other.
        double leastPower = Math.Sqrt(Vectors<T>.Energy(y) / Vectors<T>.Energy(b));
        if (!(leastPower * leastPower < Real<T>.Epsilon))
        {
            return b;
        }

        a.ApplyAdjoint(y, _correlations.Span, _scratch.Span);
        (double[] power, int rows) = (plan.Model.Power, plan.Model.Rows);
        Span<T> targets = _targets.Span;
        double strong = 0, weak = outside;
        for (int signal = 0, i = 0; signal < plan.Model.Signals; signal++)
        {
            Vectors<T>.Multiply(_correlations.Span.Slice(signal * _weights.Length, _weights.Length), plan.Scales, _weights.Span);
            plan.Atoms.Combine(_weights.Span, _products.Padded, _scratch.Span);
            for (int row = 0; row < rows; row++, i++)
            {
                bool isStrong = power[row] > leastPower;
                targets[i] = isStrong ? _products.Span[row] / Real<T>.From(power[row]) : b[i];
                (isStrong ? ref strong : ref weak) += power[row] * Math.Pow(Real<T>.ToDouble(targets[i]), 2);
            }
        }

        // The weak directions share what the strong ones leave of y.
        double share = Math.Max(0, Vectors<T>.Energy(y) - strong) / weak;
        outside *= share;
        for (int i = 0; i < targets.Length; i++)
        {
            targets[i] *= power[i % rows] > leastPower ? T.One : Real<T>.From(Math.Sqrt(share));
        }

        return targets;
    }
}
