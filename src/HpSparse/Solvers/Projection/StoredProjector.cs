using HpSparse.Kernels;
using HpSparse.LinearAlgebra;

namespace HpSparse.Solvers.Projection;

/// <summary>A projector that holds the factors of A = L·Q. What depends on L alone is here.</summary>
internal abstract class StoredProjector<T>(Whitening<T> whitening, int columns, int clearRank) : Projector<T>(columns)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public sealed override int ClearRank => clearRank;

    protected int ScratchLength => whitening.ScratchLength;

    public sealed override int Load(ReadOnlySpan<T> y, ProjectionState<T> state)
    {
        (state.IsAnticipated, state.Count) = (false, 0);
        return whitening.Whiten(y, state.Target.Span, state.Scratch.Span);
    }

    public sealed override void Retarget(ReadOnlySpan<T> y, ProjectionState<T> state) =>
        Scaling<T>.Shift(state.Target.Span, whitening.Whiten(y, state.Target.Span, state.Scratch.Span), state.Target.Span);

    public sealed override bool TryNudge(ReadOnlySpan<T> change, ProjectionState<T> state) =>
        whitening.TryAddRoughly(change, state.Target.Span, state.Scratch.Span);

    public sealed override void Measure(ReadOnlySpan<T> s, Span<T> y, ProjectionState<T> state)
    {
        Multiply(s, state);
        whitening.Colour(state.Gap.Span, y, state.Scratch.Span);
    }

    [MethodImpl(Jit.Hot)]
    public sealed override double Residual(
        ReadOnlySpan<T> s, ReadOnlySpan<T> rests, ReadOnlySpan<T> y, Span<T> residual, ProjectionState<T> state)
    {
        Span<T> gap = state.Gap.Span;
        Multiply(s, state);
        Vectors<T>.Axpby(T.One, state.Target.Span, -T.One, gap);
        Vectors<T>.Multiply(gap, rests, gap);
        if (Rank == y.Length)
        {
            whitening.ColourRoughly(gap, residual, state.Scratch.Span);
        }
        else
        {
            // Part of y is beyond the reach of L, and is left whole.
            Vectors<T>.Axpby(T.One, state.Target.Span, -T.One, gap);
            whitening.Colour(gap, residual, state.Scratch.Span);
            Vectors<T>.Axpby(T.One, y, -T.One, residual);
        }

        return Vectors<T>.Sum(rests) + (y.Length - Rank);
    }

    /// <summary>Writes Qs in the place of the gap.</summary>
    protected abstract void Multiply(ReadOnlySpan<T> s, ProjectionState<T> state);
}
