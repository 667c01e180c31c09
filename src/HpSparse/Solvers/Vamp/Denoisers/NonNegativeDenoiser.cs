using HpSparse.Bases;
using HpSparse.Kernels;

namespace HpSparse.Solvers.Vamp.Denoisers;

/// <summary>For entries that are never negative: the components are the positive halves of zero-mean Gaussians.</summary>
internal sealed class NonNegativeDenoiser<T>(int length) : MixtureDenoiser<T>([new Run(0, length, Size: 1, Band: 0)])
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Jit.Hot)]
    protected override double Sweep(
        ReadOnlySpan<T> r, int size, double error, in Quartet weights, in Quartet variances, Span<T> s, ref ComponentSums moments)
    {
        double uncertainty = HalfMixtureKernel<T>.Sweep(r, error, weights, variances, s, ref moments.Mass, ref moments.Power);
        moments.Entries = moments.Mass;
        return uncertainty;
    }
}
