using System.Numerics.Tensors;
using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Engine;

/// <summary>
/// What is left of A when an unknown constant is added to every measurement: M − 1 orthonormal contrasts of its rows. They
/// come from the reflection that turns the constant vector into the last axis, so white noise stays white, orthonormal rows
/// stay orthonormal, and no row depends on the others as it would if the mean were only subtracted.
/// </summary>
internal sealed class CentredOperator<T>(SensingOperator<T> inner) : SensingOperator<T>(inner.Rows - 1, inner.Columns)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A column that centring shrinks to this many roundings of its length was constant.</summary>
    private const double ConstantRoundings = 64;

    public override int ScratchLength { get; } = Sizes.Of(inner, (long)inner.ScratchLength + inner.Rows);

    public override bool HasOrthonormalRows => inner.HasOrthonormalRows;

    internal override CoefficientLayout Layout => inner.Layout;

    /// <summary>Replaces the first M − 1 entries with the contrasts of all M, and returns them. A constant gives exact zeros.</summary>
    [MethodImpl(Jit.Hot)]
    public static Span<T> Contrast(Span<T> y)
    {
        Span<T> contrasts = y[..^1];
        Add(-y[^1], contrasts);
        Add(Real<T>.From(-Sum(contrasts) / (y.Length + Math.Sqrt(y.Length))), contrasts);
        return contrasts;
    }

    /// <summary>Summed in double, because a large offset cancels.</summary>
    [MethodImpl(Jit.Hot)]
    public static double Sum(ReadOnlySpan<T> values)
    {
        double sum = 0;
        foreach (T value in values)
        {
            sum += Real<T>.ToDouble(value);
        }

        return sum;
    }

    /// <summary>The mean of each column of the operator before centring.</summary>
    public T[] ColumnMeans()
    {
        var means = new T[Columns];
        inner.ApplyAdjoint([.. Enumerable.Repeat(Real<T>.From(1.0 / inner.Rows), inner.Rows)], means);
        return means;
    }

    internal override Matrix<T> ToMatrix()
    {
        Matrix<T> columns = inner.ToMatrix().Transpose();
        for (int column = 0; column < Columns; column++)
        {
            double length = Scaling<T>.Norm(columns[column]);
            if (Scaling<T>.Norm(Contrast(columns[column])) <= ConstantRoundings * Real<T>.Epsilon * length)
            {
                columns[column].Clear();
            }
        }

        return columns.Block(0, Columns, 0, Rows).Transpose();
    }

    internal override double[]? ColumnNorms() => inner.ColumnNorms()?.Zip(ColumnMeans(), (norm, mean) =>
    {
        double energy = (norm * norm) - (inner.Rows * Real<T>.ToDouble(mean * mean));
        return energy > ConstantRoundings * Real<T>.Epsilon * norm * norm ? Math.Sqrt(energy) : 0;
    }).ToArray();

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        Span<T> all = scratch[inner.ScratchLength..];
        inner.Apply(x, all, scratch[..inner.ScratchLength]);
        Contrast(all).CopyTo(y);
    }

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        Span<T> all = scratch[inner.ScratchLength..];
        double sum = Sum(y), root = Math.Sqrt(all.Length);
        y.CopyTo(all);
        Add(Real<T>.From(-sum / (all.Length + root)), all[..^1]);
        all[^1] = Real<T>.From(-sum / root);
        inner.ApplyAdjoint(all, x, scratch[..inner.ScratchLength]);
    }

    private static void Add(T constant, Span<T> values) => TensorPrimitives.Add(values, constant, values);
}
