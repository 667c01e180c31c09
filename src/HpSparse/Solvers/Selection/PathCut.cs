using HpSparse.Kernels;

namespace HpSparse.Solvers.Selection;

/// <summary>Follows a growing support with a <see cref="DescriptionLength"/>, and remembers where it scored best.</summary>
internal struct PathCut(DescriptionLength criterion)
{
    /// <summary>A score this far below the empty fit's is no accident.</summary>
    private const double Decisive = 60;

    private readonly double _emptyScore = criterion.Score(0, criterion.TargetEnergy);
    private double _bestGain;

    public int BestCount { get; private set; }

    /// <summary>
    /// Scores the next fit, and tells whether to give up on a better one. Near the recovery limit the score stays flat until
    /// the last few columns, so the path is cut short only behind a decisive best.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public bool IsPastBest(int count, double residualEnergy)
    {
        double gain = _emptyScore - criterion.Score(count, residualEnergy);
        if (gain > _bestGain)
        {
            (_bestGain, BestCount) = (gain, count);
        }

        return _bestGain > Decisive && count - BestCount >= 4 + (BestCount / 10) && _bestGain - gain > Decisive / 5;
    }
}
