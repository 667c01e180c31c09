using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Engine;

/// <summary>What is left of A when an unknown constant is added to every measurement: the contrasts of its rows.</summary>
internal sealed class CentredOperator<T>(SensingOperator<T> inner)
    : SensingOperator<T>(inner.Rows - inner.Layout.MeasurementParts, inner.Columns)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A column that centring shrinks to this many roundings of its length was constant.</summary>
    private const double ConstantRoundings = 64;

    private readonly Centring<T> _centring = new(inner.Layout.MeasurementParts);

    public override int ScratchLength { get; } = Sizes.Of(inner, (long)inner.ScratchLength + inner.Rows);

    public override bool HasOrthonormalRows => inner.HasOrthonormalRows;

    internal override CoefficientLayout Layout => inner.Layout;

    /// <summary>For each part of the measurements, the mean of each column of the operator before centring.</summary>
    public T[][] ColumnMeans() => [.. Enumerable.Range(0, _centring.Parts).Select(part =>
    {
        T[] means = new T[Columns], weights = new T[inner.Rows];
        _centring.Add(Real<T>.From((double)_centring.Parts / inner.Rows), weights, part);
        inner.ApplyAdjoint(weights, means);
        return means;
    })];

    internal override Matrix<T> ToMatrix()
    {
        Matrix<T> columns = inner.ToMatrix().Transpose();
        for (int column = 0; column < Columns; column++)
        {
            double length = Scaling<T>.Norm(columns[column]);
            if (Scaling<T>.Norm(_centring.Contrast(columns[column])) <= ConstantRoundings * Real<T>.Epsilon * length)
            {
                columns[column].Clear();
            }
        }

        return columns.Block(0, Columns, 0, Rows).Transpose();
    }

    internal override double[]? ColumnNorms()
    {
        T[][] means = ColumnMeans();
        return inner.ColumnNorms()?.Select((norm, column) =>
        {
            double constant = inner.Rows / _centring.Parts * means.Sum(part => Real<T>.ToDouble(part[column] * part[column]));
            double energy = (norm * norm) - constant;
            return energy > ConstantRoundings * Real<T>.Epsilon * norm * norm ? Math.Sqrt(energy) : 0;
        }).ToArray();
    }

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        Span<T> all = scratch[inner.ScratchLength..];
        inner.Apply(x, all, scratch[..inner.ScratchLength]);
        _centring.Contrast(all).CopyTo(y);
    }

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        Span<T> all = scratch[inner.ScratchLength..];
        y.CopyTo(all);
        _centring.Expand(all);
        inner.ApplyAdjoint(all, x, scratch[..inner.ScratchLength]);
    }
}
