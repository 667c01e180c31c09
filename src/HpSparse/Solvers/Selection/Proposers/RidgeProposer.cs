using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Projection;

namespace HpSparse.Solvers.Selection.Proposers;

/// <summary>
/// The answers that are not sparse: a Gaussian signal, or the best sparse fit with a Gaussian remainder. Unlike noise, such a
/// signal is weak in y where A is weak. The answer is least squares, unless that would magnify noise which is plain to see.
/// </summary>
/// <param name="problem">Lends its point and its projection.</param>
/// <param name="spectrum">The singular values of A with unit columns.</param>
/// <param name="aroundBest">Whether to build on the best sparse fit, or on zero.</param>
internal sealed class RidgeProposer<T>(ProjectingRecovery<T> problem, Spectrum<T> spectrum, bool aroundBest) : IProposer<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly GaussianEvidence<T> _evidence = new(spectrum);

    public Doubt Answers => Doubt.Sparsity;

    private ProjectionState<T> State => problem.State;

    private int Spare => problem.Measurements.Length - spectrum.Rank;

    public void Propose(Referee<T> referee)
    {
        Ruling centre = aroundBest ? referee.Ruling : new(new(SolveStatus.Converged, 0), referee.Cost.OfNothing, Strength.Marginal);
        if (centre.Strength is Strength.None or Strength.ExactFit || centre.Ending.Freedom is not null)
        {
            return;
        }

        ReadOnlySpan<T> origin = aroundBest ? referee.Best : default;
        int fitted = centre.Ending.Support.GetValueOrDefault();
        double misfit = aroundBest ? problem.MisfitOf(origin) : 1;
        Regress(origin, ratio: 0, referee.Proposal);
        double outside = Spare > 0 ? Math.Min(misfit, problem.MisfitOf(problem.Point)) : 0;
        if (referee.IsClosed || (!aroundBest && spectrum.IsComplete && IsSparse(referee)))
        {
            return;
        }

        Project(origin, ratio: 0);
        Ridge ridge = _evidence.Fit(State.Gap.Span, misfit, outside, fitted, referee.Cost);
        if (!aroundBest && ridge.NoiseEvidence > DescriptionLength.Convincing)
        {
            referee.Dismiss(Doubt.Noise | Doubt.NearLimit);
        }

        SolveStatus status = Regress(origin, ridge.Ratio, referee.Proposal);

        // Where no measurement is spare, a few could pass for a sparse fit by chance; least squares has the benefit of that doubt.
        double handicap = aroundBest ? DescriptionLength.Decisive : -DescriptionLength.Decisive / (1 + Spare);
        bool isDetermined = ridge.Ratio == 0 && problem.Measurements.Length >= spectrum.Columns;
        double energy = spectrum.UnitEnergy(referee.Proposal, referee.Refitter.Spare);
        double? error = ridge.Uncertainty is { } uncertainty ? Verdict.RelativeError(uncertainty, energy) : null;
        double freedom = Math.Min(spectrum.Rank, ridge.Freedom + fitted);
        var ending = new Ending(status, (int)Math.Round(freedom), freedom, error);
        referee.Consider(new Ruling(ending, centre.Cost - ridge.Saving + handicap, isDetermined ? Strength.Clear : Strength.Marginal));
    }

    /// <summary>With independent columns and no noise, least squares shows the support.</summary>
    private static bool IsSparse(Referee<T> referee)
    {
        Span<T> weights = referee.Proposal;
        Atoms<T> atoms = referee.Refitter.Design.Plain;
        atoms.ToWeights(weights, weights);
        int support = Vectors<T>.Flush(weights, Real<T>.From(Math.Sqrt(Real<T>.Epsilon)) * Vectors<T>.MaxAbs(weights));
        atoms.ToSignal(weights, weights);
        return support <= Exactness.MaxSupportAt(referee.Refitter.Design.Rank) && referee.ConsiderExact();
    }

    /// <summary>Leaves the regression in s, and padded in the problem's point.</summary>
    private SolveStatus Regress(ReadOnlySpan<T> origin, double ratio, Span<T> s)
    {
        Project(origin, ratio);
        bool settled = ratio > 0 || problem.Projector.Settle(problem.Point, State, problem.Limits);
        spectrum.ToGivenColumns(problem.Point[..s.Length]);
        problem.Point[..s.Length].CopyTo(s);
        return settled ? SolveStatus.Converged : SolveStatus.IterationLimit;
    }

    private void Project(ReadOnlySpan<T> origin, double ratio)
    {
        problem.Point.Clear();
        origin.CopyTo(problem.Point);
        spectrum.ToUnitColumns(problem.Point[..spectrum.Columns]);
        State.Gain.Span.Fill(T.One);
        LmmseKernel<T>.Weigh(spectrum.Power, State.Gap.Span, ratio, State.Gain.Span);
        problem.Projector.Restart(State);
        problem.Projector.Project(problem.Point, State, problem.Limits);
    }
}
