using HpSparse.Kernels;
using HpSparse.Solvers.Projection;

namespace HpSparse.Solvers.Vamp;

/// <summary>
/// The step of plain approximate message passing (Donoho, Maleki and Montanari): r = s + Aᵀz, where z is the residual plus an echo
/// of the previous z. It needs no factorisation, but holds only for entries that look independent.
/// </summary>
/// <param name="columns">N.</param>
/// <param name="state">That of a <see cref="BackProjector{T}"/>, whose gap is z.</param>
internal sealed class MatchedFilterStep<T>(int columns, ProjectionState<T> state) : LinearStep<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override double Start(double? noise)
    {
        Share = (double)state.Gap.Length / columns;
        state.Gap.Span.Clear();
        return Vectors<T>.Energy(state.Target.Span) / columns;
    }

    public override double MeasureError() => Vectors<T>.Energy(state.Gap.Span) / state.Gap.Length;

    public override Mix Correct(double slope, double error, double damping)
    {
        Vectors<T>.Scale(Real<T>.From(slope / Share), state.Gap.Span);
        return Mix.OnlyS;
    }
}
