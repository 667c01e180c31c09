using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Omp;

/// <summary>
/// Takes Aᵀy of many problems in one matrix product, which is OMP's only
/// pass over A when it has a Gram matrix, then pursues each in turn.
/// </summary>
internal sealed class OmpBatch<T>(DenseAtoms<T> atoms, Func<OmpRecovery<T>> createSlot) : Workspace<T>(createSlot, SlotsFor(atoms.Columns))
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly T[] _column = new T[atoms.Columns];
    private Matrix<T> _measurements = new Matrix<T>(1, atoms.Rows).Padded;
    private Matrix<T> _correlations = new(atoms.Columns, 1);

    public override void Advance(int running, Action<IterationInfo<T>>? observer)
    {
        for (int i = 0; i < running; i++)
        {
            Slots[i].Measurements.Span.CopyTo(_measurements[i]);
        }

        _correlations.Clear();
        Product<T>.Add(T.One, atoms.Transposed, Factor<T>.Transposed(_measurements.RowRange(0, running)),
            _correlations.Block(0, atoms.Columns, 0, running));
        for (int i = 0; i < running; i++)
        {
            _correlations.CopyColumn(i, _column);
            ((OmpRecovery<T>)Slots[i]).Pursue(_column, observer);
        }
    }

    protected override void Resize(int slots)
    {
        _measurements = new Matrix<T>(slots, atoms.Rows).Padded;
        _correlations = new Matrix<T>(atoms.Columns, slots);
    }
}
