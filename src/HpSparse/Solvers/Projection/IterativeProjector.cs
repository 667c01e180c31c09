using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Projection;

/// <summary>
/// For any other operator: the correction A⁺(y − As) by conjugate gradients, started from the previous one. It need not be
/// precise, because the next projection sees what this one left. Q is never formed, so all gains must be equal, and
/// only the gap's length is meaningful.
/// </summary>
internal sealed class IterativeProjector<T> : Projector<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SensingOperator<T> _a;
    private readonly SensingOperator<T> _balanced;
    private readonly T[] _rowScales;

    public IterativeProjector(SensingOperator<T> a)
        : base(a.Columns)
    {
        // Rows of equal length speed the gradients up, but would change which answer is the least-squares one.
        // Either way they come out about unit long, so that ‖b‖ is close to ‖A⁺y‖ as it is for the other projectors.
        double[] norms = Probes<T>.RowNorms(a);
        _rowScales = Atoms<T>.Reciprocals(a.Rows < a.Columns ? norms : [.. Enumerable.Repeat(norms.Max(), a.Rows)], 0);
        _a = a;
        _balanced = new ScaledOperator<T>(a, _rowScales, null);
        Rank = EstimateRank();
        UnitPower = Vectors<double>.Energy(norms) / Math.Max(1, Rank);
    }

    public override int Rank { get; }

    public override double UnitPower { get; }

    public override ProjectionState<T> CreateState(bool alone) => new(_a.Rows, 0)
    {
        Corrections = new(1, Columns),
        Gradients = new ConjugateGradients<T>(_balanced),
    };

    public override int Load(ReadOnlySpan<T> y, ProjectionState<T> state)
    {
        state.Corrections.Clear();
        state.Gradients!.Weights = default;
        Retarget(y, state);
        return Scaling<T>.Normalize(state.Target.Span, state.Target.Span);
    }

    public override void Retarget(ReadOnlySpan<T> y, ProjectionState<T> state) => Vectors<T>.Multiply(y, _rowScales, state.Target.Span);

    /// <summary>An old correction can be large along weak directions, where rough gradients would never take it back.</summary>
    public override void Restart(ProjectionState<T> state) => state.Corrections.Clear();

    public override void Project(Span<T> s, ProjectionState<T> state, in Limits limits)
    {
        Span<T> gap = state.Gap.Span, correction = state.Corrections[0];
        Correct(s, state, Accuracy.Rough, limits);
        Vectors<T>.Axpy(state.Gain.Span[0], correction, s);
        gap.Clear();
        gap[..Rank].Fill(Real<T>.From(Math.Sqrt(Vectors<T>.Energy(correction) / Math.Max(1, Rank))));
    }

    public override bool Settle(Span<T> s, ProjectionState<T> state, in Limits limits)
    {
        bool settled = Correct(s, state, Accuracy.Fine, limits);
        Vectors<T>.Axpy(T.One, state.Corrections[0], s);
        return settled;
    }

    public override void Measure(ReadOnlySpan<T> s, Span<T> y, ProjectionState<T> state) =>
        _a.Apply(s[..Columns], y, state.Gradients!.Scratch);

    private bool Correct(ReadOnlySpan<T> s, ProjectionState<T> state, Accuracy accuracy, in Limits limits)
    {
        Span<T> gap = state.Gap.Span;
        ConjugateGradients<T> gradients = state.Gradients!;
        _balanced.Apply(s[..Columns], gap, gradients.Scratch);
        Vectors<T>.Axpby(T.One, state.Target.Span, -T.One, gap);
        gradients.Weights.Apply(gap);
        return gradients.Solve(gap, state.Corrections[0], default, accuracy.Goal<T>(gap, state.Target.Span), accuracy.Steps, limits);
    }

    /// <summary>The trace of A⁺A, from random signs. It errs low, so that no fit is called exact on a rank that is not there.</summary>
    private int EstimateRank()
    {
        const int Rounds = 2;
        ProjectionState<T> state = CreateState(alone: true);
        double trace = 0;
        for (int round = 0; round < Rounds; round++)
        {
            _balanced.Apply(Probes<T>.Signs(Columns, round), state.Target.Span, state.Gradients!.Scratch);
            state.Corrections.Clear();
            Correct(new T[Columns], state, new(Accuracy.Rough.Tolerance / 10, 4 * Accuracy.Rough.Steps), default);
            trace += Vectors<T>.Energy(state.Corrections[0]) / Rounds;
        }

        int most = Math.Min(_a.Rows, Columns);
        double spread = 3 * Math.Sqrt(2 * trace * Math.Max(0, 1 - (trace / Columns)) / Rounds);
        return trace + spread >= 0.99 * most ? most : (int)trace;
    }
}
