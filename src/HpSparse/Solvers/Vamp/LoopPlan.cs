using HpSparse.Bases;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Vamp.Denoisers;
using HpSparse.Threading;

namespace HpSparse.Solvers.Vamp;

/// <summary>Which loop suits an operator and a prior, and how it runs.</summary>
/// <param name="Factors">The projector and its singular values.</param>
/// <param name="Design">What is known of the signal.</param>
/// <param name="Layout">Its bands.</param>
/// <param name="SparseEntries">The caller's K, in entries.</param>
/// <param name="Workers">Share the long sweeps.</param>
internal sealed record LoopPlan<T>(
    Factorization<T> Factors, Design<T> Design, CoefficientLayout Layout, int? SparseEntries, WorkerPool? Workers)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The first guess at K/M: well within what can be recovered.</summary>
    private const double FirstLoad = 0.25;

    /// <summary>
    /// A run without noise assumes a K/M just beyond the recovery limit. Of the pairs tried on Gaussian matrices, this recovers most.
    /// </summary>
    private const double LimitLoad = 0.55, Cool = 0.88;

    /// <summary>
    /// The limit rises by about this much with the sign, and with each doubling of the groups' size, up to a size of about ten.
    /// </summary>
    private const double LoadForEachDoubling = 0.1, MostKnowledge = 10;

    /// <summary>Whether a typical column has a near twin, which calls for heavy damping.</summary>
    public bool HasTwins => !Layout.HasBands && Design.Survey.HasTwins;

    /// <summary>
    /// Whether A is a kind of blur, whose loop can do little more than a linear filter. Where the singular values are not known, the
    /// weak ones show as a rank that conjugate gradients cannot find.
    /// </summary>
    public bool SmearsEntries =>
        HasTwins && (Factors.Spectrum.IsFlat ? Design.Rank < Math.Min(Design.Rows, Design.Columns) : Factors.Spectrum.IsSteep);

    private double FirstDamping => HasTwins ? Damping.Heavy : !Layout.HasBands && Design.Survey.IsSpiky ? Damping.Mild : Damping.Light;

    private WorkerPool? SweepWorkers => Loop.WorkersFor(Design.Columns, Workers);

    public PosteriorDenoiser<T> CreateDenoiser() => (Design.Groups, Design.IsNonNegative) switch
    {
        (null, false) => new GaussianMixtureDenoiser<T>(Grouping.RunsOf(Layout, size: 1), SweepWorkers),
        (null, true) => new NonNegativeDenoiser<T>(Design.Columns),
        ({ } groups, false) => new GroupDenoiser<T>(groups, isJoint: Design.OneSignal is not null, SweepWorkers),
        ({ } groups, true) => new RectifiedDenoiser<T>(new GroupDenoiser<T>(groups, isJoint: Design.OneSignal is not null, SweepWorkers)),
    };

    public Vamp<T> CreateLoop(ProjectionState<T> state, Denoiser<T> denoiser, GeneralizedStep<T>? generalized = null) =>
        new(Factors, state, denoiser, SweepWorkers, generalized);

    /// <param name="rank">That of the rows that are left.</param>
    /// <param name="noise">σ², or null to learn it.</param>
    public Schedule Schedule(int rank, double? noise) =>
        new(noise, FirstDamping, DensityOr(FirstLoad * rank, isFixed: false));

    /// <summary>For a clean signal near the limit, whose support is seen in so many signals. The sign counts as a second.</summary>
    public Schedule NoiselessSchedule(int rank, int witnesses = 1)
    {
        double knowledge = Math.Min(MostKnowledge, witnesses * (Design.Groups?.MeanSize ?? 1) * (Design.IsNonNegative ? 2 : 1));
        Density density = DensityOr((LimitLoad + (LoadForEachDoubling * Math.Log2(knowledge))) * rank, isFixed: true);
        return Schedule(rank, noise: 0) with { Density = density, Temperature = Cool, SettledShare = 0 };
    }

    /// <summary>The caller's K, or else so many entries.</summary>
    private Density DensityOr(double entries, bool isFixed) => SparseEntries is { } known && !Layout.HasBands
        ? new Density((double)known / Design.Columns, IsFixed: true)
        : new Density(entries / Design.Columns, isFixed);
}
