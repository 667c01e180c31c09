using System.Numerics.Tensors;
using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Selection;

namespace HpSparse.Solvers.Paper;

/// <summary>
/// For a real signal in a basis that A sees unevenly, as ordered masks do. Scaled to unit length, a column that was barely measured
/// explains as much as any, by a huge coefficient, so no cost can be trusted. This is ZAP from the shortest solution, with a soft
/// threshold that spares the coarsest band. Only a clear fit outranks it.
/// </summary>
internal sealed class ShrinkageProposer<T>(ProjectingRecovery<T> problem, CoefficientLayout layout) : IProposer<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Steps = 40;

    /// <summary>The first threshold in units of a typical detail, and the share of it that the last has.</summary>
    private const double First = 0.5, Last = 0.03;

    private readonly Buffer<T> _clipped = new(layout.Length - layout.BandEnds[0]);

    public Doubt Answers => Doubt.Balance;

    public void Propose(Referee<T> referee)
    {
        Span<T> details = problem.Point[layout.BandEnds[0]..layout.Length];
        problem.State.Gain.Span.Fill(T.One);
        problem.Point.Clear();
        Project();
        double typical = Real<T>.ToDouble(TensorPrimitives.SumOfMagnitudes<T>(details)) / details.Length;
        for (int step = 0; step < Steps && !referee.IsClosed; step++)
        {
            T threshold = Real<T>.From(First * typical * Math.Pow(Last, (double)step / Steps));
            TensorPrimitives.Clamp(details, -threshold, threshold, _clipped.Span);
            Vectors<T>.Axpy(-T.One, _clipped.Span, details);
            Project();
        }

        problem.Point[..layout.Length].CopyTo(referee.Proposal);
        referee.Overrule(new Ending(SolveStatus.Converged));
    }

    private void Project()
    {
        problem.Projector.Restart(problem.State);
        problem.Projector.Project(problem.Point, problem.State, problem.Limits);
    }
}
