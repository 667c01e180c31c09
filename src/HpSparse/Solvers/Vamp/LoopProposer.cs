using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Selection;

namespace HpSparse.Solvers.Vamp;

/// <summary>
/// The entries of the loop's own estimate that stand out from the noise. It must be heard before any proposer that uses the loop.
/// </summary>
internal sealed class LoopProposer<T>(Recovery<T> problem, Vamp<T> loop) : IProposer<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public Doubt Answers => Doubt.NearlyExact | Doubt.Support;

    public void Propose(Referee<T> referee)
    {
        if (referee.Doubts(Doubt.NearlyExact))
        {
            ProposeExact(referee);
        }

        if (referee.Doubts(Doubt.Support) && CopyTo(referee))
        {
            referee.Consider();
        }
    }

    /// <summary>Tells whether the entries lead to an exact fit.</summary>
    public bool ProposeExact(Referee<T> referee) => CopyTo(referee) && referee.ConsiderExact();

    private bool CopyTo(Referee<T> referee) =>
        loop.CopySignificant(problem.Estimate.Span, referee.Proposal) <= Exactness.MaxSupportAt(referee.Refitter.Design.Rank);
}
