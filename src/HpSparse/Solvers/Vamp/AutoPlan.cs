using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Paper;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Selection;
using HpSparse.Solvers.Selection.Proposers;
using HpSparse.Solvers.Vamp.Denoisers;

namespace HpSparse.Solvers.Vamp;

/// <summary>What the default solver prepares: unit columns and orthonormal rows for the loop, and atoms for the referee.</summary>
internal sealed class AutoPlan<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Beyond this ratio of powers, the loop may write the weak directions off as noise.</summary>
    private const double SteepRatio = 1e4;

    /// <summary>With more rows for each column than this, little aliasing is left to tell the loop noise from signal.</summary>
    private const double NearlyComplete = 0.9;

    /// <summary>The first guess at K/M: well within what can be recovered.</summary>
    private const double FirstLoad = 0.25;

    /// <summary>
    /// A restart assumes a K/M just beyond the recovery limit. Of the pairs tried on Gaussian matrices, this recovers most.
    /// </summary>
    private const double RestartLoad = 0.55, RestartTemperature = 0.88;

    private readonly int _capacity;
    private readonly SearchPlan<T>? _search;

    public AutoPlan(SensingOperator<T> a, AutoOptions options)
    {
        Options = options;
        Layout = a.Layout;
        Prepared = Prepared<T>.ForProjection(a).With(options.Intercept);
        (Projector, Spectrum) = Factorize(Prepared, options.Workers);
        string rank = $"at most {Projector.Rank}, the rank of the {a.Rows}x{a.Columns} operator";
        Guard.Range(!(options.Sparsity > Projector.Rank), options.Sparsity, rank, nameof(options.Sparsity));

        _capacity = Math.Max(1, Math.Max(Exactness.MaxSupportAt(Projector.ClearRank), options.Sparsity ?? 0));
        Design = Design<T>.ForRefits(Prepared, Projector.ClearRank, _capacity, options.Workers);
        var survey = new Lazy<ColumnSurvey>(() => ColumnSurvey.Of(Design.Balanced));
        bool isWide = Projector.Rank <= NearlyComplete * a.Columns && Prepared.Operator.Rows < a.Columns;
        _search = SearchPlan<T>.For(Prepared, Design, isNeeded: () => !survey.Value.LooksRandom);
        SuitsLoop = isWide && (_search is null || survey.Value.LooksRandom);
        HasTwins = !Layout.HasBands && _search is not null && survey.Value.HasTwins;
        if (_search is not null && !Spectrum.IsComplete && (HasTwins || IsSteep) && Projector is DenseProjector<T> dense)
        {
            _search = _search with { Whitened = DenseAtoms<T>.Of(dense.Q.Block(0, dense.Rank, 0, a.Columns)) };
        }
    }

    public AutoOptions Options { get; }

    public Prepared<T> Prepared { get; }

    public Projector<T> Projector { get; }

    public Spectrum<T> Spectrum { get; }

    public Design<T> Design { get; }

    public CoefficientLayout Layout { get; }

    /// <summary>Whether nothing is known of A that would put the loop's answer in doubt.</summary>
    public bool SuitsLoop { get; }

    /// <summary>
    /// Whether a typical column has a near twin. The loop then needs heavy damping, and its mean is smeared over the twins.
    /// </summary>
    public bool HasTwins { get; }

    public bool IsSteep => Spectrum.Most > SteepRatio * Spectrum.Least;

    public Denoiser<T> CreateDenoiser() => new GaussianMixtureDenoiser<T>(Layout);

    /// <summary>Makes the slots of one thread. They take turns with one referee and one search.</summary>
    public Func<AutoRecovery<T>> CreateSlots(bool alone)
    {
        LocalSearch<T>? search = _search is null ? null : new(_search);
        var referee = new Referee<T>(Refitter<T>.For(Design, _capacity), search);
        return () => new AutoRecovery<T>(this, referee, (problem, loop) => [.. Proposers(problem, loop, search)], alone);
    }

    /// <summary>How the loop first runs.</summary>
    public Schedule ScheduleFor(double? noise) =>
        new(noise, HasTwins ? Damping.Heavy : Damping.Light, DensityOr(FirstLoad, isFixed: false));

    private static (Projector<T>, Spectrum<T>) Factorize(Prepared<T> prepared, WorkerPool? workers)
    {
        // In a basis with bands the coefficients' units mean something, and a short column is one that was barely measured.
        SensingOperator<T> a = prepared.Operator;
        T[]? scales = !a.Layout.HasBands && !a.HasOrthonormalRows && a.ColumnNorms() is { } norms ? Atoms<T>.Reciprocals(norms) : null;
        if (prepared.IsDense)
        {
            double[]? exact = scales is null ? null : Array.ConvertAll(scales, Real<T>.ToDouble);
            (DenseProjector<T> dense, double[] power) = DenseProjector<T>.Spectral(a.ToMatrix(), exact, workers);
            return (dense, new Spectrum<T>(power, a.Columns, scales));
        }

        var projector = Projector<T>.MatrixFree(scales is null ? a : new ScaledOperator<T>(a, null, scales));
        return (projector, new Spectrum<T>([.. Enumerable.Repeat(1.0, projector.Rank)], a.Columns, scales));
    }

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
