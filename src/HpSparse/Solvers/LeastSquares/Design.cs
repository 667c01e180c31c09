using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>The design matrix: what fitting supports needs of A alone. Every thread shares it.</summary>
internal sealed class Design<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>An explicit factorisation for each thread is the sturdier way, as long as it stays within this many entries.</summary>
    private const long FactorEntries = 1 << 23;

    /// <summary>Beyond this many, conjugate gradients on random columns are as quick, and they take no memory.</summary>
    private const long RandomFactorEntries = 1 << 19;

    /// <summary>Up to this ratio of lengths, no row's residual is lost in the rounding of another's.</summary>
    private const double EvenRows = 16;

    private readonly Lazy<bool> _isInGeneralPosition;
    private readonly int[] _twins;

    private Design(Prepared<T> a, int rank, Atoms<T> plain, Atoms<T> balanced, ColumnSurvey? survey = null)
    {
        Rows = a.Operator.Rows;
        Rank = rank;
        Groups = a.Groups;
        IsComplex = a.Operator.Layout.IsComplex;
        IsNonNegative = a.IsNonNegative;
        Plain = plain;
        IsFittedIteratively = plain is OperatorAtoms<T>;
        Balanced = balanced;
        Probes = Probes<T>.Uniform(Sizes.Of(a.Operator, (long)Math.Max(Rows, Columns) + Buffer<T>.Line));
        Survey = survey ?? ColumnSurvey.Of(balanced, a.Operator.Layout);
        _twins = balanced is DenseAtoms<T> dense && !Survey.HasAnyTwins ? TwinColumns.Of(dense, a.Operator.Layout.Parts) : [];
        _isInGeneralPosition = new(() => a.IsDense && GeneralPosition<T>.OfEntries(a.Operator.ToMatrix()));
    }

    public int Rows { get; }

    public int Columns => Plain.Columns;

    /// <summary>The rank of A, as far as it is clear of rounding.</summary>
    public int Rank { get; }

    /// <summary>The columns that enter a fit together; null if each stands alone.</summary>
    public Grouping? Groups { get; }

    public bool IsComplex { get; }

    public bool IsNonNegative { get; }

    /// <summary>If this is the design of joint signals, that of one of them.</summary>
    public Design<T>? OneSignal { get; private init; }

    /// <summary>The atoms of A, in which noise is white.</summary>
    public Atoms<T> Plain { get; }

    /// <summary>The atoms of A with equally long rows, in which rounding is. Often the very same.</summary>
    public Atoms<T> Balanced { get; }

    /// <summary>Where the plain atoms are compressed and a problem may be damaged, the same with all their rows.</summary>
    public OperatorAtoms<T>? Uncompressed { get; private set; }

    /// <summary>How far the columns are from random ones.</summary>
    public ColumnSurvey Survey { get; }

    /// <summary>Whether the atoms are stored, in the coordinates of y.</summary>
    public bool HoldsColumns => Plain is not (OperatorAtoms<T> or CompressedAtoms<T>);

    /// <summary>Whether a support is fitted by conjugate gradients, and not by factorising its columns.</summary>
    public bool IsFittedIteratively { get; private set; }

    /// <summary>Whether the entries are at hand, and show no arithmetic structure.</summary>
    public bool IsInGeneralPosition => _isInGeneralPosition.Value;

    /// <summary>Fixed random numbers of about unit size: a cache line more than there are rows or columns.</summary>
    public T[] Probes { get; }

    /// <summary>
    /// For fits on supports of up to <paramref name="capacity"/> columns. The atoms are held if such a fit can be factorised.
    /// </summary>
    public static Design<T> ForRefits(Prepared<T> a, int rank, int capacity, WorkerPool? workers)
    {
        bool tall = rank > 0 && a.Operator.Rows > 2L * a.Operator.Columns;
        long factor = (long)capacity * ((tall ? rank : a.Operator.Rows) + capacity);
        if (factor > FactorEntries || !(a.IsDense || a.Entries <= Prepared<T>.SmallEntries))
        {
            return ForManyProblems(a, rank, rowScales => MatrixFree(a.Operator, rowScales, Probes<T>.RoughColumnNorms));
        }

        a = a with { Operator = new DenseMatrix<T>(a.Operator.ToMatrix(), a.Operator.Layout) };
        Matrix<T> entries = a.Operator.ToMatrix();
        return ForManyProblems(
            a, rank, rowScales => tall ? CompressedAtoms<T>.Of(entries, rowScales, workers) : DenseAtoms<T>.Of(entries, rowScales));
    }

    /// <summary>For greedy choice, which needs each column's length, and its atoms in the coordinates of y.</summary>
    public static Design<T> ForPursuit(Prepared<T> a, int rank) => ForManyProblems(a, rank, rowScales =>
        a.IsDense ? DenseAtoms<T>.Of(a.Operator.ToMatrix(), rowScales) : MatrixFree(a.Operator, rowScales, Probes<T>.ColumnNorms));

    /// <summary>For one problem on a dense matrix that looks random, whose atoms are at hand.</summary>
    public static Design<T> ForOneProblem(Prepared<T> a, int rank, Atoms<T> atoms) => new(a, rank, atoms, atoms);

    /// <summary>Readies this design for weights, which may take the operator itself.</summary>
    public Design<T> ForWeights(SensingOperator<T> a)
    {
        Uncompressed = Plain is CompressedAtoms<T> ? new(a, null, Norms()) : null;
        return this;
    }

    /// <summary>Takes note that the matrix is wide and random, so that any support of up to so many columns is well conditioned.</summary>
    public void KnowToBeRandom(int capacity) => IsFittedIteratively |= (long)capacity * (Rows + capacity) > RandomFactorEntries;

    /// <summary>For joint signals, each of which has this design.</summary>
    public Design<T> Jointly(Prepared<T> joint)
    {
        double[] norms = Norms();
        var atoms = new OperatorAtoms<T>(joint.Operator, null, [.. Enumerable.Repeat(norms, joint.Signals).SelectMany(copy => copy)]);
        return new(joint, Rank * joint.Signals, atoms, atoms, Survey) { OneSignal = this };
    }

    /// <summary>Whether another column is known to be all but the same as one on which a signal is not zero.</summary>
    public bool HasTwinIn(ReadOnlySpan<T> s)
    {
        bool isUsed = false;
        foreach (int twin in (OneSignal ?? this)._twins)
        {
            for (int entry = twin; entry < s.Length; entry += (OneSignal ?? this).Columns)
            {
                isUsed |= s[entry] != T.Zero || (IsComplex && s[entry + 1] != T.Zero);
            }
        }

        return isUsed;
    }

    /// <summary>A fit is exact at a relative residual of 3·10⁻¹³ in double and 3·10⁻⁶ in float.</summary>
    public Exactness ExactnessFor(Measurements<T> y) =>
        new(y.RankLeft(Rank), Columns, ActiveSet<T>.Rounding * ActiveSet<T>.Rounding * y.Cancellation);

    /// <param name="y">The measurements.</param>
    /// <param name="noiseVariance">σ² if it is known.</param>
    public DescriptionLength CostFor(Measurements<T> y, double? noiseVariance = null) =>
        new(y.RankLeft(Rows), Columns, ExactnessFor(y).Floor, noiseVariance / Vectors<T>.Energy(y.Padded) ?? 0, Groups?.MeanSize ?? 1);

    private double[] Norms() => [.. Plain.Scales.ToArray().Select(scale => scale > T.Zero ? 1 / Real<T>.ToDouble(scale) : 0)];

    private static Design<T> ForManyProblems(Prepared<T> a, int rank, Func<T[]?, Atoms<T>> createAtoms)
    {
        Atoms<T> plain = createAtoms(null);
        var design = new Design<T>(a, rank, plain, RowScales(a.Operator) is { } scales ? createAtoms(scales) : plain);

        // Now, because a solve may not allocate, and so that the matrix can be let go.
        _ = design.IsInGeneralPosition;
        return design;
    }

    private static OperatorAtoms<T> MatrixFree(SensingOperator<T> a, T[]? rowScales, Func<SensingOperator<T>, double[]> columnNorms) =>
        new(a, rowScales, columnNorms(rowScales is null ? a : new ScaledOperator<T>(a, rowScales, null)));

    /// <summary>What makes the rows equally long; null if they nearly are.</summary>
    private static T[]? RowScales(SensingOperator<T> a)
    {
        double[] norms = a.HasOrthonormalRows ? [1] : Probes<T>.RowNorms(a);
        bool even = norms.Max() <= EvenRows * norms.Where(norm => norm > 0).DefaultIfEmpty().Min();
        return even ? null : Atoms<T>.Reciprocals(norms, 0);
    }
}
