using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Threading;

namespace HpSparse.Solvers.Projection;

/// <summary>For an operator that is its own Q: one forward and one adjoint product, and no set-up.</summary>
internal sealed class OrthonormalProjector<T>(SensingOperator<T> a, WorkerPool? workers) : Projector<T>(a.Columns)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int Rank => a.Rows;

    public override ProjectionState<T> CreateState(bool alone) =>
        new(a.Rows, Sizes.Of(a, (long)a.ScratchLength + a.Rows)) { Corrections = new(1, Columns) };

    public override int Load(ReadOnlySpan<T> y, ProjectionState<T> state)
    {
        y.CopyTo(state.Target.Span);
        return 0;
    }

    public override void Project(Span<T> s, ProjectionState<T> state, in Limits limits)
    {
        Span<T> gap = state.Gap.Span, weighted = state.Scratch.Span[a.ScratchLength..], correction = state.Corrections[0];
        Measure(s, gap, state);
        Vectors<T>.Axpby(T.One, state.Target.Span, -T.One, gap);
        Vectors<T>.Multiply(gap, state.Gain.Span, weighted);
        a.ApplyAdjoint(weighted, correction, state.Scratch.Span[..a.ScratchLength]);
        LongVectors<T>.Add(correction, s, Loop.WorkersFor(Columns, workers));
    }

    public override void Measure(ReadOnlySpan<T> s, Span<T> y, ProjectionState<T> state) => a.Apply(s[..Columns], y, state.Scratch.Span);
}
