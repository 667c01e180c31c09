using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Engine;

/// <summary>
/// What is left of A when an unknown constant is added to every measurement: M − 1 orthonormal contrasts of its rows. They
/// come from the reflection that turns the constant vector into the last axis, so white noise stays white, orthonormal rows
/// stay orthonormal, and no row depends on the others as it would if the mean were only subtracted. The real and the
/// imaginary parts of complex measurements are centred each by themselves.
/// </summary>
internal sealed class CentredOperator<T>(SensingOperator<T> inner)
    : SensingOperator<T>(inner.Rows - inner.Layout.MeasurementParts, inner.Columns)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A column that centring shrinks to this many roundings of its length was constant.</summary>
    private const double ConstantRoundings = 64;

    private readonly int _parts = inner.Layout.MeasurementParts;

    public override int ScratchLength { get; } = Sizes.Of(inner, (long)inner.ScratchLength + inner.Rows);

    public override bool HasOrthonormalRows => inner.HasOrthonormalRows;

    internal override CoefficientLayout Layout => inner.Layout;

    /// <summary>Replaces all measurements but the last with the contrasts of all, and returns them. A constant gives exact zeros.</summary>
    [MethodImpl(Jit.Hot)]
    public static Span<T> Contrast(Span<T> y, int parts)
    {
        Span<T> contrasts = y[..^parts];
        double count = y.Length / parts;
        for (int part = 0; part < parts; part++)
        {
            Add(-y[contrasts.Length + part], contrasts, part, parts);
            Add(Real<T>.From(-Sum(contrasts, part, parts) / (count + Math.Sqrt(count))), contrasts, part, parts);
        }

        return contrasts;
    }

    /// <summary>The sum of one part, in double, because a large offset cancels.</summary>
    [MethodImpl(Jit.Hot)]
    public static double Sum(ReadOnlySpan<T> values, int part, int parts)
    {
        double sum = 0;
        for (int i = part; i < values.Length; i += parts)
        {
            sum += Real<T>.ToDouble(values[i]);
        }

        return sum;
    }

    /// <summary>For each part of the measurements, the mean of each column of the operator before centring.</summary>
    public T[][] ColumnMeans() => [.. Enumerable.Range(0, _parts).Select(part =>
    {
        T[] means = new T[Columns], weights = new T[inner.Rows];
        Add(Real<T>.From((double)_parts / inner.Rows), weights, part, _parts);
        inner.ApplyAdjoint(weights, means);
        return means;
    })];

    internal override Matrix<T> ToMatrix()
    {
        Matrix<T> columns = inner.ToMatrix().Transpose();
        for (int column = 0; column < Columns; column++)
        {
            double length = Scaling<T>.Norm(columns[column]);
            if (Scaling<T>.Norm(Contrast(columns[column], _parts)) <= ConstantRoundings * Real<T>.Epsilon * length)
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
            double energy = (norm * norm) - (inner.Rows / _parts * means.Sum(part => Real<T>.ToDouble(part[column] * part[column])));
            return energy > ConstantRoundings * Real<T>.Epsilon * norm * norm ? Math.Sqrt(energy) : 0;
        }).ToArray();
    }

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        Span<T> all = scratch[inner.ScratchLength..];
        inner.Apply(x, all, scratch[..inner.ScratchLength]);
        Contrast(all, _parts).CopyTo(y);
    }

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        Span<T> all = scratch[inner.ScratchLength..];
        double count = all.Length / _parts, root = Math.Sqrt(count);
        y.CopyTo(all);
        for (int part = 0; part < _parts; part++)
        {
            double sum = Sum(y, part, _parts);
            Add(Real<T>.From(-sum / (count + root)), all[..Rows], part, _parts);
            all[Rows + part] = Real<T>.From(-sum / root);
        }

        inner.ApplyAdjoint(all, x, scratch[..inner.ScratchLength]);
    }

    [MethodImpl(Jit.Hot)]
    private static void Add(T constant, Span<T> values, int part, int parts)
    {
        for (int i = part; i < values.Length; i += parts)
        {
            values[i] += constant;
        }
    }
}
