using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Selection;

namespace HpSparse.Solvers.Vamp;

// What is tried when the messages end without an exact fit.
internal sealed partial class AutoRecovery<T>
{
    /// <summary>Messages rest on averages over many rows. Up to this rank they may take a clean signal for noise, and a search costs little.</summary>
    private const int SmallRank = 48;

    /// <summary>After the messages have settled, stalled or blown up without an exact fit.</summary>
    private Ending Conclude(SolveStatus status)
    {
        Ending posterior = Posterior(status);
        bool settled = status == SolveStatus.Converged, mayBeClean = !(NoiseVariance > 0);
        bool reliable = settled && !_plan.HasAlikeColumns && !_messages.HasOvershot;
        double doubt = _messages.Uncertainty / _messages.Energy;

        // With more doubt the noise is plain to see, unless the messages are not to be trusted.
        bool nearlyClean = posterior.Freedom < Projector.Rank / 2.0 && (doubt < 10 * Clean || !reliable || Projector.Rank <= SmallRank);
        if (settled && mayBeClean && nearlyClean && Adopt(TryExact(Estimate.Span)) is { } exact)
        {
            return exact;
        }

        if (_search is null && (_messages.HasOvershot || status == SolveStatus.Diverged))
        {
            return Detour(posterior);
        }

        // Much doubt, spread over many entries, is how a signal near the recovery limit looks, when the messages took part of it for noise.
        bool crowded = posterior.Freedom > Projector.Rank / 2.0 && doubt > 0.003 && _plan.BandEnds.Length == 1;
        if (mayBeClean && (crowded || !settled || _plan.IsSteep) && Adopt(Retry(0.93) ?? Retry(0.86)) is { } retried)
        {
            return retried;
        }

        if (_search is null || (reliable && (Projector.Rank > SmallRank || doubt < 1e-3)))
        {
            return posterior;
        }

        ReadOnlySpan<T> y = Measurements.Span;
        if (mayBeClean && Adopt(_search.FindExact(y, State.Target.Span, Estimate.Span, Limits) ?? _search.FindExact(y, State.Target.Span, [], Limits)) is { } found)
        {
            return found;
        }

        if (reliable)
        {
            return posterior;
        }

        var criterion = new DescriptionLength(y.Length, _plan.Columns, Vectors<T>.Energy(y), NoiseVariance ?? 0);
        return new Ending(SolveStatus.Converged, _search.FindBest(y, Estimate.Span, posterior.Support ?? 0, criterion, Limits));
    }

    /// <summary>Takes ZAP's refitted estimate if it is exact or the messages did not settle on one of their own.</summary>
    private Ending Detour(Ending posterior)
    {
        Span<T> s = Point[.._plan.Columns];
        SolveStatus status = _detour.Run(this, _refitter.Candidate, Limits);
        Ending ending = _refitter.Refit(Measurements.Span, s, status, Limits);
        if (ending.Status != SolveStatus.Exact && posterior.Status == SolveStatus.Converged)
        {
            return posterior;
        }

        s.CopyTo(Estimate.Span);
        return ending;
    }

    /// <summary>Passes messages again from the start, this time granting no noise. It leaves the estimate alone.</summary>
    private Ending? Retry(double boldness)
    {
        Span<T> s = _refitter.Candidate;
        _messages.Start([], [], noise: 0, boldness);
        while (_messages.Steps < Patience / 2 && Limits.Reached is null)
        {
            Projector.Project(_messages.BeforeProjection(), State, Limits);
            _messages.AfterProjection(s);
            if (_messages.Uncertainty < Clean * _messages.Energy)
            {
                return TryExact(s);
            }

            if (_messages.HasBlownUp || _messages.HasSettled(1e-6))
            {
                break;
            }
        }

        return null;
    }
}
