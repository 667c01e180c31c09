using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Threading;

namespace HpSparse.Solvers.Projection;

/// <summary>For an operator that is its own Q: one forward and one adjoint product, and no set-up.</summary>
internal sealed class OrthonormalProjector<T>(SensingOperator<T> a, WorkerPool? workers) : Projector<T>(a.Columns)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly WorkerPool? _workers = Loop.WorkersFor(a.Columns, workers);

    public override int Rank => a.Rows;

    public override ProjectionState<T> CreateState(bool alone) =>
        new(a.Rows, Sizes.Of(a, (long)a.ScratchLength + a.Rows)) { Corrections = new(1, Columns) };

    public override int Load(ReadOnlySpan<T> y, ProjectionState<T> state)
    {
        Retarget(y, state);
        return 0;
    }

    public override void Retarget(ReadOnlySpan<T> y, ProjectionState<T> state) => y.CopyTo(state.Target.Span);

    public override void Project(Span<T> s, ProjectionState<T> state, in Limits limits)
    {
        Span<T> gap = state.Gap.Span, weighted = state.Scratch.Span[a.ScratchLength..], correction = state.Corrections[0];
        Measure(s, gap, state);
        var spans = new Operands<T> { In = state.Target.Span, In2 = state.Gain.Span, Out = gap, Out2 = weighted };
        Loop.Run(_workers, Rank, T.One, spans, static (one, x, share) =>
        {
            Vectors<T>.Axpby(one, x.In[share.Items], -one, x.Out[share.Items]);
            Vectors<T>.Multiply(x.Out[share.Items], x.In2[share.Items], x.Out2[share.Items]);
        });
        a.ApplyAdjoint(weighted, correction, state.Scratch.Span[..a.ScratchLength]);
        LongVectors<T>.Add(correction, s, _workers);
    }

    public override void Measure(ReadOnlySpan<T> s, Span<T> y, ProjectionState<T> state) => a.Apply(s[..Columns], y, state.Scratch.Span);
}
