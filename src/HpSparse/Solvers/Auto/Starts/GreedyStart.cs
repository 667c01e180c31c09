using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Omp;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Vamp;

namespace HpSparse.Solvers.Auto.Starts;

/// <summary>The first K columns of orthogonal matching pursuit, so that a search for the best K never ends behind it.</summary>
internal sealed class GreedyStart<T>(DirectRefitter<T> refitter, int sparsity) : IStart<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Matcher<T> _matcher = new(refitter.Set, gram: default, refitter.Design.IsComplex ? 2 : 1);

    public bool TryFind(ProjectingRecovery<T> problem, Vamp<T> loop, Span<T> support)
    {
        if (!refitter.Design.HoldsColumns && problem.IsDamaged)
        {
            return false;
        }

        refitter.Load(problem.Measurements);
        _matcher.Start();
        while (refitter.Set.Count < sparsity && problem.Limits.Reached is null && _matcher.Best() is >= 0 and int column)
        {
            _matcher.Take(column);
        }

        refitter.Set.Scatter(support);
        return true;
    }
}
