using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Selection.Proposers;

/// <summary>
/// Matching pursuit by whole groups. After each addition, each group in turn makes way for the one that is most correlated without
/// it, which moves neighbours in a steering dictionary to their places.
/// </summary>
internal sealed class GroupGreedyProposer<T>(Recovery<T> problem, Design<T> design, Grouping groups) : IProposer<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Each exchange takes a fit of its own, so this suits only small supports.</summary>
    private const int MostGroups = 24;
    private const int MostRounds = 4;

    private readonly int[] _chosen = new int[MostGroups];
    private readonly int[] _best = new int[MostGroups];
    private readonly T[] _energies = new T[groups.Count];
    private readonly Buffer<T> _target = new(design.Plain.Rows);
    private readonly Buffer<T> _residual = new(design.Plain.Rows);

    public Doubt Answers => Doubt.Support;

    public void Propose(Referee<T> referee)
    {
        design.Plain.Express(problem.Measurements.Span, _target.Padded, referee.Refitter.Scratch);
        var cut = new PathCut(referee.Cost);
        int best = 0;
        for (int count = 1; count <= Math.Min(MostGroups, groups.Count) && count - best <= 3 && !referee.IsClosed; count++)
        {
            Span<int> chosen = _chosen.AsSpan(0, count);
            if ((chosen[^1] = BestBeside(chosen[..^1], referee)) < 0)
            {
                break;
            }

            Fit fit = Improve(chosen, referee);
            if (cut.Improves(fit.Support, fit.Misfit))
            {
                best = count;
                chosen.CopyTo(_best);
            }
        }

        Mark(_best.AsSpan(0, best), referee.Proposal);
        referee.ConsiderAsItIs();
    }

    private Fit Improve(Span<int> chosen, Referee<T> referee)
    {
        Fit fit = FitOf(chosen, referee);
        for (int trial = 0, sinceGain = 1; trial < MostRounds * chosen.Length && sinceGain < chosen.Length && !referee.IsClosed; trial++)
        {
            // The oldest goes to the end, where it is chosen anew.
            int oldest = chosen[0];
            chosen[1..].CopyTo(chosen);
            chosen[^1] = BestBeside(chosen[..^1], referee);
            Fit other = chosen[^1] >= 0 && chosen[^1] != oldest ? FitOf(chosen, referee) : fit;
            bool gains = other.Misfit < fit.Misfit;
            chosen[^1] = gains ? chosen[^1] : oldest;
            sinceGain = gains ? 1 : sinceGain + 1;
            fit = gains ? other : fit;
        }

        return fit;
    }

    /// <summary>The group that is most correlated, entry for entry, with what the others leave; −1 if none is.</summary>
    private int BestBeside(ReadOnlySpan<int> others, Referee<T> referee)
    {
        Refitter<T> refitter = referee.Refitter;
        FitOf(others, referee);
        refitter.Measure(refitter.Candidate, _residual.Padded);
        Vectors<T>.Axpby(T.One, _target.Padded, -T.One, _residual.Padded);
        design.Plain.Correlate(_residual.Padded, refitter.Spare, refitter.Scratch);
        if (design.IsNonNegative)
        {
            Vectors<T>.Rectify(refitter.Spare);
        }

        groups.Energies<T>(refitter.Spare, _energies);
        foreach (Run run in groups.Runs)
        {
            Vectors<T>.Scale(Real<T>.From(1.0 / run.Size), _energies.AsSpan(run.Start..run.End));
        }

        foreach (int group in others)
        {
            _energies[group] = T.Zero;
        }

        return Ranking<T>.IndexOfLargest(_energies);
    }

    private Fit FitOf(ReadOnlySpan<int> chosen, Referee<T> referee)
    {
        Mark(chosen, referee.Proposal);
        return referee.Refitter.Refit(problem.Measurements, problem.Limits);
    }

    private void Mark(ReadOnlySpan<int> chosen, Span<T> s)
    {
        s.Clear();
        foreach (int group in chosen)
        {
            s[groups[group][0]] = Real<T>.From(Real<T>.Negligible);
        }
    }
}
