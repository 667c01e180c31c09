using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Projection;

/// <summary>Projects each of several signals, which follow one another, with one projector.</summary>
/// <param name="single">The projector of one signal.</param>
/// <param name="signals">How many there are.</param>
internal sealed class RepeatedProjector<T>(Projector<T> single, int signals) : Projector<T>(single.Columns * signals)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int Rank => single.Rank * signals;

    public override int ClearRank => single.ClearRank * signals;

    public override bool ReadsSparsely => single.ReadsSparsely;

    public override double UnitPower => single.UnitPower;

    public override ProjectionState<T> CreateState(bool alone) => new(Rank, signals)
    {
        Signals = [.. Enumerable.Range(0, signals).Select(_ => single.CreateState(alone))],
        Corrections = new Matrix<T>(1, single.Columns).Padded,
    };

    public override int Load(ReadOnlySpan<T> y, ProjectionState<T> state)
    {
        // Each signal comes back in units of its own, and takes those of the largest.
        Span<T> exponents = state.Scratch.Span;
        int rows = y.Length / signals, largest = int.MinValue;
        for (int i = 0; i < signals; i++)
        {
            int exponent = single.Load(y.Slice(i * rows, rows), state.Signals[i]);
            exponents[i] = Real<T>.From(exponent);
            largest = Vectors<T>.MaxAbs(state.Signals[i].Target.Span) > T.Zero ? Math.Max(largest, exponent) : largest;
        }

        largest = largest == int.MinValue ? 0 : largest;
        for (int i = 0; i < signals; i++)
        {
            Span<T> target = state.Signals[i].Target.Span;
            Scaling<T>.Shift(target, (int)Real<T>.ToDouble(exponents[i]) - largest, target);
            target[..single.Rank].CopyTo(state.Target.Span[(i * single.Rank)..]);
        }

        return largest;
    }

    public override void Retarget(ReadOnlySpan<T> y, ProjectionState<T> state)
    {
        for (int i = 0, rows = y.Length / signals; i < signals; i++)
        {
            single.Retarget(y.Slice(i * rows, rows), state.Signals[i]);
            state.Signals[i].Target.Span[..single.Rank].CopyTo(state.Target.Span[(i * single.Rank)..]);
        }
    }

    public override double Residual(ReadOnlySpan<T> s, ReadOnlySpan<T> rests, ReadOnlySpan<T> y, Span<T> residual, ProjectionState<T> state)
    {
        double trace = 0;
        for (int i = 0, rows = y.Length / signals; i < signals; i++)
        {
            Range own = (i * rows)..((i + 1) * rows);
            trace += single.Residual(Take(s, i, state), rests[..single.Rank], y[own], residual[own], state.Signals[i]);
        }

        return trace;
    }

    public override void Restart(ProjectionState<T> state)
    {
        foreach (ProjectionState<T> signal in state.Signals)
        {
            single.Restart(signal);
        }
    }

    public override void Anticipate(Mix mix, ReadOnlySpan<T> s, ProjectionState<T> state)
    {
        for (int i = 0; i < signals; i++)
        {
            single.Anticipate(mix, s.Slice(i * single.Columns, single.Columns), state.Signals[i]);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void Project(Span<T> s, ProjectionState<T> state, in Limits limits)
    {
        for (int i = 0; i < signals; i++)
        {
            state.Gain.Span.Slice(i * single.Rank, single.Rank).CopyTo(state.Signals[i].Gain.Span);
            single.Project(Take(s, i, state), state.Signals[i], limits);
            state.Signals[i].Gap.Span[..single.Rank].CopyTo(state.Gap.Span[(i * single.Rank)..]);
            PutBack(s, i, state);
        }
    }

    public override bool Settle(Span<T> s, ProjectionState<T> state, in Limits limits)
    {
        bool settled = true;
        for (int i = 0; i < signals; i++)
        {
            settled &= single.Settle(Take(s, i, state), state.Signals[i], limits);
            PutBack(s, i, state);
        }

        return settled;
    }

    public override void Measure(ReadOnlySpan<T> s, Span<T> y, ProjectionState<T> state)
    {
        for (int i = 0, rows = y.Length / signals; i < signals; i++)
        {
            single.Measure(Take(s, i, state), y.Slice(i * rows, rows), state.Signals[i]);
        }
    }

    /// <summary>A padded copy of one signal.</summary>
    private Span<T> Take(ReadOnlySpan<T> s, int signal, ProjectionState<T> state)
    {
        state.Corrections.Clear();
        s.Slice(signal * single.Columns, single.Columns).CopyTo(state.Corrections[0]);
        return state.Corrections[0];
    }

    private void PutBack(Span<T> s, int signal, ProjectionState<T> state) =>
        state.Corrections[0][..single.Columns].CopyTo(s[(signal * single.Columns)..]);
}
