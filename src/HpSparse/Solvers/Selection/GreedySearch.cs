using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Selection;

/// <summary>The default solver's second resort: orthogonal least squares with backward steps, for what message passing cannot do.</summary>
/// <param name="refitter">Lends its memory, and receives the result as its candidate.</param>
/// <param name="whitened">The atoms of Q, which resemble one another less than those of A; null where that makes no difference.</param>
internal sealed class GreedySearch<T>(DenseRefitter<T> refitter, DenseAtoms<T>? whitened)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Sweeps = 4;

    private OrthogonalLeastSquares<T> Pursuit => refitter.Pursuit;

    private ActiveSet<T> Set => Pursuit.Set;

    /// <summary>Takes the largest entries of a hint, and grows the support for as long as an exact fit would mean something.</summary>
    /// <returns>Null unless the refitter's candidate is now an exact fit.</returns>
    public Ending? FindExact(ReadOnlySpan<T> y, ReadOnlySpan<T> b, ReadOnlySpan<T> hint, in Limits limits)
    {
        Restart(whitened ?? refitter.Plain, whitened is null ? y : b, refitter.Rank(hint, refitter.Exactness.Rank / 2), limits);
        bool growing = true;
        while (growing && Set.Count < refitter.Exactness.MaxSupport && Set.Energy > Real<T>.Epsilon * Set.TargetEnergy)
        {
            growing = limits.Reached is null && Pursuit.Grow();
        }

        // Whitening magnifies rounding, so the verdict is left to the columns of A.
        Set.Scatter(Set.Weights(), refitter.Candidate);
        return Set.Energy <= 0.01 * Math.Sqrt(Real<T>.Epsilon) * Set.TargetEnergy ? refitter.TryExact(y, limits) : null;
    }

    /// <summary>Replaces s with the better of two local optima of the criterion: from its own largest entries, and from nothing.</summary>
    /// <returns>The size of the support.</returns>
    public int FindBest(ReadOnlySpan<T> y, Span<T> s, int believed, DescriptionLength criterion, in Limits limits)
    {
        (double score, int support) = Descend(y, s, believed, criterion, limits);
        if (limits.Reached is not null)
        {
            return believed;
        }

        refitter.Candidate.CopyTo(s);
        (double freshScore, int freshSupport) = Descend(y, [], 0, criterion, limits);
        if (freshScore >= score)
        {
            return support;
        }

        refitter.Candidate.CopyTo(s);
        return freshSupport;
    }

    /// <summary>Adds, removes and exchanges single atoms while that improves the score, and leaves the fit in the refitter's candidate.</summary>
    private (double Score, int Support) Descend(ReadOnlySpan<T> y, ReadOnlySpan<T> hint, int hinted, DescriptionLength criterion, in Limits limits)
    {
        int most = Math.Max(1, refitter.Exactness.Rank / 2);
        Restart(refitter.Plain, y, refitter.Rank(hint, Math.Min(hinted, most)), limits);
        GrowPastBest(criterion, most, limits);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            double before = Score(criterion);
            Shed(criterion);
            Exchange(limits);
            while (Set.Count < most && Pursuit.Best() is { Column: >= 0 } best && limits.Reached is null
                && criterion.Score(Set.Count + 1, Math.Max(0, Set.Energy - best.Gain)) < Score(criterion))
            {
                Pursuit.TryAdd(best.Column);
            }

            if (Score(criterion) > before - 1e-3)
            {
                break;
            }
        }

        Shed(criterion);
        return (Score(criterion), refitter.Keep());
    }

    private double Score(DescriptionLength criterion) => criterion.Score(Set.Count, Set.Energy);

    private void Restart(DenseAtoms<T> atoms, ReadOnlySpan<T> target, ReadOnlySpan<int> columns, in Limits limits)
    {
        Set.Reset(atoms, target);
        Pursuit.Start();
        foreach (int column in columns)
        {
            if (limits.Reached is null)
            {
                Pursuit.TryAdd(column);
            }
        }
    }

    /// <summary>Goes some way beyond the best score, since among similar atoms the right ones often come after a stand-in.</summary>
    private void GrowPastBest(DescriptionLength criterion, int most, in Limits limits)
    {
        (int Count, double Score) best = (Set.Count, Score(criterion));
        while (Set.Count < Math.Min(most, best.Count + 8 + (best.Count / 2)) && Set.Energy > Exactness<T>.Floor(Set.TargetEnergy)
            && limits.Reached is null && Pursuit.Grow())
        {
            if (Score(criterion) < best.Score)
            {
                best = (Set.Count, Score(criterion));
            }
        }
    }

    /// <summary>Removes the weakest atom while that improves the score.</summary>
    private void Shed(DescriptionLength criterion)
    {
        while (Exactness<T>.Weakest(Set) is { Position: >= 0 } weakest && criterion.Score(Set.Count - 1, Set.Energy + weakest.Loss) < Score(criterion))
        {
            Pursuit.Remove(weakest.Position);
        }
    }

    /// <summary>Takes each atom out in turn and puts in the best one, which is often the same.</summary>
    private void Exchange(in Limits limits)
    {
        for (int position = Set.Count - 1; position >= 0 && limits.Reached is null; position--)
        {
            Pursuit.Remove(position);
            Pursuit.Grow();
        }
    }
}
