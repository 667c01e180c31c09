using HpSparse.Bases;
using HpSparse.Transforms;

namespace HpSparse.Operators;

/// <summary>A = ΦΨ, applied one factor after the other.</summary>
internal sealed class ComposedOperator<T>(SensingOperator<T> sensing, Basis<T> basis) : SensingOperator<T>(sensing.Rows, sensing.Columns)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength { get; } =
        checked(Scratch<T>.Room(basis.Length) + Math.Max(sensing.ScratchLength, basis.ScratchLength));

    public override bool HasOrthonormalRows => sensing.HasOrthonormalRows;

    public override bool IsComplex => sensing.IsComplex;

    public override Basis<T> CoefficientBasis => basis;

    internal override CoefficientLayout Layout { get; } = basis.Layout with { MeasurementParts = sensing.Layout.MeasurementParts };

    internal override SensingOperator<T> SharedAmong(WorkerPool workers) =>
        new ComposedOperator<T>(sensing.SharedAmong(workers), basis.SharedAmong(workers));

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        Span<T> signal = Scratch<T>.Take(ref scratch, Columns);
        basis.Synthesize(x, signal, scratch);
        sensing.Apply(signal, y, scratch);
    }

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        Span<T> signal = Scratch<T>.Take(ref scratch, Columns);
        sensing.ApplyAdjoint(y, signal, scratch);
        basis.Analyze(signal, x, scratch);
    }
}
