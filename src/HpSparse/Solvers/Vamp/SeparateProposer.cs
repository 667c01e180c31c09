using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Selection;

namespace HpSparse.Solvers.Vamp;

/// <summary>Each of the joint signals solved by itself, with the searches that one signal can afford on a structured matrix.</summary>
/// <param name="problem">The joint problem.</param>
/// <param name="single">Solves one signal.</param>
internal sealed class SeparateProposer<T>(Recovery<T> problem, Recovery<T> single) : IProposer<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>So many signals, evenly spaced, show a support well enough.</summary>
    private const int MostSignals = 16;

    public Doubt Answers => Doubt.Support;

    public void Propose(Referee<T> referee)
    {
        int rows = single.Shape.Rows;
        int columns = single.Shape.Columns;
        int signals = problem.Shape.Signals;
        referee.Proposal.Clear();
        for (int signal = 0; signal < signals && !referee.IsClosed; signal += 1 + ((signals - 1) / MostSignals))
        {
            Span<T> s = referee.Proposal.Slice(signal * columns, columns);
            single.Solve(problem.Measurements.Span.Slice(signal * rows, rows), s, default, problem.Limits);
        }

        single.Release();
        referee.Consider();
    }
}
