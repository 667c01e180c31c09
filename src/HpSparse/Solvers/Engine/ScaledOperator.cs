using HpSparse.Kernels;

namespace HpSparse.Solvers.Engine;

/// <summary>diag(rowScales)·A·diag(columnScales), where null stands for ones.</summary>
internal sealed class ScaledOperator<T>(SensingOperator<T> inner, double[]? rowScales, double[]? columnScales) : SensingOperator<T>(inner.Rows, inner.Columns)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly T[]? _rowScales = rowScales is null ? null : Array.ConvertAll(rowScales, Real<T>.From);
    private readonly T[]? _columnScales = columnScales is null ? null : Array.ConvertAll(columnScales, Real<T>.From);

    public override int ScratchLength => inner.ScratchLength + Math.Max(Rows, Columns);

    internal override int[] BandEnds => inner.BandEnds;

    internal override double[]? ColumnNorms() =>
        _rowScales is null && _columnScales is not null ? inner.ColumnNorms()?.Zip(_columnScales, (norm, scale) => norm * Real<T>.ToDouble(scale)).ToArray() : null;

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        inner.Apply(Scaled(x, _columnScales, scratch[inner.ScratchLength..]), y, scratch[..inner.ScratchLength]);
        Scaled(y, _rowScales, y);
    }

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        inner.ApplyAdjoint(Scaled(y, _rowScales, scratch[inner.ScratchLength..]), x, scratch[..inner.ScratchLength]);
        Scaled(x, _columnScales, x);
    }

    private static ReadOnlySpan<T> Scaled(ReadOnlySpan<T> values, T[]? scales, Span<T> destination)
    {
        if (scales is null)
        {
            return values;
        }

        Vectors<T>.Multiply(values, scales, destination);
        return destination[..values.Length];
    }
}
