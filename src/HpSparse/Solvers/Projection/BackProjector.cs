using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Projection;

/// <summary>
/// Stands in for a projection where nothing was factorised: gap += y − As, then s += Aᵀ·gap, on unit columns and in one read of A.
/// The caller decides what is left of the previous gap.
/// </summary>
/// <param name="a">A.</param>
/// <param name="scales">What makes its columns unit long.</param>
internal sealed class BackProjector<T>(Matrix<T> a, T[] scales) : Projector<T>(a.Columns)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int BandRows = 4;

    private readonly Matrix<T> _a = a.Padded;

    public override int Rank => _a.Rows;

    public override ProjectionState<T> CreateState(bool alone) => new(Rank, Columns) { Corrections = new Matrix<T>(1, Columns).Padded };

    public override int Load(ReadOnlySpan<T> y, ProjectionState<T> state)
    {
        state.Count = 0;
        Retarget(y, state);
        return 0;
    }

    public override void Retarget(ReadOnlySpan<T> y, ProjectionState<T> state) => y.CopyTo(state.Target.Span);

    [MethodImpl(Jit.Hot)]
    public override void Project(Span<T> s, ProjectionState<T> state, in Limits limits)
    {
        Span<T> negated = state.Scratch.Padded, gap = state.Gap.Span, correction = state.Corrections[0];
        Vectors<T>.Multiply(scales, s, negated);
        Vectors<T>.Scale(-T.One, negated);
        Vectors<T>.Axpy(T.One, state.Target.Span, gap);
        correction.Clear();

        // Every second pass goes backward, and so starts with the rows that are still in the cache.
        bool backward = state.Count++ % 2 == 1;
        for (int i = 0, bands = (Rank + BandRows - 1) / BandRows; i < bands; i++)
        {
            int first = BandRows * (backward ? bands - 1 - i : i);
            Matrix<T> band = _a.RowRange(first, Math.Min(BandRows, Rank - first));
            RowProducts<T>.AddProduct(band, negated, gap[first..]);
            RowProducts<T>.AddTransposed(band, T.One, gap[first..], correction);
        }

        Vectors<T>.Multiply(scales, correction, correction);
        Vectors<T>.Axpy(T.One, correction, s);
    }

    public override void Measure(ReadOnlySpan<T> s, Span<T> y, ProjectionState<T> state)
    {
        Vectors<T>.Multiply(scales, s, state.Scratch.Span);
        RowProducts<T>.Multiply(_a, state.Scratch.Padded, y);
    }
}
