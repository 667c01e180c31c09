using HpSparse.Bases;
using HpSparse.Kernels;

namespace HpSparse.Solvers.Engine;

/// <summary>diag(rowScales)·A·diag(columnScales), where null stands for ones.</summary>
internal sealed class ScaledOperator<T>(SensingOperator<T> inner, T[]? rowScales, T[]? columnScales)
    : SensingOperator<T>(inner.Rows, inner.Columns)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength { get; } = Sizes.Of(inner, (long)inner.ScratchLength + Math.Max(inner.Rows, inner.Columns));

    internal override CoefficientLayout Layout => inner.Layout;

    internal override double[]? ColumnNorms() => rowScales is null && columnScales is not null
        ? inner.ColumnNorms()?.Zip(columnScales, (norm, scale) => norm * Real<T>.ToDouble(scale)).ToArray()
        : null;

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        inner.Apply(Scaled(x, columnScales, scratch[inner.ScratchLength..]), y, scratch[..inner.ScratchLength]);
        Scaled(y, rowScales, y);
    }

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        inner.ApplyAdjoint(Scaled(y, rowScales, scratch[inner.ScratchLength..]), x, scratch[..inner.ScratchLength]);
        Scaled(x, columnScales, x);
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
