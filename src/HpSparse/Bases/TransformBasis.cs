using HpSparse.Kernels;
using HpSparse.Transforms;

namespace HpSparse.Bases;

/// <summary>The basis whose coefficients a fast transform finds.</summary>
internal sealed class TransformBasis<T>(Transform<T> transform, CoefficientLayout layout) : Basis<T>(transform.Length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength { get; } = transform.ScratchLength;

    internal override CoefficientLayout Layout { get; } = layout.HasBands ? layout with { OfOne = () => OfOne(transform) } : layout;

    internal override Basis<T> SharedAmong(WorkerPool workers) => new TransformBasis<T>(transform.SharedAmong(workers), layout);

    private protected override void SynthesizeCore(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch) =>
        transform.Inverse(coefficients, signal, scratch);

    private protected override void AnalyzeCore(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch) =>
        transform.Forward(signal, coefficients, scratch);

    /// <summary>Those that are only rounding are zero.</summary>
    private static double[] OfOne(Transform<T> transform)
    {
        var coefficients = new T[transform.Length];
        transform.Forward([.. Enumerable.Repeat(T.One, transform.Length)], coefficients, new T[transform.ScratchLength]);
        Vectors<T>.Flush(coefficients, Real<T>.From(64 * Real<T>.Epsilon) * Vectors<T>.MaxAbs(coefficients));
        return Array.ConvertAll(coefficients, Real<T>.ToDouble);
    }
}
