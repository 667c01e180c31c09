using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Paper;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Selection;
using HpSparse.Solvers.Selection.Proposers;
using HpSparse.Solvers.Vamp.Denoisers;
using HpSparse.Threading;

namespace HpSparse.Solvers.Vamp;

/// <summary>What the default solver prepares: unit columns and orthonormal rows for the loop, and atoms for the referee.</summary>
internal sealed class AutoPlan<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>With more rows for each column than this, little aliasing is left to tell the loop noise from signal.</summary>
    private const double NearlyComplete = 0.9;

    /// <summary>The first guess at K/M: well within what can be recovered.</summary>
    private const double FirstLoad = 0.25;

    /// <summary>
    /// A restart assumes a K/M just beyond the recovery limit. Of the pairs tried on Gaussian matrices, this recovers most.
    /// </summary>
    private const double RestartLoad = 0.55, RestartTemperature = 0.88;

    /// <summary>
    /// The limit rises by about this much with the sign, and with each doubling of the groups' size, up to a size of about ten.
    /// </summary>
    private const double RestartLoadForEachDoubling = 0.1, MostKnowledge = 10;

    /// <summary>In a basis, a smaller offset stays in: taking it out would fill a coarse band that may be sparse.</summary>
    private const double OffsetShare = 0.5;

    private AutoPlan(Prepared<T> prepared, AutoOptions options, Factorization<T> factors, Design<T> design)
    {
        Options = options;
        Prepared = prepared;
        Layout = prepared.Operator.Layout;
        Projector = factors.Projector;
        Spectrum = factors.Spectrum;
        Design = design;
        SparseEntries = options.Sparsity * prepared.Shape.Unit;
    }

    public AutoOptions Options { get; }

    public Prepared<T> Prepared { get; }

    public Projector<T> Projector { get; }

    public Spectrum<T> Spectrum { get; }

    public Design<T> Design { get; }

    public CoefficientLayout Layout { get; }

    /// <summary>Whether nothing is known of A that would put the loop's answer in doubt.</summary>
    public bool SuitsLoop { get; private init; }

    /// <summary>
    /// Whether a typical column has a near twin. The loop then needs heavy damping, and its mean is smeared over the twins.
    /// </summary>
    public bool HasTwins { get; private init; }

    /// <summary>
    /// Whether a settled loop's mean is better than a fit with close calls. Joint signals leave few of those, and their one error for
    /// all may be far off.
    /// </summary>
    public bool TrustsMean => !HasTwins && (OneSignal is null || Layout.HasBands);

    /// <summary>Whether A sees some bands of the basis far better than others.</summary>
    public bool IsUnbalanced { get; private init; }

    /// <summary>The caller's K, in entries.</summary>
    public int? SparseEntries { get; }

    private SearchPlan<T>? Search { get; init; }

    private bool IsFactorized { get; init; }

    /// <summary>If this is the plan of joint signals, that of one of them.</summary>
    private AutoPlan<T>? OneSignal { get; init; }

    /// <summary>The plan for many problems.</summary>
    public static AutoPlan<T> Of(SensingOperator<T> a, AutoOptions options)
    {
        var prepared = Prepared<T>.ForProjection(a, options.Workers).With(options.Prior).With(options.Intercept);
        if (a.Layout.OfOne is { } ofOne && options is { Sparsity: null, Prior: null or { Groups: null } })
        {
            prepared = prepared with { Baseline = Baseline<T>.Of(prepared.Operator, Array.ConvertAll(ofOne(), Real<T>.From), OffsetShare) };
        }

        var factors = Factorization<T>.Of(prepared, options.Workers);
        int rank = factors.Projector.Rank;
        int clearRank = factors.Projector.ClearRank;
        int parts = a.Layout.Parts;
        string wanted = $"at most {rank / parts}, the rank of the {a.Rows / a.Layout.MeasurementParts}x{a.Columns / parts} operator";
        Guard.Range(!(options.Sparsity > rank / parts), options.Sparsity, wanted, nameof(options.Sparsity));
        var design = Design<T>.ForRefits(prepared, clearRank, Capacity(clearRank, options.Sparsity * parts), options.Workers);

        var survey = new Lazy<ColumnSurvey>(() => ColumnSurvey.Of(design.Balanced, a.Layout));
        var search = SearchPlan<T>.For(prepared, design, isNeeded: () => !survey.Value.LooksRandom);
        bool isWide = rank <= NearlyComplete * a.Columns && prepared.Operator.Rows < a.Columns;
        bool hasTwins = !a.Layout.HasBands && search is not null && survey.Value.HasTwins;
        if (search is not null && rank < a.Columns && (hasTwins || factors.Spectrum.IsSteep) && factors.Q is { } q)
        {
            search = search with { Whitened = DenseAtoms<T>.Of(q.ByRows()) };
        }
        else if (search is not null && isWide && survey.Value.LooksRandom && rank > LoopOutcome<T>.SmallRank)
        {
            // Here the loop finds supports far larger than a search can, so the memory for them is spared.
            search = search with { Capacity = Math.Min(search.Capacity, (rank + 1) / 2) };
        }

        var plan = new AutoPlan<T>(prepared, options, factors, design)
        {
            IsFactorized = true,
            Search = search,
            SuitsLoop = isWide && (search is null || survey.Value.LooksRandom),
            HasTwins = hasTwins,
            IsUnbalanced = a.Layout.HasBands && isWide && BandSurvey.IsUnbalanced(factors.Projector, a.Layout, prepared.Operator.Rows),
        };
        return options.Prior is { JointSignals: > 1 } joint ? plan.Jointly(joint, factors) : plan;
    }

    /// <summary>A plan that takes only a few passes over A, and has no referee; null unless A is dense, wide and looks random.</summary>
    public static AutoPlan<T>? Unfactorized(SensingOperator<T> a, AutoOptions options)
    {
        bool isPlain = a is DenseMatrix<T> && !a.Layout.HasBands && options is { Signals: 1, Prior: null or { Form: null } };
        if (!isPlain || a.Rows <= LoopOutcome<T>.SmallRank || 2 * a.Rows > a.Columns)
        {
            return null;
        }

        var prepared = Prepared<T>.ForProjection(a, options.Workers).With(options.Prior).With(options.Intercept);
        Matrix<T> entries = prepared.Operator.ToMatrix();
        T[] scales = Atoms<T>.Reciprocals(Matrices.ColumnNorms(entries));
        var atoms = new BorrowedAtoms<T>(entries, scales);
        if (RowSurvey.RankIfRandom(atoms) is not { } rank || options.Sparsity > rank / a.Layout.Parts
            || !ColumnSurvey.Of(atoms, a.Layout).LooksRandom)
        {
            return null;
        }

        var design = Design<T>.ForOneProblem(prepared, rank, atoms);
        return new(prepared, options, Factorization<T>.None(entries, scales), design) { SuitsLoop = true };
    }

    /// <param name="state">The problem's side of the projector.</param>
    /// <param name="denoiser">By default that of the caller's prior.</param>
    public Vamp<T> CreateLoop(ProjectionState<T> state, Denoiser<T>? denoiser = null)
    {
        WorkerPool? workers = Loop.WorkersFor(Design.Columns, Options.Workers);
        LinearStep<T> step = !IsFactorized ? new MatchedFilterStep<T>(Design.Columns, state)
            : Spectrum.IsFlat ? new FlatLmmseStep<T>(Spectrum, Projector, state)
            : new LmmseStep<T>(Spectrum, Projector, state);
        return new Vamp<T>(Spectrum, step, denoiser ?? CreateDenoiser(workers), dropsFaint: Projector.ReadsSparsely, workers);
    }

    /// <summary>Makes the slots of one thread. They take turns with one referee and one search.</summary>
    public Func<AutoRecovery<T>> CreateSlots(bool alone)
    {
        LocalSearch<T>? search = Search is null ? null : new(Search);
        var referee = new Referee<T>(Refitter<T>.For(Design, Capacity(Design.Rank, SparseEntries)), search);
        return () =>
            new AutoRecovery<T>(this, referee, (problem, loop) => IsFactorized ? [.. Proposers(problem, loop, search)] : [], alone);
    }

    /// <summary>How the loop first runs.</summary>
    public Schedule ScheduleFor(double? noise) =>
        new(noise, HasTwins ? Damping.Heavy : Damping.Light, DensityOr(FirstLoad, isFixed: false));

    /// <summary>How it runs again, with the support seen in so many signals. The sign counts as a second one.</summary>
    public Schedule RestartSchedule(int witnesses = 1)
    {
        double knowledge = Math.Min(MostKnowledge, witnesses * (Design.Groups?.MeanSize ?? 1) * (Design.IsNonNegative ? 2 : 1));
        Density density = DensityOr(RestartLoad + (RestartLoadForEachDoubling * Math.Log2(knowledge)), isFixed: true);
        return ScheduleFor(noise: 0) with { Density = density, Temperature = RestartTemperature };
    }

    /// <summary>The largest support that is fitted.</summary>
    private static int Capacity(int rank, int? sparseEntries) => Math.Max(1, Math.Max(Exactness.MaxSupportAt(rank), sparseEntries ?? 0));

    private AutoPlan<T> Jointly(SignalPrior prior, Factorization<T> factors)
    {
        Prepared<T> joint = Prepared.Jointly(prior);

        // The joint problem hands its signals over centred, and in its own units.
        var options = new AutoOptions { Sparsity = Options.Sparsity };
        return new(joint, Options, factors.Repeated(prior.JointSignals), Design.Jointly(joint))
        {
            IsFactorized = true,
            HasTwins = HasTwins,
            OneSignal = new(Prepared with { Exponent = 0, ColumnMeans = null }, options, factors, Design)
            {
                IsFactorized = true,
                Search = Search,
                SuitsLoop = SuitsLoop,
                HasTwins = HasTwins,
            },
        };
    }

    private Denoiser<T> CreateDenoiser(WorkerPool? workers) => (Design.Groups, Design.IsNonNegative) switch
    {
        (null, false) => new GaussianMixtureDenoiser<T>(Grouping.RunsOf(Layout, size: 1), workers),
        (null, true) => new NonNegativeDenoiser<T>(Design.Columns),
        ({ } groups, false) => new GroupDenoiser<T>(groups, workers),
        ({ } groups, true) => new RectifiedDenoiser<T>(new GroupDenoiser<T>(groups, workers)),
    };

    /// <summary>The caller's K, or else so many entries for each measurement.</summary>
    private Density DensityOr(double load, bool isFixed) => SparseEntries is { } known && !Layout.HasBands
        ? new Density((double)known / Design.Columns, IsFixed: true)
        : new Density(load * Projector.Rank / Design.Columns, isFixed);

    /// <summary>In the order in which they are heard: the cheap and the likely first.</summary>
    private IEnumerable<IProposer<T>> Proposers(ProjectingRecovery<T> problem, Vamp<T> loop, LocalSearch<T>? search)
    {
        yield return new RidgeProposer<T>(problem, Spectrum, aroundBest: false);
        if (OneSignal is { } one)
        {
            yield return new CoupledProposer<T>(problem, one);
            yield return new SeparateProposer<T>(problem, one.CreateSlots(alone: false)());
        }

        if (Design.Groups is { } groups)
        {
            yield return new GroupGreedyProposer<T>(problem, Design, groups);
        }

        if (search is not null)
        {
            yield return new GreedyProposer<T>(search);
        }

        yield return new RestartProposer<T>(problem, loop, RestartSchedule());
        if (search?.Plan.Whitened is { } whitened)
        {
            yield return new WhitenedGreedyProposer<T>(search, whitened, problem);
        }

        foreach (int sign in search is null ? [] : Design.IsNonNegative ? [1] : new[] { 0, 1, -1 })
        {
            yield return new LassoProposer<T>(search!, sign);
        }

        if (!Spectrum.IsComplete && OneSignal is null && (search is null || 2 * search.Plan.Capacity < Projector.Rank))
        {
            yield return new ZapProposer<T>(problem, Spectrum);
        }

        yield return new RidgeProposer<T>(problem, Spectrum, aroundBest: true);
        if (IsUnbalanced)
        {
            yield return new ShrinkageProposer<T>(problem, Layout);
        }
    }
}
