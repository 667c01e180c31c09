using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Posterior;

/// <summary>Looks for the K columns that leave the least residual: the sampler's exchanges, always taking the best.</summary>
internal static class SubsetSearch<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Replaces a signal on at most K columns with one whose support no addition or exchange improves.</summary>
    public static void Improve(WorkingSet<T> set, Span<T> s, int sparsity, in Limits limits)
    {
        Support support = set.Support;
        bool holds = set.TryStart(s, Hyperparameters.Flat, limits);
        for (double before = double.PositiveInfinity; holds && support.Misfit < before - set.Noise.Least; holds = set.TryRefocus(limits))
        {
            before = support.Misfit;
            while (limits.Reached is null && TryAddBest(set, sparsity))
            {
            }

            // A group that joins goes to the end of the list, so going backwards meets each member once.
            for (int place = support.Groups.Length - 1; place >= 0 && limits.Reached is null; place--)
            {
                support.TryFlip(support.Groups[place]);
                TryAddBest(set, sparsity);
            }

            set.CopySupportTo(s);
        }
    }

    private static bool TryAddBest(WorkingSet<T> set, int sparsity)
    {
        Span<double> gains = set.Flips.Gains();
        for (int best; (best = Ranking<double>.IndexOfLargest(gains)) >= 0; gains[best] = 0)
        {
            (int start, int end) = set.Gram.Range(best);
            if (set.Support.Count + end - start <= sparsity)
            {
                return set.Support.TryFlip(best);
            }
        }

        return false;
    }
}
