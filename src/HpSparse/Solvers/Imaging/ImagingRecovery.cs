using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Imaging;

/// <summary>What the loops for pictures and recordings share.</summary>
internal abstract class ImagingRecovery<T>(ImagingPlan<T> plan)
    : Recovery<T>(plan.Prepared.Shape, plan.Options.MaxIterations ?? int.MaxValue)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _unscaled = new(plan.Scales?.Length ?? 0);
    private readonly Buffer<T> _scratch = new(plan.A.ScratchLength);

    protected ImagingPlan<T> Plan => plan;

    protected ReadOnlySpan<T> Target => Measurements.Span;

    /// <summary>The loop's answer so far, without the offset.</summary>
    protected abstract ReadOnlySpan<T> Answer { get; }

    /// <summary>The variance of the noise in an entry of y, if the caller has given it.</summary>
    protected double? NoiseVariance => plan.Options.Noise is { } noise ? NoiseVarianceOf(noise) : null;

    protected sealed override void Publish()
    {
        Answer.CopyTo(Estimate.Span);
        if (plan.Scales is { } scales)
        {
            Vectors<T>.Multiply(Estimate.Span, scales, Estimate.Span);
        }

        KeepSign(Estimate.Span);
    }

    protected sealed override void Measure(ReadOnlySpan<T> s, Span<T> y) =>
        plan.A.Apply(Unscale(s[..Estimate.Length]), y[..Measurements.Length], _scratch.Span);

    /// <summary>The caller's start, as the loop sees signals.</summary>
    protected void CopyStartTo(Span<T> x) => Unscale(Estimate.Span).CopyTo(x);

    /// <summary>Raises what lies below zero, once the offset is back, if the signal is never negative.</summary>
    protected void KeepSign(Span<T> s)
    {
        if (plan.Options.Prior!.NonNegative)
        {
            TensorPrimitives.Max(s, Real<T>.From(-Measurements.Offset), s);
        }
    }

    /// <summary>Ends with an expected squared error, if there is one.</summary>
    protected Ending EndWith(SolveStatus status, double? uncertainty)
    {
        double energy = Vectors<T>.Energy(Answer);
        return new Ending(status, Error: uncertainty is { } known ? Ending.RelativeError(known, energy) : null);
    }

    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<T> Unscale(ReadOnlySpan<T> s)
    {
        for (int i = 0; i < plan.Scales?.Length; i++)
        {
            _unscaled.Span[i] = plan.Scales[i] > T.Zero ? s[i] / plan.Scales[i] : T.Zero;
        }

        return plan.Scales is null ? s : _unscaled.Span;
    }
}
