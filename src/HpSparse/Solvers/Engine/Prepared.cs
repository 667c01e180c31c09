using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Threading;

namespace HpSparse.Solvers.Engine;

/// <summary>The caller's operator A = 2ᵉ·Â, checked, with Â of moderate scale and made dense where that pays.</summary>
internal sealed record Prepared<T>(SensingOperator<T> Operator, int Exponent, T[][]? ColumnMeans = null)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Up to this many entries, factorising a dense copy beats conjugate gradients and finds the exact rank.</summary>
    public const long SmallEntries = 1 << 22;

    private const int ModerateExponent = 8;

    /// <summary>The entries that are zero together; null if each stands alone.</summary>
    public Grouping? Groups { get; init; } = Grouping.Of(Operator.Layout);

    public bool IsNonNegative { get; init; }

    public Baseline<T>? Baseline { get; init; }

    public int Signals { get; private init; } = 1;

    public Shape<T> Shape =>
        new(Operator.Rows, Operator.Columns, Exponent, ColumnMeans, Operator.Layout.Parts, Operator.Layout.MeasurementParts, Signals)
        {
            Baseline = Signals == 1 ? Baseline : null,
        };

    public bool IsDense => Operator.IsDense;

    public long Entries => (long)Operator.Rows * Operator.Columns;

    /// <summary>For a method that projects, which has no use for the entries of an operator with orthonormal rows.</summary>
    public static Prepared<T> ForProjection(SensingOperator<T> a, WorkerPool? workers) =>
        Of(a, a.HasOrthonormalRows ? 0 : SmallEntries, workers);

    public static Prepared<T> Of(SensingOperator<T> a, long denseEntries, WorkerPool? workers = null)
    {
        if (a.IsDense)
        {
            return OfDense(a);
        }

        a = Loop.WorkersFor(a.Columns, workers) is { } shared ? a.SharedAmong(shared) : a;
        int exponent = OperatorGuard<T>.Check(a);
        if ((long)a.Rows * a.Columns <= denseEntries)
        {
            return OfDense(new DenseMatrix<T>(a.ToMatrix(), a.Layout));
        }

        if (a.HasOrthonormalRows || Math.Abs(exponent) <= ModerateExponent)
        {
            return new Prepared<T>(a, 0);
        }

        exponent = Math.Clamp(exponent, -Real<T>.MaxExponent + ModerateExponent, Real<T>.MaxExponent);
        T[] scales = [.. Enumerable.Repeat(Real<T>.From(Math.ScaleB(1, -exponent)), a.Columns)];
        return new Prepared<T>(new ScaledOperator<T>(a, null, scales), exponent);
    }

    /// <summary>This operator, or if an intercept is fitted, what the intercept leaves of it.</summary>
    public Prepared<T> With(bool intercept)
    {
        if (!intercept)
        {
            return this;
        }

        if (Operator.Rows == Operator.Layout.MeasurementParts)
        {
            const string Fault = "needs at least 2 measurements; with 1, the intercept explains any y.";
            throw Guard.WithParts(new ArgumentException($"Intercept {Fault}", nameof(intercept)), Fault);
        }

        var centred = new CentredOperator<T>(Operator);
        return this with
        {
            Operator = IsDense ? new DenseMatrix<T>(centred.ToMatrix(), centred.Layout) : centred,
            ColumnMeans = centred.ColumnMeans(),
        };
    }

    /// <summary>With what the caller knows of one signal.</summary>
    public Prepared<T> With(SignalPrior? prior)
    {
        prior?.Check(Operator.Layout);
        return prior is null ? this : this with { Groups = Grouping.Of(Operator.Layout, prior.Groups), IsNonNegative = prior.NonNegative };
    }

    /// <summary>For several such signals with one support.</summary>
    public Prepared<T> Jointly(SignalPrior prior) => this with
    {
        Operator = new RepeatedOperator<T>(Operator, prior.JointSignals),
        Groups = Grouping.Of(Operator.Layout, prior.Groups, prior.JointSignals),
        Signals = prior.JointSignals,
    };

    private static Prepared<T> OfDense(SensingOperator<T> a)
    {
        Matrix<T> entries = a.ToMatrix();
        T peak = T.Zero;
        for (int row = 0; row < a.Rows; row++)
        {
            peak = T.Max(peak, Vectors<T>.MaxAbs(entries.Padded[row]));
        }

        int exponent = Scaling<T>.Exponent(peak);
        if (Math.Abs(exponent) <= ModerateExponent)
        {
            return new Prepared<T>(a, 0);
        }

        var scaled = new Matrix<T>(a.Rows, a.Columns);
        for (int row = 0; row < a.Rows; row++)
        {
            Scaling<T>.Shift(entries[row], -exponent, scaled[row]);
        }

        return new Prepared<T>(new DenseMatrix<T>(scaled, a.Layout), exponent);
    }
}
