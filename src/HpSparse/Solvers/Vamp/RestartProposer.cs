using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Selection;

namespace HpSparse.Solvers.Vamp;

/// <summary>
/// The loop again from the start, granting no noise and at a lower temperature. Near the recovery limit that finds more exact fits.
/// </summary>
internal sealed class RestartProposer<T>(ProjectingRecovery<T> problem, Vamp<T> loop, Schedule schedule) : IProposer<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A run that will end exact seldom goes this many steps without its uncertainty falling by a tenth.</summary>
    private const int Patience = 35;

    public Doubt Answers => Doubt.NearLimit;

    public void Propose(Referee<T> referee)
    {
        Span<T> s = referee.Proposal;
        var progress = new Progress();
        loop.Start([], [], schedule);
        do
        {
            problem.Projector.Project(loop.BeforeProjection(), problem.State, problem.Limits);
            loop.AfterProjection(s);
            if (loop.RelativeUncertainty < Vamp<T>.Clean)
            {
                loop.CopySignificant(s, s);
                referee.ConsiderExact();
                return;
            }
        }
        while (progress.StepsSinceGain(loop.RelativeUncertainty) < Patience && !loop.HasDiverged && !referee.IsClosed);
    }
}
