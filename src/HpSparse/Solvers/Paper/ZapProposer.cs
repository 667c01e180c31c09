using HpSparse.Attraction;
using HpSparse.Kernels;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Selection;

namespace HpSparse.Solvers.Paper;

/// <summary>
/// ZAP with its defaults, for supports too large for a local search. It takes hundreds of steps, but it assumes nothing
/// about the matrix, and its projection cannot overshoot.
/// </summary>
/// <param name="problem">Lends its point and its projection.</param>
/// <param name="spectrum">Knows the units of that projection.</param>
internal sealed class ZapProposer<T>(ProjectingRecovery<T> problem, Spectrum<T> spectrum) : IProposer<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Steps = 1000;

    private readonly ZapOptions _options = new();
    private readonly Recursions<T> _recursions = Recursions<T>.For(Attractor.PiecewiseLinear, problem.Shape.Parts == 2);

    public Doubt Answers => Doubt.Support;

    public void Propose(Referee<T> referee)
    {
        ProjectionState<T> state = problem.State;
        Span<T> s = problem.Point[..spectrum.Columns], previous = referee.Proposal;
        var schedule = new ZapSchedule<T>(_options, problem, spectrum.Rank, Vectors<T>.Energy(state.Target.Span));
        state.Gain.Span.Fill(T.One);
        problem.Point.Clear();
        previous.Clear();
        double moved = double.PositiveInfinity;
        for (int step = 0; step < Steps && moved >= schedule.Tolerance && !referee.IsClosed; step++)
        {
            schedule.Advance(Real<T>.ToDouble(_recursions.Attract(problem.Point, schedule.Pull)));
            problem.Projector.Project(problem.Point, state, problem.Limits);
            moved = Math.Sqrt(Vectors<T>.Track(s, previous));
        }

        spectrum.ToGivenColumns(s);
        s.CopyTo(referee.Proposal);
        referee.Refitter.KeepSignificant(problem.Measurements, problem.Limits);
        if (!referee.ConsiderExact())
        {
            s.CopyTo(referee.Proposal);
            referee.Consider();
        }
    }
}
