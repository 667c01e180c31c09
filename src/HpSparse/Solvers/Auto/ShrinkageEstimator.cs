using System.Numerics.Tensors;
using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Projection;

namespace HpSparse.Solvers.Auto;

/// <summary>
/// For a real signal in a basis that A sees unevenly, as ordered masks do. A coefficient that was barely measured is then no better
/// known than its prior, of which one slab is too crude a picture. This is iterative soft thresholding from the shortest solution,
/// which spares the coarsest band.
/// </summary>
internal static class ShrinkageEstimator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Steps = 40;

    /// <summary>The first threshold in units of a typical detail, and the share of it that the last has.</summary>
    private const double First = 0.5, Last = 0.03;

    public static Ending Write(ProjectingRecovery<T> problem, CoefficientLayout layout, Span<T> scratch)
    {
        Span<T> details = problem.Point[layout.BandEnds[0]..layout.Length], clipped = scratch[..details.Length];
        problem.StartFromZero();
        problem.Project();
        double typical = Real<T>.ToDouble(TensorPrimitives.SumOfMagnitudes<T>(details)) / details.Length;
        for (int step = 0; step < Steps && problem.Limits.Reached is null; step++)
        {
            T threshold = Real<T>.From(First * typical * Math.Pow(Last, (double)step / Steps));
            TensorPrimitives.Clamp(details, -threshold, threshold, clipped);
            Vectors<T>.Axpy(-T.One, clipped, details);
            problem.Projector.Restart(problem.State);
            problem.Project();
        }

        problem.Point[..layout.Length].CopyTo(problem.Estimate.Span);
        return new Ending(SolveStatus.Converged);
    }
}
