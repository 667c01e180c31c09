using HpSparse.Transforms;

namespace HpSparse.Bases;

/// <summary>The basis whose coefficients a fast transform finds.</summary>
internal sealed class TransformBasis<T>(Transform<T> transform, CoefficientLayout layout) : Basis<T>(transform.Length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength { get; } = transform.ScratchLength;

    internal override CoefficientLayout Layout => layout;

    internal override Basis<T> SharedAmong(WorkerPool workers) => new TransformBasis<T>(transform.SharedAmong(workers), layout);

    private protected override void SynthesizeCore(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch) =>
        transform.Inverse(coefficients, signal, scratch);

    private protected override void AnalyzeCore(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch) =>
        transform.Forward(signal, coefficients, scratch);
}
