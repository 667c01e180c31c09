using HpSparse.Kernels;

namespace HpSparse.Solvers.Vamp.Denoisers;

/// <summary>For groups that are never negative: another denoiser that only shrinks, with its negative entries set to zero.</summary>
internal sealed class RectifiedDenoiser<T>(PosteriorDenoiser<T> shrinking) : PosteriorDenoiser<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override void Reset(ReadOnlySpan<T> r, double error, double signalVariance, Density density) =>
        shrinking.Reset(r, error, signalVariance, density);

    [MethodImpl(Jit.Hot)]
    public override double Denoise(ReadOnlySpan<T> r, double error, Span<T> s)
    {
        // An entry that is set to zero loses its share of the slope, which is about its gain.
        double slope = shrinking.Denoise(r, error, s), lost = 0;
        for (int i = 0; i < r.Length; i++)
        {
            if (s[i] < T.Zero)
            {
                lost += Real<T>.ToDouble(s[i] / r[i]);
                s[i] = T.Zero;
            }
        }

        return Math.Max(slope / 2, slope - (lost / r.Length));
    }

    public override void Describe(ReadOnlySpan<T> r, double error, Span<T> variances, Span<T> probabilities) =>
        shrinking.Describe(r, error, variances, probabilities);

    public override bool TryRefine(ReadOnlySpan<T> r, double error, ReadOnlySpan<T> s) => shrinking.TryRefine(r, error, s);
}
