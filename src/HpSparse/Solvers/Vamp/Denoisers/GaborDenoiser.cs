using HpSparse.Frames;
using HpSparse.Kernels;

namespace HpSparse.Solvers.Vamp.Denoisers;

/// <summary>
/// Firm shrinkage of a real recording's short-time spectrum, for white noise of a known level. The frame is tight and its atoms are
/// alike, so the mean slope is that of the coefficients.
/// </summary>
internal sealed class GaborDenoiser<T>(int window) : Denoiser<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A coefficient is halved at this many times the power of the noise, which noise alone reaches once in thirty.</summary>
    private const double Knee = 3.5;

    private readonly FirmFrame _frame = new(window);

    public override void Reset(ReadOnlySpan<T> r, double error, double signalVariance, Density density)
    {
    }

    public override double Denoise(ReadOnlySpan<T> r, double error, Span<T> s)
    {
        _frame.Slopes = default;
        _frame.Denoise(r, error, s);
        return _frame.Slopes.Sum / _frame.Slopes.Count;
    }

    private sealed class FirmFrame(int window) : GaborFrame<T>(window, parts: 1)
    {
        public (double Sum, double Count) Slopes { get; set; }

        protected override void Shrink(Span<T> spectrum, Span<T> powers, double noise) =>
            Slopes = (Slopes.Sum + WienerKernel<T>.ShrinkFirmly(spectrum, powers, Knee * noise), Slopes.Count + spectrum.Length);
    }
}
