using HpSparse.Bases;

namespace HpSparse.Solvers.Engine;

/// <summary>One operator on each of several signals, which follow one another in x and in y.</summary>
internal sealed class RepeatedOperator<T>(SensingOperator<T> single, int signals)
    : SensingOperator<T>(Sizes.Of(single, (long)single.Rows * signals), Sizes.Of(single, (long)single.Columns * signals))
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength => single.ScratchLength;

    public override bool HasOrthonormalRows => single.HasOrthonormalRows;

    /// <summary>That of one signal.</summary>
    internal override CoefficientLayout Layout { get; } = single.Layout;

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        for (int signal = 0; signal < signals; signal++)
        {
            single.Apply(x.Slice(signal * single.Columns, single.Columns), y.Slice(signal * single.Rows, single.Rows), scratch);
        }
    }

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        for (int signal = 0; signal < signals; signal++)
        {
            single.ApplyAdjoint(y.Slice(signal * single.Rows, single.Rows), x.Slice(signal * single.Columns, single.Columns), scratch);
        }
    }
}
