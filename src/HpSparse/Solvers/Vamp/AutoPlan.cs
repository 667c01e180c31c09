using HpSparse.Bases;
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

    private AutoPlan(Prepared<T> prepared, AutoOptions options, Factorization<T> factors, Design<T> design)
    {
        Options = options;
        Prepared = prepared;
        Layout = prepared.Operator.Layout;
        Projector = factors.Projector;
        Spectrum = factors.Spectrum;
        Design = design;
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

    private SearchPlan<T>? Search { get; init; }

    private bool IsFactorized { get; init; }

    /// <summary>The plan for many problems.</summary>
    public static AutoPlan<T> Of(SensingOperator<T> a, AutoOptions options)
    {
        var prepared = Prepared<T>.ForProjection(a, options.Workers).With(options.Intercept);
        var factors = Factorization<T>.Of(prepared, options.Workers);
        (int rank, int clearRank) = (factors.Projector.Rank, factors.Projector.ClearRank);
        string wanted = $"at most {rank}, the rank of the {a.Rows}x{a.Columns} operator";
        Guard.Range(!(options.Sparsity > rank), options.Sparsity, wanted, nameof(options.Sparsity));
        var design = Design<T>.ForRefits(prepared, clearRank, Capacity(clearRank, options), options.Workers);

        var survey = new Lazy<ColumnSurvey>(() => ColumnSurvey.Of(design.Balanced));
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

        return new(prepared, options, factors, design)
        {
            IsFactorized = true,
            Search = search,
            SuitsLoop = isWide && (search is null || survey.Value.LooksRandom),
            HasTwins = hasTwins,
        };
    }

    /// <summary>A plan that takes only a few passes over A, and has no referee; null unless A is dense, wide and looks random.</summary>
    public static AutoPlan<T>? Unfactorized(SensingOperator<T> a, AutoOptions options)
    {
        if (a is not DenseMatrix<T> || a.Layout.HasBands || a.Rows <= LoopOutcome<T>.SmallRank || 2 * a.Rows > a.Columns)
        {
            return null;
        }

        var prepared = Prepared<T>.ForProjection(a, options.Workers).With(options.Intercept);
        Matrix<T> entries = prepared.Operator.ToMatrix();
        T[] scales = Atoms<T>.Reciprocals(Matrices.ColumnNorms(entries));
        var atoms = new BorrowedAtoms<T>(entries, scales);
        if (RowSurvey.RankIfRandom(atoms) is not { } rank || options.Sparsity > rank || !ColumnSurvey.Of(atoms).LooksRandom)
        {
            return null;
        }

        var design = Design<T>.ForOneProblem(prepared, rank, atoms);
        return new(prepared, options, Factorization<T>.None(entries, scales), design) { SuitsLoop = true };
    }

    public Vamp<T> CreateLoop(ProjectionState<T> state)
    {
        WorkerPool? workers = Loop.WorkersFor(Layout.Length, Options.Workers);
        LinearStep<T> step = !IsFactorized ? new MatchedFilterStep<T>(Layout.Length, state)
            : Prepared.IsDense ? new LmmseStep<T>(Spectrum, Projector, state)
            : new FlatLmmseStep<T>(Spectrum, Projector, state);
        return new Vamp<T>(Spectrum, step, new GaussianMixtureDenoiser<T>(Layout, workers), dropsFaint: Projector.ReadsSparsely, workers);
    }

    /// <summary>Makes the slots of one thread. They take turns with one referee and one search.</summary>
    public Func<AutoRecovery<T>> CreateSlots(bool alone)
    {
        LocalSearch<T>? search = Search is null ? null : new(Search);
        var referee = new Referee<T>(Refitter<T>.For(Design, Capacity(Design.Rank, Options)), search);
        return () =>
            new AutoRecovery<T>(this, referee, (problem, loop) => IsFactorized ? [.. Proposers(problem, loop, search)] : [], alone);
    }

    /// <summary>How the loop first runs.</summary>
    public Schedule ScheduleFor(double? noise) =>
        new(noise, HasTwins ? Damping.Heavy : Damping.Light, DensityOr(FirstLoad, isFixed: false));

    /// <summary>The largest support that is fitted.</summary>
    private static int Capacity(int rank, AutoOptions options) =>
        Math.Max(1, Math.Max(Exactness.MaxSupportAt(rank), options.Sparsity ?? 0));

    /// <summary>The caller's K, or else so many entries for each measurement.</summary>
    private Density DensityOr(double load, bool isFixed) => Options.Sparsity is { } known && !Layout.HasBands
        ? new Density((double)known / Layout.Length, IsFixed: true)
        : new Density(load * Projector.Rank / Layout.Length, isFixed);

    /// <summary>In the order in which they are heard: the cheap and the likely first.</summary>
    private IEnumerable<IProposer<T>> Proposers(ProjectingRecovery<T> problem, Vamp<T> loop, LocalSearch<T>? search)
    {
        yield return new RidgeProposer<T>(problem, Spectrum, aroundBest: false);
        if (search is not null)
        {
            yield return new GreedyProposer<T>(search);
        }

        yield return new RestartProposer<T>(problem, loop, ScheduleFor(noise: 0) with
        {
            Density = DensityOr(RestartLoad, isFixed: true),
            Temperature = RestartTemperature,
        });
        if (search?.Plan.Whitened is { } whitened)
        {
            yield return new WhitenedGreedyProposer<T>(search, whitened, problem);
        }

        foreach (int sign in search is null ? [] : new[] { 0, 1, -1 })
        {
            yield return new LassoProposer<T>(search!, sign);
        }

        if (!Spectrum.IsComplete && (search is null || 2 * search.Plan.Capacity < Projector.Rank))
        {
            yield return new ZapProposer<T>(problem, Spectrum);
        }

        yield return new RidgeProposer<T>(problem, Spectrum, aroundBest: true);
    }
}
