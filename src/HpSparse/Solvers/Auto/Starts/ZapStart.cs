using HpSparse.Attraction;
using HpSparse.Kernels;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Paper;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Vamp;

namespace HpSparse.Solvers.Auto.Starts;

/// <summary>
/// ZAP with its defaults, for supports too large for the sampler. It takes hundreds of steps, but it assumes nothing
/// about the matrix, and its projection cannot overshoot.
/// </summary>
/// <param name="spectrum">Knows the units of the projection.</param>
/// <param name="refitter">Tells which entries of ZAP's estimate only fit noise. Its candidate is the support.</param>
internal sealed class ZapStart<T>(Spectrum<T> spectrum, Refitter<T> refitter) : IStart<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Steps = ZapRecovery<T>.DefaultIterations / 2;

    private readonly ZapOptions _options = new();
    private readonly Recursions<T> _recursions = Recursions<T>.For(Attractor.PiecewiseLinear, refitter.Design.IsComplex);

    public bool TryFind(ProjectingRecovery<T> problem, Vamp<T> loop, Span<T> support)
    {
        Span<T> s = problem.Point[..spectrum.Columns];
        var schedule = new ZapSchedule<T>(_options, problem, spectrum.Rank, Vectors<T>.Energy(problem.State.Target.Span));
        problem.StartFromZero();
        support.Clear();
        double moved = double.PositiveInfinity;
        for (int step = 0; step < Steps && moved >= schedule.Tolerance && problem.Limits.Reached is null; step++)
        {
            schedule.Advance(Real<T>.ToDouble(_recursions.Attract(problem.Point, schedule.Pull)));
            problem.Projector.Project(problem.Point, problem.State, problem.Limits);
            moved = Math.Sqrt(Vectors<T>.Track(s, support));
        }

        spectrum.ToGivenColumns(support);
        return refitter.KeepSignificant(problem.Measurements, problem.Limits) > 0;
    }
}
