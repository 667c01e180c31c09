using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Certificates;

/// <summary>A sparse fit that leaves nothing but rounding.</summary>
/// <param name="Ending">What to report of it.</param>
/// <param name="Cost">Its description length.</param>
/// <param name="IsSparsest">Whether it is certified, and no sparser fit is worth looking for.</param>
internal readonly record struct ExactFit(Ending Ending, double Cost, bool IsSparsest);

/// <summary>Decides, for every solver, whether a fit is <see cref="SolveStatus.Exact"/>.</summary>
internal sealed class Certificate<T>(Refitter<T> refitter, IUniqueness<T> uniqueness)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public Certificate(Refitter<T> refitter)
        : this(refitter, new Uniqueness<T>(refitter))
    {
    }

    public Refitter<T> Refitter => refitter;

    /// <summary>With a refitter of its own, for supports of up to <paramref name="capacity"/> entries.</summary>
    public static Certificate<T> For(Design<T> design, int capacity)
    {
        if (design.OneSignal is not { } one)
        {
            return new(Refitter<T>.For(design, capacity));
        }

        var joint = new JointRefitter<T>(design, Refitter<T>.For(one, Math.Max(1, capacity / (design.Columns / one.Columns))), capacity);
        return new(joint, joint);
    }

    /// <summary>The exact fit that the candidate's support leads to; null if there is none, or it is no simpler than its rival.</summary>
    public ExactFit? TryBeat(ExactFit? rival, Measurements<T> y, in Limits limits)
    {
        if (refitter.TryExact(y, limits) is not { } fit)
        {
            return null;
        }

        double cost = refitter.Design.CostFor(y).Of(fit);
        if (cost >= rival?.Cost)
        {
            return null;
        }

        Ending ending = Of(fit, y, limits);
        return new ExactFit(ending, cost, ending.Status == SolveStatus.Exact && !uniqueness.MayHaveSparserFit);
    }

    /// <summary>The latest exact fit is the signal if no other could be. If one could, there is no telling how far off it is.</summary>
    public Ending Of(in Fit fit, Measurements<T> y, in Limits limits)
    {
        if (!uniqueness.IsProved(fit, y, limits))
        {
            return new Ending(SolveStatus.Converged, fit.Support).Within(limits);
        }

        double rounding = Math.Sqrt(fit.Sensitivity * fit.Misfit / Math.Max(1, y.RankLeft(refitter.Design.Rank) - fit.Support));
        return new Ending(SolveStatus.Exact, fit.Support, Error: Math.Clamp(rounding, Real<T>.Epsilon, 1));
    }
}
