using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>Atoms that a matrix-free operator makes on demand, one product each. Their lengths may be only near 1.</summary>
internal sealed class OperatorAtoms<T> : Atoms<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SensingOperator<T> _a;
    private readonly ScaledOperator<T> _unit;

    public OperatorAtoms(SensingOperator<T> a)
        : base(a.Rows, Reciprocals(Probes<T>.ColumnNorms(a)))
    {
        _a = a;
        _unit = new ScaledOperator<T>(a, null, Scales);
    }

    public override int ScratchLength => _unit.ScratchLength + Columns + Rows;

    public override void CopyAtom(int column, Span<T> atom, Span<T> scratch)
    {
        atom.Clear();
        Subtract([column], [-T.One], atom, scratch);
    }

    public override void Correlate(ReadOnlySpan<T> vector, Span<T> correlations, Span<T> scratch) =>
        _unit.ApplyAdjoint(vector[..Rows], correlations[..Columns], scratch);

    public override void Measure(ReadOnlySpan<T> s, Span<T> y, Span<T> scratch) => _a.Apply(s, y[..Rows], scratch);

    public override void Subtract(ReadOnlySpan<int> columns, ReadOnlySpan<T> weights, Span<T> vector, Span<T> scratch)
    {
        Span<T> x = scratch.Slice(_unit.ScratchLength, Columns), y = scratch.Slice(_unit.ScratchLength + Columns, Rows);
        x.Clear();
        for (int i = 0; i < columns.Length; i++)
        {
            x[columns[i]] = weights[i];
        }

        _unit.Apply(x, y, scratch[.._unit.ScratchLength]);
        Vectors<T>.Axpy(-T.One, y, vector);
    }
}
