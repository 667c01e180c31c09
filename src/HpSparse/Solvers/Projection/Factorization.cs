using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Projection;

/// <summary>What message passing works with: a projector on unit columns, and the singular values behind it.</summary>
/// <param name="Projector">The quickest that serves.</param>
/// <param name="Spectrum">Flat where it is not known.</param>
internal sealed record Factorization<T>(Projector<T> Projector, Spectrum<T> Spectrum)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The L of A = L·Q, where it is stored.</summary>
    public SpectralWhitening<T>? Left { get; private init; }

    public static Factorization<T> Of(Prepared<T> prepared, WorkerPool? workers)
    {
        // In a basis with bands the coefficients' units mean something, and a short column is one that was barely measured.
        SensingOperator<T> a = prepared.Operator;
        T[]? scales = !a.Layout.HasBands && !a.HasOrthonormalRows && a.ColumnNorms() is { } norms ? Atoms<T>.Reciprocals(norms) : null;
        if (!prepared.IsDense)
        {
            return Flat(Projector<T>.MatrixFree(scales is null ? a : new ScaledOperator<T>(a, null, scales), workers), scales);
        }

        // With more rows, an estimate has too many entries to gain from reading only their columns.
        return Stored(a, scales, byColumns: 2 * a.Rows <= a.Columns, workers);
    }

    /// <summary>For a denoiser that looks at neighbours, whose estimate is neither sparse nor may be scaled entry by entry.</summary>
    public static Factorization<T> OfGivenColumns(Prepared<T> prepared, WorkerPool? workers) =>
        prepared.IsDense && prepared.Entries <= Prepared<T>.SmallEntries
            ? Stored(prepared.Operator, scales: null, byColumns: false, workers)
            : Flat(Projector<T>.MatrixFree(prepared.Operator, workers), scales: null);

    /// <summary>For a matrix that is not worth factorising.</summary>
    public static Factorization<T> None(Matrix<T> a, T[] scales) => Flat(new BackProjector<T>(a, scales), scales);

    /// <summary>Drops what the design holds too, where that saves memory and loses nothing.</summary>
    public void ShareWith(Design<T> design)
    {
        bool hasSameColumns = design.HoldsColumns && !Spectrum.ColumnScales.IsEmpty;
        if (hasSameColumns && typeof(T) != typeof(float) && (Projector, Left) is (ColumnProjector<T> wide, GentleWhitening<T> gentle))
        {
            wide.Lighten(gentle.Directions, design.Plain);
        }
    }

    public Factorization<T> Repeated(int signals) => new(new RepeatedProjector<T>(Projector, signals), Spectrum.Repeated(signals));

    /// <summary>For a projector whose singular values are all 1, or are not known.</summary>
    public static Factorization<T> Flat(Projector<T> projector, T[]? scales) =>
        new(projector, new Spectrum<T>([.. Enumerable.Repeat(1.0, projector.Rank)], projector.Columns, scales));

    private static Factorization<T> Stored(SensingOperator<T> a, T[]? scales, bool byColumns, WorkerPool? workers)
    {
        SingularBasis<T> basis = (byColumns ? SingularBasis<T>.TryQuickly(a.ToMatrix(), scales, workers) : null)
            ?? SingularBasis<T>.Of(a.ToMatrix(), scales, workers);
        Projector<T> projector = byColumns && basis.Q.Rows > 0
            ? new ColumnProjector<T>(basis, workers)
            : new DenseProjector<T>(basis.Q.ByRows(), basis.Whitening, basis.ClearRank, workers);
        return new(projector, new Spectrum<T>(basis.Power, a.Columns, scales)) { Left = basis.Whitening };
    }
}
