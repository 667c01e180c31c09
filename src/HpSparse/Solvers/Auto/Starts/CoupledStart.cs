using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Vamp;
using HpSparse.Solvers.Vamp.Denoisers;

namespace HpSparse.Solvers.Auto.Starts;

/// <summary>
/// For joint signals that are correlated or of unequal strength, where one error for all misleads the loop. Each principal component
/// gets a loop of its own, and they pool their evidence on the support.
/// </summary>
internal sealed class CoupledStart<T> : IStart<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Further components add next to nothing to the evidence.</summary>
    private const int MostComponents = 16;

    private readonly LoopPlan<T> _plan;
    private readonly PrincipalSignals<T> _components;
    private readonly Matrix<T> _evidence;
    private readonly ProjectionState<T>[] _states;
    private readonly Vamp<T>[] _loops;
    private readonly int[] _strongest;

    /// <param name="plan">That of one signal.</param>
    /// <param name="signals">How many there are.</param>
    public CoupledStart(LoopPlan<T> plan, int signals)
    {
        Grouping groups = plan.Design.Groups ?? Grouping.Singles(plan.Design.Columns);
        int count = Math.Min(signals, MostComponents);
        _plan = plan;
        _components = new(signals, plan.Design.Rows, plan.Design.IsComplex);
        _evidence = new Matrix<T>(count, groups.Count);
        _states = [.. Enumerable.Range(0, count).Select(_ => plan.Factors.Projector.CreateState(alone: false))];
        _loops = [.. _states.Select((state, signal) => plan.CreateLoop(state, new CoupledDenoiser<T>(groups, _evidence, signal)))];
        _strongest = new int[count];
    }

    public bool TryFind(ProjectingRecovery<T> problem, Vamp<T> loop, Span<T> support)
    {
        Span<int> strongest = _components.Find(problem.Measurements.Span, _strongest, problem.Limits);
        for (int i = 0; i < strongest.Length; i++)
        {
            Span<T> y = _components[strongest[i]];
            Scaling<T>.Normalize(y, y);
            _plan.Factors.Projector.Load(y, _states[i]);
        }

        Span<Vamp<T>> loops = _loops.AsSpan(0, strongest.Length);
        support.Clear();
        int rank = _plan.Factors.Projector.Rank;
        Span<T> first = support[.._plan.Design.Columns];
        return TryRun(loops, _plan.Schedule(rank, noise: null), first, problem)
            || TryRun(loops, _plan.NoiselessSchedule(rank, loops.Length), first, problem);
    }

    /// <summary>The strongest component steps last, and decides.</summary>
    private bool TryRun(Span<Vamp<T>> loops, Schedule schedule, Span<T> s, ProjectingRecovery<T> problem)
    {
        _evidence.Clear();
        LoopState state = LoopState.Settled;
        for (int i = loops.Length - 1; i >= 0; i--)
        {
            state = loops[i].Start([], [], schedule with { SettledShare = 0 });
        }

        while (state == LoopState.Running && problem.Limits.Reached is null)
        {
            for (int i = loops.Length - 1; i >= 0 && state != LoopState.Diverged; i--)
            {
                state = loops[i].Step(s, problem.Limits);
            }
        }

        _loops[0].CopySignificant(s, s);
        return state == LoopState.Clean;
    }
}
