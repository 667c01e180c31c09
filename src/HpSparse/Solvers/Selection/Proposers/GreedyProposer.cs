using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Selection.Proposers;

/// <summary>Orthogonal least squares from nothing.</summary>
internal sealed class GreedyProposer<T>(LocalSearch<T> search) : IProposer<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public Doubt Answers => Doubt.Support;

    public void Propose(Referee<T> referee)
    {
        ActiveSet<T> set = search.Path.Set;
        var cut = new PathCut(search.Costs);
        search.Path.Clear();
        while (set.Misfit > referee.Cost.Floor && !referee.GivesUpOn(cut, set.Count) && search.Path.TryAddBest())
        {
            cut.Improves(set.Count, set.Misfit);
        }

        set.Truncate(2 * cut.BestCount);
        set.Scatter(referee.Proposal);
        referee.Consider();
    }
}
