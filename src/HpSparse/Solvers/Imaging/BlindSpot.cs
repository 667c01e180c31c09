using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Imaging;

/// <summary>
/// How much error the held-out measurements overlook. Where rows overlap, as in a blur or in close views, the others all but fix a
/// held-out one, and it is predicted well however wrong the fine detail is.
/// </summary>
internal static class BlindSpot
{
    private const int Steps = 30;

    /// <summary>A factor beyond this would go on growing with more steps, so the misses say nothing of the error.</summary>
    private const double Largest = 8;

    /// <summary>
    /// By what factor the squared misses understate the squared error, or null if they are no guide. A white error is fitted to the
    /// other measurements, and what is left of it is compared with its misses. Independent rows give 1.
    /// </summary>
    public static double? Of<T>(ImagingPlan<T> plan, Holdout holdout)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T[] error = Probes<T>.Signs(plan.A.Columns, seed: 1);
        var fitter = new Fitter<T>(plan, holdout.Rows);
        fitter.Reset(Residual<T>.OfZeros);
        fitter.Solve(error, error, Steps, default);
        fitter.Compare(error);

        double factor = Vectors<T>.Energy(error) / error.Length / holdout.Variance(fitter.Misses);
        return factor > Largest ? null : double.MaxNumber(1, factor);
    }
}
