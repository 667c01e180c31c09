using HpSparse.Bases;
using HpSparse.Memory;
using HpSparse.Operators;

namespace HpSparse;

/// <summary>The linear map A of y = As, known by its products with vectors. Derive from it to measure with your own transform.</summary>
/// <remarks>
/// Solvers call an operator from many threads at once, so it must keep no state between calls: declare
/// <see cref="ScratchLength"/> and work in the scratch that each call is given.
/// </remarks>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public abstract class SensingOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Creates an operator from <paramref name="columns"/> unknowns to <paramref name="rows"/> measurements.</summary>
    /// <param name="rows">M, at least 1.</param>
    /// <param name="columns">N, at least 1.</param>
    protected SensingOperator(int rows, int columns)
    {
        Guard.Precision<T>();
        Guard.Positive(rows);
        Guard.Positive(columns);
        Rows = rows;
        Columns = columns;
    }

    /// <summary>M, the number of measurements.</summary>
    public int Rows { get; }

    /// <summary>N, the number of unknowns.</summary>
    public int Columns { get; }

    /// <summary>How much scratch one product needs. It must not change.</summary>
    public virtual int ScratchLength => 0;

    /// <summary>Whether AAᵀ = I, which lets solvers project with two products and no set-up. Solvers test the claim.</summary>
    public virtual bool HasOrthonormalRows => false;

    /// <summary>
    /// Whether x is complex, as real and imaginary parts in turn. So is y then, <see cref="Rows"/> and <see cref="Columns"/> count
    /// the parts, and the adjoint is the conjugate transpose. See <see cref="ComplexOperator"/>.
    /// </summary>
    public virtual bool IsComplex => false;

    /// <summary>
    /// Ψ, if this operator is ΦΨ and its unknowns are coefficients. No product shows that, so an operator that wraps the result of
    /// <see cref="Compose"/>, or applies a basis itself, should pass it on.
    /// </summary>
    public virtual Basis<T>? CoefficientBasis => null;

    /// <summary>What the entries stand for: the bands of the basis that this operator was composed with, and complex parts.</summary>
    internal virtual CoefficientLayout Layout
    {
        get
        {
            Guard.Range(!IsComplex || (Rows | Columns) % 2 == 0, $"{Rows}x{Columns}", "even on both sides, for a complex operator", "a");
            if (CoefficientBasis is { } basis)
            {
                CheckFits(basis, nameof(CoefficientBasis));
                return basis.Layout;
            }

            return IsComplex ? CoefficientLayout.Flat(Columns / 2).ToComplex() : CoefficientLayout.Flat(Columns);
        }
    }

    /// <summary>Whether all entries are at hand, so that <see cref="ToMatrix"/> costs nothing and the products need no check.</summary>
    internal virtual bool IsDense => false;

    /// <summary>Where the measurements are taken, if they are samples of the signal or of its spectrum.</summary>
    internal virtual SamplingPattern? Pattern => null;

    /// <summary>Whether the rows are so nearly orthonormal that x += Aᵀ(y − Ax) is a good step and never overshoots.</summary>
    internal virtual bool TakesUnitSteps => HasOrthonormalRows;

    /// <summary>If A is such an operator after a gain for each entry, as coils give: that operator, and the gains.</summary>
    internal virtual (SensingOperator<T> Even, double[] Gains)? Shading => null;

    /// <summary>y = Ax.</summary>
    /// <param name="x">N entries.</param>
    /// <param name="y">Receives M entries.</param>
    /// <param name="scratch">At least <see cref="ScratchLength"/> entries, to allocate nothing. If empty, the call rents its own.</param>
    /// <exception cref="ArgumentException">A span has the wrong length, or two overlap.</exception>
    public void Apply(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch = default)
    {
        Validate(x, y, scratch);
        using var lease = new ScratchLease<T>(scratch, ScratchLength);
        ApplyCore(x, y, lease.Span);
    }

    /// <summary>x = Aᵀy.</summary>
    /// <param name="y">M entries.</param>
    /// <param name="x">Receives N entries.</param>
    /// <param name="scratch">At least <see cref="ScratchLength"/> entries, to allocate nothing. If empty, the call rents its own.</param>
    /// <exception cref="ArgumentException">A span has the wrong length, or two overlap.</exception>
    public void ApplyAdjoint(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch = default)
    {
        Validate(x, y, scratch);
        using var lease = new ScratchLease<T>(scratch, ScratchLength);
        ApplyAdjointCore(y, x, lease.Span);
    }

    /// <summary>
    /// A = ΦΨ, where Φ is this operator: solving with it finds the coefficients of the signal in <paramref name="basis"/>.
    /// </summary>
    /// <param name="basis">Ψ, of length N, and complex if this operator is.</param>
    /// <returns>An operator of the same shape. That of a <see cref="DenseMatrix{T}"/> is a new dense matrix.</returns>
    /// <exception cref="ArgumentException">The basis has the wrong length.</exception>
    public SensingOperator<T> Compose(Basis<T> basis)
    {
        ArgumentNullException.ThrowIfNull(basis);
        CheckFits(basis, nameof(basis));
        return ComposeCore(basis);
    }

    /// <summary>
    /// Checks that <see cref="ApplyAdjoint"/> is the transpose of
    /// <see cref="Apply"/>, by comparing yᵀ(Ax) with (Aᵀy)ᵀx on random vectors.
    /// </summary>
    /// <param name="seed">Chooses the vectors.</param>
    /// <returns>
    /// An estimate of the gap between the two matrices relative to their size, in the Frobenius norm: a few roundings if
    /// they match. It is never NaN. It is infinite if a product is not finite, which includes one that reads its output or
    /// scratch before writing it.
    /// </returns>
    public double AdjointError(ulong seed = 0) => AdjointCheck<T>.Error(this, seed);

    /// <summary>Overwrites <paramref name="y"/> with Ax. The spans are separate and of the right lengths.</summary>
    /// <param name="x">N entries.</param>
    /// <param name="y">M entries of unspecified content.</param>
    /// <param name="scratch"><see cref="ScratchLength"/> entries of unspecified content.</param>
    protected abstract void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch);

    /// <summary>Overwrites <paramref name="x"/> with Aᵀy. The spans are separate and of the right lengths.</summary>
    /// <param name="y">M entries.</param>
    /// <param name="x">N entries of unspecified content.</param>
    /// <param name="scratch"><see cref="ScratchLength"/> entries of unspecified content.</param>
    protected abstract void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch);

    /// <summary>The entries of A, which the caller must not change. The default takes one product for each row or each column.</summary>
    internal virtual Matrix<T> ToMatrix()
    {
        bool tall = Rows > Columns;
        var lines = new Matrix<T>(Math.Min(Rows, Columns), Math.Max(Rows, Columns));
        var unit = new T[lines.Rows];
        var scratch = new T[ScratchLength];
        for (int line = 0; line < lines.Rows; line++)
        {
            unit[line] = T.One;
            if (tall)
            {
                Apply(unit, lines[line], scratch);
            }
            else
            {
                ApplyAdjoint(unit, lines[line], scratch);
            }

            unit[line] = T.Zero;
        }

        return tall ? lines.Transpose() : lines;
    }

    /// <summary>x = mask ⊙ Aᵀy, for a mask of zeros and ones.</summary>
    internal virtual void ApplyAdjointOn(ReadOnlySpan<T> mask, ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        ApplyAdjoint(y, x, scratch);
        Kernels.Vectors<T>.Multiply(x, mask, x);
    }

    /// <summary>The length of each column, if it is known without forming the matrix.</summary>
    internal virtual double[]? ColumnNorms() => null;

    /// <summary>The length of each row, if it is known without forming the matrix.</summary>
    internal virtual double[]? RowNorms() => null;

    /// <summary>The same operator, whose products share their work out if they can. They keep their bits.</summary>
    internal virtual SensingOperator<T> SharedAmong(WorkerPool workers) => this;

    private protected virtual SensingOperator<T> ComposeCore(Basis<T> basis) => new ComposedOperator<T>(this, basis);

    private void CheckFits(Basis<T> basis, string name)
    {
        if (basis.Layout.IsComplex != IsComplex)
        {
            throw new ArgumentException(
                IsComplex
                    ? "The operator is complex and the basis is not; use Basis.ForComplexSignals."
                    : "The basis is complex and the operator is not; use ComplexOperator.FromReal.",
                name);
        }

        Guard.Length(basis.Length, Columns, name, "one for each column");
    }

    private void Validate(ReadOnlySpan<T> x, ReadOnlySpan<T> y, ReadOnlySpan<T> scratch)
    {
        Guard.Length(x.Length, Columns, nameof(x), "one for each column");
        Guard.Length(y.Length, Rows, nameof(y), "one for each row");
        Guard.Apart(x, y, nameof(x), nameof(y));
        Guard.Apart(x, scratch, nameof(x), nameof(scratch));
        Guard.Apart(y, scratch, nameof(y), nameof(scratch));
    }
}
