using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Posterior;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Vamp;

namespace HpSparse.Solvers.Auto;

/// <summary>What the default solver prepares.</summary>
/// <param name="Options">The caller's.</param>
/// <param name="Prepared">The operator, of all joint signals together.</param>
/// <param name="Loop">The loop for it.</param>
/// <param name="Kind">What the operator is like.</param>
internal sealed record AutoPlan<T>(AutoOptions Options, Prepared<T> Prepared, LoopPlan<T> Loop, MatrixKind Kind)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The loop rests on averages over many rows. Up to this rank it may take a clean signal for noise.</summary>
    public const int SmallRank = 48;

    /// <summary>With an error this large, most of the signal was written off as noise.</summary>
    public const double LargeError = 0.3;

    /// <summary>With more rows for each column than this, little aliasing is left to tell the loop noise from signal.</summary>
    private const double NearlyComplete = 0.9;

    /// <summary>
    /// Each thread holds two square matrices of the rank's size to sample a damaged problem. Up to these ranks it can afford them where
    /// that is seldom needed, and where it is the rule.
    /// </summary>
    private const int SeldomReweighed = 256, OftenReweighed = 1024;

    /// <summary>In a basis, a smaller offset stays in: taking it out would fill a coarse band that may be sparse.</summary>
    private const double OffsetShare = 0.5;

    public Design<T> Design => Loop.Design;

    public Projector<T> Projector => Loop.Factors.Projector;

    public Spectrum<T> Spectrum => Loop.Factors.Spectrum;

    /// <summary>Null where the columns are too long for the sampler.</summary>
    public SamplerPlan<T>? Sampler { get; private init; }

    /// <summary>For joint signals whose weights differ. They then share no column, and are sampled as one signal with groups.</summary>
    public SamplerPlan<T>? SeparateSampler { get; private init; }

    /// <summary>If there are joint signals, the loop of one of them.</summary>
    public LoopPlan<T>? OneSignal { get; private init; }

    /// <summary>Whether this is the plan of a first try, which has only the loop.</summary>
    public bool IsUnfactorized => Projector is BackProjector<T>;

    /// <summary>The largest support that is fitted.</summary>
    public int Capacity => CapacityFor(Design.Rank, Design.Columns, Loop.SparseEntries);

    /// <summary>The operator that the loop sees.</summary>
    public SensingOperator<T> OnUnitColumns() =>
        Spectrum.ColumnScales.IsEmpty ? Prepared.Operator : new ScaledOperator<T>(Prepared.Operator, null, [.. Spectrum.ColumnScales]);

    /// <summary>The plan for many problems.</summary>
    public static AutoPlan<T> Of(SensingOperator<T> a, AutoOptions options)
    {
        var prepared = Prepared<T>.ForProjection(a, options.Workers).With(options.Prior).With(options.Intercept);
        if (a.Layout.OfOne is { } ofOne && options is { Sparsity: null, Prior: null or { Groups: null } })
        {
            prepared = prepared with { Baseline = Baseline<T>.Of(prepared.Operator, Array.ConvertAll(ofOne(), Real<T>.From), OffsetShare) };
        }

        var factors = Factorization<T>.Of(prepared, options.Workers);
        (int rank, int clearRank, int parts) = (factors.Projector.Rank, factors.Projector.ClearRank, a.Layout.Parts);
        string wanted = $"at most {rank / parts}, the rank of the {a.Rows / a.Layout.MeasurementParts}x{a.Columns / parts} operator";
        Guard.Range(!(options.Sparsity > rank / parts), options.Sparsity, wanted, nameof(options.Sparsity));

        int capacity = CapacityFor(clearRank, a.Columns, options.Sparsity * parts);
        Design<T> design = Design<T>.ForRefits(prepared, clearRank, capacity, options.Workers).ForWeights(prepared.Operator);
        factors.ShareWith(design);
        var loop = new LoopPlan<T>(factors, design, a.Layout, options.Sparsity * parts, options.Workers);
        MatrixKind kind = KindOf(loop, options.Signals);
        if (kind == MatrixKind.Random)
        {
            design.KnowToBeRandom(capacity);
        }

        // On an unbalanced matrix the posterior is only of use for a sparse signal, and a compressible one should find that out soon.
        int members = kind == MatrixKind.Unbalanced ? rank / 4 : rank;
        var sampler = SamplerPlan<T>.For(design, factors, options.Signals, members, isSeldomUsed: kind == MatrixKind.Random);
        bool reweighs = rank <= (kind is MatrixKind.Random or MatrixKind.Steep ? SeldomReweighed : OftenReweighed);
        sampler = reweighs && sampler is not null ? sampler with { Left = factors.Left } : sampler;
        var plan = new AutoPlan<T>(options, prepared, loop, kind) { Sampler = sampler };
        return options.Prior is { JointSignals: > 1 } joint ? plan.Jointly(joint) : plan;
    }

    /// <summary>A plan that takes only a few passes over A; null unless A is dense, wide and looks random.</summary>
    public static AutoPlan<T>? Unfactorized(SensingOperator<T> a, AutoOptions options)
    {
        bool isPlain = a.IsDense && !a.Layout.HasBands && options is { Signals: 1, Prior: null or { Form: null, Groups: null } };
        if (!isPlain || a.Rows <= SmallRank || 2 * a.Rows > a.Columns)
        {
            return null;
        }

        var prepared = Prepared<T>.ForProjection(a, options.Workers).With(options.Prior).With(options.Intercept);
        Matrix<T> entries = prepared.Operator.ToMatrix();
        T[] scales = Atoms<T>.Reciprocals(Matrices.ColumnNorms(entries));
        var atoms = new BorrowedAtoms<T>(entries, scales);
        if (RowSurvey.RankIfRandom(atoms) is not { } rank || options.Sparsity > rank / a.Layout.Parts)
        {
            return null;
        }

        var design = Design<T>.ForOneProblem(prepared, rank, atoms);
        var factors = Factorization<T>.None(entries, scales);
        var loop = new LoopPlan<T>(factors, design, a.Layout, options.Sparsity * a.Layout.Parts, options.Workers);
        return design.Survey.LooksRandom ? new(options, prepared, loop, MatrixKind.Random) : null;
    }

    /// <summary>Makes the slots of one thread. They take turns with what follows the loop.</summary>
    public Func<AutoRecovery<T>> CreateSlots(bool alone)
    {
        var course = new Course<T>(this);
        return () => new AutoRecovery<T>(this, course, alone);
    }

    private static int CapacityFor(int rank, int columns, int? sparseEntries) =>
        Math.Max(Math.Max(1, rank == columns ? rank : Exactness.MaxSupportAt(rank)), sparseEntries ?? 0);

    private static MatrixKind KindOf(LoopPlan<T> loop, int signals)
    {
        (Projector<T> projector, Spectrum<T> spectrum, Design<T> design) = (loop.Factors.Projector, loop.Factors.Spectrum, loop.Design);
        bool isWide = projector.Rank <= NearlyComplete * design.Columns && design.Rows < design.Columns;
        bool isUnbalanced = isWide && loop.Layout.HasBands && BandSurvey.IsUnbalanced(projector, loop.Layout, design.Rows);
        return spectrum.IsComplete ? MatrixKind.Complete
            : isUnbalanced && signals == 1 ? MatrixKind.Unbalanced
            : loop.SmearsEntries ? MatrixKind.Smooth
            : !isWide || isUnbalanced || !design.Survey.LooksRandom ? MatrixKind.Structured
            : spectrum.IsSteep ? MatrixKind.Steep
            : MatrixKind.Random;
    }

    private AutoPlan<T> Jointly(SignalPrior prior)
    {
        Prepared<T> joint = Prepared.Jointly(prior);
        LoopPlan<T> loop = Loop with
        {
            Factors = Loop.Factors.Repeated(prior.JointSignals),
            Design = Design.Jointly(joint),
            SparseEntries = Loop.SparseEntries * prior.JointSignals,
        };
        var separate = SamplerPlan<T>.For(loop.Design, loop.Factors, signals: 1, loop.Factors.Projector.Rank, isSeldomUsed: false);
        return this with { Prepared = joint, Loop = loop, OneSignal = Loop, SeparateSampler = separate };
    }
}
