using HpSparse.Kernels;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>Follows a growing support with its <see cref="DescriptionLength"/>, and remembers where that was shortest.</summary>
internal struct PathCut(DescriptionLength cost)
{
    private readonly double _costOfNothing = cost.OfNothing;
    private double _bestSaving;
    private double _saving;

    public int BestCount { get; private set; }

    /// <summary>Takes note of the next fit, and tells whether it is the best so far.</summary>
    [MethodImpl(Jit.Hot)]
    public bool Improves(int count, double misfit)
    {
        _saving = _costOfNothing - cost.Of(count, misfit);
        if (!(_saving > _bestSaving))
        {
            return false;
        }

        _bestSaving = _saving;
        BestCount = count;
        return true;
    }

    /// <summary>
    /// Whether to give up on a better fit. Near the recovery limit the cost stays flat until the last few columns, so a path
    /// is cut short only behind a convincing best.
    /// </summary>
    public readonly bool IsPastBest(int count, double patience) =>
        count - BestCount >= 4 + (int)(patience * BestCount) && _bestSaving > DescriptionLength.Convincing
            && _bestSaving - _saving > DescriptionLength.Convincing / 5;
}
