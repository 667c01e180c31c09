using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Projection;

/// <summary>Projects many problems at once with two matrix products, which are bound by arithmetic and not by reading Q.</summary>
internal sealed class DenseBatch<T>(Matrix<T> q, Func<ProjectingRecovery<T>> createSlot) : Workspace<T>(createSlot, SlotsFor(q.Columns))
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private Matrix<T> _points = new(1, q.Columns);
    private Matrix<T> _gaps = new(q.Rows, 1);

    [MethodImpl(Jit.Hot)]
    public override void Advance(int running, Action<IterationInfo<T>>? observer)
    {
        Matrix<T> points = _points.RowRange(0, running);
        Matrix<T> gaps = _gaps.Block(0, q.Rows, 0, running);
        for (int i = 0; i < running; i++)
        {
            Slot(i).BeforeProjection().CopyTo(points[i]);
        }

        _gaps.Clear();
        Product<T>.Add(T.One, q, Factor<T>.Transposed(points), gaps);
        for (int i = 0; i < running; i++)
        {
            Weigh(Slot(i).State, gaps, i);
        }

        Product<T>.Add(T.One, Factor<T>.Transposed(gaps), q, points);
        for (int i = 0; i < running; i++)
        {
            ProjectingRecovery<T> slot = Slot(i);
            points[i].CopyTo(slot.Point);
            slot.Record(slot.AfterProjection(), observer);
        }
    }

    protected override void Resize(int slots)
    {
        _points = new Matrix<T>(slots, q.Columns);
        _gaps = new Matrix<T>(q.Rows, slots);
    }

    /// <summary>Turns a column of Qs into gain ⊙ (b − Qs).</summary>
    [MethodImpl(Jit.Hot)]
    private static void Weigh(ProjectionState<T> state, Matrix<T> gaps, int column)
    {
        Span<T> target = state.Target.Span, gain = state.Gain.Span, gap = state.Gap.Span;
        for (int row = 0; row < gap.Length; row++)
        {
            ref T entry = ref gaps[row, column];
            gap[row] = target[row] - entry;
            entry = gain[row] * gap[row];
        }
    }

    [MethodImpl(Jit.Inline)]
    private ProjectingRecovery<T> Slot(int index) => (ProjectingRecovery<T>)Slots[index];
}
