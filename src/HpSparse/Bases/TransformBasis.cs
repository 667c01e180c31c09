using HpSparse.Transforms;

namespace HpSparse.Bases;

/// <summary>The basis whose coefficients a fast transform finds.</summary>
internal sealed class TransformBasis<T>(Transform<T> transform, int[] bandEnds, int parts = 1) : Basis<T>(transform.Length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength { get; } = transform.ScratchLength;

    public override bool IsComplex => parts == 2;

    public override IReadOnlyList<int> BandEnds => bandEnds.AsReadOnly();

    internal override CoefficientLayout Layout => CoefficientLayout.Of(this, bandEnds, parts);

    internal override Basis<T> SharedAmong(WorkerPool workers) => new TransformBasis<T>(transform.SharedAmong(workers), bandEnds, parts);

    protected override void SynthesizeCore(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch) =>
        transform.Inverse(coefficients, signal, scratch);

    protected override void AnalyzeCore(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch) =>
        transform.Forward(signal, coefficients, scratch);
}
