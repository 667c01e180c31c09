using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>The columns of an operator scaled to unit length, as a greedy method reads them.</summary>
internal abstract class Atoms<T>(int rows, double[] scales)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Rows { get; } = rows;

    public int Columns => Scales.Length;

    /// <summary>What each column was multiplied by, and so what turns an atom's coefficient into an entry of s. 0 for an empty column.</summary>
    public double[] Scales { get; } = scales;

    /// <summary>A fixed random vector of the atoms' length, with entries of about unit size.</summary>
    public T[] Probe { get; } = Probes<T>.Uniform(rows);

    public virtual int ScratchLength => 0;

    /// <summary>One over each norm; 0 for a column that is only the rounding of the others, since scaling it up would invent an atom.</summary>
    public static double[] Reciprocals(double[] norms) => Reciprocals(norms, 4 * Real<T>.Epsilon);

    /// <summary>One over each norm, and 0 for those below <paramref name="share"/> of the largest.</summary>
    public static double[] Reciprocals(double[] norms, double share)
    {
        double floor = Math.Max(share * norms.Max(), Real<T>.Negligible);
        return Array.ConvertAll(norms, norm => norm > floor ? 1 / norm : 0);
    }

    /// <summary>Copies one atom into a span that is padded to whole cache lines.</summary>
    public abstract void CopyAtom(int column, Span<T> atom, Span<T> scratch);

    /// <summary>Each atom's inner product with a vector that is padded to whole cache lines.</summary>
    public abstract void Correlate(ReadOnlySpan<T> vector, Span<T> correlations, Span<T> scratch);

    /// <summary>y = As for a sparse s, into a span that is padded to whole cache lines.</summary>
    public abstract void Measure(ReadOnlySpan<T> s, Span<T> y, Span<T> scratch);

    /// <summary>vector −= Σ weightsᵢ·atom(columnsᵢ).</summary>
    public abstract void Subtract(ReadOnlySpan<int> columns, ReadOnlySpan<T> weights, Span<T> vector, Span<T> scratch);
}
