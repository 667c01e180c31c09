using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>
/// The columns of an operator scaled to unit length. A weight is an atom's coefficient: an entry of s times its column's length.
/// </summary>
/// <remarks>Vectors of the atoms' length are padded to whole cache lines.</remarks>
internal abstract class Atoms<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly T[] _scales;
    private readonly T[] _lengths;
    private readonly T[]? _rowScales;

    /// <param name="rows">The length of an atom.</param>
    /// <param name="scales">What each column was multiplied by; 0 for an empty one.</param>
    /// <param name="rowScales">What each row was multiplied by before that, if anything.</param>
    protected Atoms(int rows, T[] scales, T[]? rowScales) => (Rows, _scales, _lengths, _rowScales) =
        (rows, scales, Array.ConvertAll(scales, scale => scale > T.Zero ? T.One / scale : T.Zero), rowScales);

    /// <summary>With the size and the scales of others.</summary>
    protected Atoms(Atoms<T> like) => (Rows, _scales, _lengths, _rowScales) = (like.Rows, like._scales, like._lengths, like._rowScales);

    public int Rows { get; }

    public int Columns => _scales.Length;

    public ReadOnlySpan<T> Scales => _scales;

    public virtual int ScratchLength => 0;

    /// <summary>The operator whose columns are the atoms, if they can be fitted by its products.</summary>
    public virtual SensingOperator<T>? Operator => null;

    /// <summary>
    /// One over each norm; 0 for a column that is only the rounding of the others, since scaling it up would invent an atom.
    /// </summary>
    public static T[] Reciprocals(double[] norms) => Reciprocals(norms, 4 * Real<T>.Epsilon);

    /// <summary>One over each norm, and 0 for those below <paramref name="share"/> of the largest.</summary>
    public static T[] Reciprocals(double[] norms, double share)
    {
        double floor = Math.Max(share * norms.Max(), Real<T>.Negligible);
        return Array.ConvertAll(norms, norm => norm > floor ? Real<T>.From(1 / norm) : T.Zero);
    }

    /// <summary>The scales of columns that are taken as they are.</summary>
    public static T[] Ones(int columns) => [.. Enumerable.Repeat(T.One, columns)];

    public void ToWeights(ReadOnlySpan<T> s, Span<T> weights) => Vectors<T>.Multiply(s, _lengths, weights);

    public void ToSignal(ReadOnlySpan<T> weights, Span<T> s) => Vectors<T>.Multiply(weights, _scales, s);

    /// <summary>Writes the measurements in the atoms' coordinates.</summary>
    /// <returns>The energy of the part of y that those coordinates leave out, and that no atom reaches.</returns>
    public virtual double Express(ReadOnlySpan<T> y, Span<T> target, Span<T> scratch)
    {
        target.Clear();
        y.CopyTo(target);
        if (_rowScales is not null)
        {
            Vectors<T>.Multiply(y, _rowScales, target);
        }

        return 0;
    }

    public abstract void CopyAtom(int column, Span<T> atom, Span<T> scratch);

    /// <summary>Each atom's inner product with a vector.</summary>
    public abstract void Correlate(ReadOnlySpan<T> vector, Span<T> correlations, Span<T> scratch);

    /// <summary>The same, where four digits are enough.</summary>
    public virtual void CorrelateRoughly(ReadOnlySpan<T> vector, Span<T> correlations, Span<T> scratch) =>
        Correlate(vector, correlations, scratch);

    /// <summary>For set-up: hands over the number and the correlations of each of several vectors.</summary>
    public virtual void CorrelateEach(Matrix<T> vectors, Action<int, Span<T>> use)
    {
        T[] correlations = new T[Columns], scratch = new T[ScratchLength];
        for (int row = 0; row < vectors.Rows; row++)
        {
            Correlate(vectors[row], correlations, scratch);
            use(row, correlations);
        }
    }

    /// <summary>vector = Σ weightsⱼ·atomⱼ, over all atoms.</summary>
    public abstract void Combine(ReadOnlySpan<T> weights, Span<T> vector, Span<T> scratch);

    /// <summary>vector −= Σ weightsᵢ·atom(columnsᵢ).</summary>
    public abstract void Subtract(ReadOnlySpan<int> columns, ReadOnlySpan<T> weights, Span<T> vector, Span<T> scratch);
}
