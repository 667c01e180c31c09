namespace HpSparse.Benchmarks.Gate;

/// <summary>Counts the products of another operator, forward and adjoint.</summary>
internal sealed class CountedOperator(SensingOperator<double> inner) : SensingOperator<double>(inner.Rows, inner.Columns)
{
    public int Products { get; private set; }

    public override int ScratchLength => inner.ScratchLength;

    public override bool HasOrthonormalRows => inner.HasOrthonormalRows;

    protected override void ApplyCore(ReadOnlySpan<double> x, Span<double> y, Span<double> scratch)
    {
        Products++;
        inner.Apply(x, y, scratch);
    }

    protected override void ApplyAdjointCore(ReadOnlySpan<double> y, Span<double> x, Span<double> scratch)
    {
        Products++;
        inner.ApplyAdjoint(y, x, scratch);
    }
}
