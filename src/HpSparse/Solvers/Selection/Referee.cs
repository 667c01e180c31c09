using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Selection;

/// <summary>Hears proposers, improves each offer by local moves, and keeps the one with the shortest description.</summary>
/// <param name="refitter">Fits supports.</param>
/// <param name="search">Improves them; null where that would cost too much.</param>
internal sealed class Referee<T>(Refitter<T> refitter, LocalSearch<T>? search)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A column that stands this many variances above the noise was no close call.</summary>
    private const double ClearScore = 60;

    /// <summary>Costs that differ by less than this belong to one support.</summary>
    private const double SameCost = 1e-2;

    /// <summary>How far a path may go past its best, as a share of its size. The right column often comes after a stand-in.</summary>
    private const double Patience = 0.5;

    private readonly IUniqueness<T> _uniqueness = refitter.CreateUniqueness();
    private readonly Buffer<T> _best = new(refitter.Design.Columns);
    private Recovery<T>? _problem;
    private Doubt _doubt;

    public Refitter<T> Refitter => refitter;

    /// <summary>Where a proposer writes its offer: a signal, of which only the order of sizes matters. Considering it spoils it.</summary>
    public Span<T> Proposal => refitter.Candidate;

    /// <summary>The best answer so far, padded.</summary>
    public ReadOnlySpan<T> Best => _best.Padded;

    public Ruling Ruling { get; private set; }

    public DescriptionLength Cost { get; private set; }

    public Limits Limits => _problem!.Limits;

    /// <summary>Whether nothing that a proposer could offer would change the outcome.</summary>
    public bool IsClosed => Ruling.IsFinal || Limits.Reached is not null;

    private Measurements<T> Y => _problem!.Measurements;

    /// <summary>Starts on a problem, with no answer.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="noiseVariance">σ² if it is known.</param>
    public void Open(Recovery<T> problem, double? noiseVariance)
    {
        _problem = problem;
        Cost = refitter.Design.CostFor(Y, noiseVariance);
        Ruling = Ruling.None;
    }

    /// <summary>Hears in turn each proposer that answers a doubt which remains.</summary>
    public void Hear(ReadOnlySpan<IProposer<T>> proposers, Doubt doubt)
    {
        _doubt = doubt;
        if ((doubt & Doubt.Support) != 0)
        {
            search?.Open(_problem!, Cost);
        }

        foreach (IProposer<T> proposer in proposers)
        {
            if (Doubts(proposer.Answers))
            {
                proposer.Propose(this);
            }
        }
    }

    /// <summary>Whether any of these doubts remains.</summary>
    public bool Doubts(Doubt doubt) => (_doubt & doubt) != 0 && !IsClosed;

    /// <summary>Notes that these doubts are settled.</summary>
    public void Dismiss(Doubt doubt) => _doubt &= ~doubt;

    /// <summary>Whether a support that has grown to so many columns has no hope left.</summary>
    public bool GivesUpOn(in PathCut path, int count) =>
        IsClosed || (Doubts(Doubt.Noise) ? path.IsPastBest(count, Patience) : path.HasGonePast(count, Patience));

    /// <summary>Takes the proposal only if it leads to an exact fit, and tells whether it did.</summary>
    public bool ConsiderExact()
    {
        if (Cost.Noise > 0 || IsClosed || refitter.TryExact(Y, Limits) is not { } fit)
        {
            return false;
        }

        // An exact fit beats any other, since the rows that a cost weighs least have counted in it too.
        double cost = Cost.Of(fit);
        if (Ruling.Strength < Strength.ExactFit || cost < Ruling.Cost - SameCost)
        {
            Ending ending = Verdict.OfExactFit(fit, Y, _uniqueness, Limits);
            bool isFinal = ending.Status == SolveStatus.Exact && !_uniqueness.MayHaveSparserFit;
            Keep(new Ruling(ending, cost, Strength.ExactFit) { IsFinal = isFinal });
        }

        return true;
    }

    /// <summary>
    /// Cuts the proposal down to the entries that pay for themselves, improves it, and takes it if it is the best so far.
    /// </summary>
    public void Consider()
    {
        if (IsClosed)
        {
            return;
        }

        bool searches = search?.Holds(Proposal) == true;
        Fit fit = searches ? search!.Improve(Proposal) : FitSignificant();

        // The search knows neither groups nor signs.
        bool isBound = searches && (refitter.Design.Groups is not null || refitter.Design.IsNonNegative);
        Judge(isBound ? refitter.Refit(Y, Limits) : fit, searches);
    }

    /// <summary>Fits the proposal's support, and takes it if it is the best so far.</summary>
    public void ConsiderAsItIs()
    {
        if (!IsClosed)
        {
            Judge(refitter.Refit(Y, Limits), searches: false);
        }
    }

    /// <summary>Takes the proposal as it is, if the proposer's own ruling on it is the best so far.</summary>
    public void Consider(in Ruling ruling)
    {
        if (ruling.Cost < Ruling.Cost && Ruling.Strength < Strength.ExactFit && !refitter.TryDropNegatives())
        {
            Keep(ruling);
        }
    }

    /// <summary>Takes the proposal whatever it costs, unless the best so far is a clear fit.</summary>
    public void Overrule(Ending ending)
    {
        if (Ruling.Strength < Strength.Clear)
        {
            Keep(new Ruling(ending, double.NegativeInfinity, Strength.Clear));
        }
    }

    private void Judge(Fit fit, bool searches)
    {
        double cost = Cost.Of(fit);
        if (Math.Abs(cost - Ruling.Cost) < SameCost && Cost.Yield(fit) > 1 && fit.Misfit > Cost.Floor)
        {
            // Two ways have led to one convincing fit, and others seldom find a better.
            Dismiss(Doubt.Support | Doubt.NearLimit);
        }
        else if (cost < Ruling.Cost && Ruling.Strength < Strength.ExactFit)
        {
            Ending ending = Verdict.OfFit(SolveStatus.Converged, fit, Cost, refitter.Design.Rank, searches ? search!.Rivalry(Proposal) : 0);
            Keep(new Ruling(ending, cost, IsClear(fit) ? Strength.Clear : Strength.Marginal));
        }

        if (fit.Misfit < Math.Sqrt(Cost.Floor) && fit.Support <= Exactness.MaxSupportAt(refitter.Design.Rank))
        {
            ConsiderExact();
        }
    }

    private bool IsClear(in Fit fit) => Cost.Yield(fit) > 1 && fit.WeakestLoss >= ClearScore * Cost.NoiseOf(fit.Support, fit.Misfit);

    private Fit FitSignificant()
    {
        refitter.KeepSignificant(Y, Limits);
        return refitter.Refit(Y, Limits);
    }

    private void Keep(in Ruling ruling)
    {
        // A fit that the limits cut short is not the one that its ruling describes.
        if (ruling.Strength == Strength.ExactFit || Limits.Reached is null)
        {
            Ruling = ruling;
            Proposal.CopyTo(_best.Span);
        }
    }
}
