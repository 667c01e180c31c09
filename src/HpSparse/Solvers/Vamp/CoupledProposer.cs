using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Selection;
using HpSparse.Solvers.Vamp.Denoisers;

namespace HpSparse.Solvers.Vamp;

/// <summary>
/// For joint signals that are correlated or of unequal strength, where one error for all misleads the loop. Each principal component
/// gets a loop of its own, and they pool their evidence on the support.
/// </summary>
internal sealed class CoupledProposer<T> : IProposer<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Further components add next to nothing to the evidence.</summary>
    private const int MostComponents = 16;

    /// <summary>A run ends when its uncertainty has not fallen by a tenth in this many steps.</summary>
    private const int Patience = 20;

    private readonly Recovery<T> _problem;
    private readonly AutoPlan<T> _plan;
    private readonly PrincipalSignals<T> _components;
    private readonly Matrix<T> _evidence;
    private readonly ProjectionState<T>[] _states;
    private readonly Vamp<T>[] _loops;
    private readonly int[] _strongest;
    private readonly Buffer<T> _estimates;

    /// <param name="problem">The joint problem.</param>
    /// <param name="plan">That of one signal.</param>
    public CoupledProposer(Recovery<T> problem, AutoPlan<T> plan)
    {
        Grouping groups = plan.Design.Groups ?? Grouping.Singles(plan.Layout);
        int count = Math.Min(problem.Shape.Signals, MostComponents);
        _problem = problem;
        _plan = plan;
        _components = new(problem.Shape.Signals, plan.Design.Rows, plan.Design.IsComplex);
        _evidence = new Matrix<T>(count, groups.Count);
        _states = [.. Enumerable.Range(0, count).Select(_ => plan.Projector.CreateState(alone: false))];
        _loops = [.. _states.Select((state, signal) => plan.CreateLoop(state, new CoupledDenoiser<T>(groups, _evidence, signal)))];
        _strongest = new int[count];
        _estimates = new Buffer<T>(problem.Shape.Columns);
    }

    public Doubt Answers => Doubt.Support | Doubt.NearLimit;

    public void Propose(Referee<T> referee)
    {
        Span<int> strongest = _components.Find(_problem.Measurements.Span, _strongest, referee.Limits);
        for (int i = 0; i < strongest.Length; i++)
        {
            Span<T> y = _components[strongest[i]];
            Scaling<T>.Normalize(y, y);
            _plan.Projector.Load(y, _states[i]);
        }

        Run(strongest.Length, _plan.ScheduleFor(noise: null), referee);
        if (referee.Doubts(Doubt.NearLimit))
        {
            Run(strongest.Length, _plan.RestartSchedule(strongest.Length), referee);
        }
    }

    private Span<T> Signal(Span<T> all, int index) => all.Slice(index * _plan.Design.Columns, _plan.Design.Columns);

    private void Run(int count, Schedule schedule, Referee<T> referee)
    {
        _evidence.Clear();
        _estimates.Span.Clear();
        bool runs = count > 0;
        for (int i = 0; i < count; i++)
        {
            runs &= _loops[i].Start([], [], schedule);
        }

        Vamp<T> first = _loops[0];
        var progress = new Progress();
        while (runs && !referee.IsClosed)
        {
            for (int i = 0; i < count && runs; i++)
            {
                _plan.Projector.Project(_loops[i].BeforeProjection(), _states[i], _problem.Limits);
                _loops[i].AfterProjection(Signal(_estimates.Span, i));
                runs = !_loops[i].HasDiverged;
            }

            if (runs && (first.RelativeUncertainty < Vamp<T>.Clean || progress.StepsSinceGain(first.RelativeUncertainty) >= Patience))
            {
                Offer(referee);
                return;
            }
        }
    }

    private void Offer(Referee<T> referee)
    {
        referee.Proposal.Clear();
        _loops[0].CopySignificant(Signal(_estimates.Span, 0), Signal(referee.Proposal, 0));
        if (!referee.ConsiderExact())
        {
            _estimates.Span.CopyTo(referee.Proposal);
            referee.Consider();
        }
    }
}
