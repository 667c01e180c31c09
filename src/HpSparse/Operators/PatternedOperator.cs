using HpSparse.Bases;
using HpSparse.Kernels;

namespace HpSparse.Operators;

/// <summary>An operator that is known to sample a grid: by its maker's word, or from probing if it is a caller's.</summary>
/// <param name="inner">The operator.</param>
/// <param name="pattern">Where it measures.</param>
/// <param name="gains">Its shading; null if it has none.</param>
/// <param name="scales">What undoes a shading before each product; null for ones.</param>
internal sealed class PatternedOperator<T>(SensingOperator<T> inner, SamplingPattern pattern, double[]? gains = null, T[]? scales = null)
    : SensingOperator<T>(inner.Rows, inner.Columns)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength { get; } = checked(inner.ScratchLength + (scales?.Length ?? 0));

    public override bool HasOrthonormalRows => gains is null && scales is null;

    public override bool IsComplex => inner.IsComplex;

    internal override CoefficientLayout Layout => inner.Layout;

    internal override SamplingPattern Pattern => pattern;

    internal override bool TakesUnitSteps => gains is null;

    internal override (SensingOperator<T> Even, double[] Gains)? Shading
    {
        get
        {
            if (gains is null)
            {
                return null;
            }

            // Undoing a gain at the rounding of the largest would only magnify that rounding.
            double floor = 64 * Real<float>.Epsilon * gains.Max();
            double[] clear = Array.ConvertAll(gains, gain => gain > floor ? gain : 0);
            T[] reciprocals = Array.ConvertAll(clear, gain => Real<T>.From(gain > 0 ? 1 / gain : 0));
            return (new PatternedOperator<T>(inner, pattern, gains: null, reciprocals), clear);
        }
    }

    /// <summary>The operator itself if it knows its pattern, or if probing finds none on a grid of this size.</summary>
    public static SensingOperator<T> Recognise(Probe<T> probe, int height, int width) => probe.Operator.Pattern is not null
        ? probe.Operator
        : SamplingProbe<T>.Recognise(probe) ?? new SpectrumProbe<T>(probe, height, width).Recognise() ?? probe.Operator;

    internal override SensingOperator<T> SharedAmong(WorkerPool workers) =>
        new PatternedOperator<T>(inner.SharedAmong(workers), pattern, gains, scales);

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        Span<T> scaled = scratch[inner.ScratchLength..];
        Vectors<T>.Multiply(scales, x, scaled);
        inner.Apply(scales is null ? x : scaled, y, scratch[..inner.ScratchLength]);
    }

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        inner.ApplyAdjoint(y, x, scratch[..inner.ScratchLength]);
        Vectors<T>.Multiply(scales, x, x);
    }
}
