using HpSparse.Kernels;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Vamp;

namespace HpSparse.Solvers.Auto.Starts;

/// <summary>With independent columns and no noise, least squares shows the support.</summary>
internal sealed class LeastSquaresStart<T>(Spectrum<T> spectrum, Atoms<T> atoms) : IStart<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public bool TryFind(ProjectingRecovery<T> problem, Vamp<T> loop, Span<T> support)
    {
        problem.ProjectZero(spectrum);
        atoms.ToWeights(problem.Point[..support.Length], support);
        Vectors<T>.Flush(support, Real<T>.From(Math.Sqrt(Real<T>.Epsilon)) * Vectors<T>.MaxAbs(support));
        atoms.ToSignal(support, support);
        return true;
    }
}
