using HpSparse.Kernels;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Projection;

namespace HpSparse.Solvers.Selection.Proposers;

/// <summary>
/// Orthogonal least squares on Qs = b, where columns resemble one another least, from the loop's largest entries and from
/// nothing. Whitening magnifies noise, so only an exact fit is of use.
/// </summary>
internal sealed class WhitenedGreedyProposer<T>(LocalSearch<T> search, Atoms<T> whitened, ProjectingRecovery<T> problem) : IProposer<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public Doubt Answers => Doubt.NearLimit;

    private ActiveSet<T> Set => search.Path.Set;

    public void Propose(Referee<T> referee)
    {
        Set.Load(whitened, problem.State.Target.Span);
        if (!TryFrom(referee.Refitter.Rank(problem.Estimate.Span, search.Plan.Rank / 2), referee))
        {
            TryFrom([], referee);
        }

        search.Open(problem, referee.Cost);
    }

    private bool TryFrom(ReadOnlySpan<int> start, Referee<T> referee)
    {
        search.Path.Clear();
        for (int i = 0; i < start.Length && !referee.IsClosed; i++)
        {
            search.Path.TryAdd(start[i]);
        }

        while (Set.Misfit > Real<T>.Epsilon && !referee.IsClosed && search.Path.TryAddBest())
        {
        }

        // Whitening magnifies rounding too, so the judgement is left to the columns of A.
        Set.Scatter(referee.Proposal);
        return Set.Misfit < 0.01 * Math.Sqrt(Real<T>.Epsilon) && referee.ConsiderExact();
    }
}
