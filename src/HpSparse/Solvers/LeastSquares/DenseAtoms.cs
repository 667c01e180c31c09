using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>Atoms stored one after another.</summary>
internal sealed class DenseAtoms<T> : Atoms<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private DenseAtoms(Matrix<T> transposed, double[] scales)
        : base(transposed.Columns, scales) => Transposed = transposed.Padded;

    /// <summary>One atom in each row.</summary>
    public Matrix<T> Transposed { get; }

    /// <summary>The atoms of diag(<paramref name="rowScales"/>)·A.</summary>
    [MethodImpl(Jit.Hot)]
    public static DenseAtoms<T> Of(Matrix<T> a, T[]? rowScales = null)
    {
        Matrix<T> transposed = a.Transpose(), padded = transposed.Padded;
        var norms = new double[a.Columns];
        for (int column = 0; column < a.Columns; column++)
        {
            if (rowScales is not null)
            {
                Vectors<T>.Multiply(transposed[column], rowScales, transposed[column]);
            }

            norms[column] = Math.Sqrt(Vectors<T>.Energy(padded[column]));
        }

        double[] scales = Reciprocals(norms);
        for (int column = 0; column < a.Columns; column++)
        {
            Vectors<T>.Scale(Real<T>.From(scales[column]), padded[column]);
            Vectors<T>.Flush(padded[column], Real<T>.From(Real<T>.Negligible));
        }

        return new DenseAtoms<T>(transposed, scales);
    }

    /// <summary>The median, over a few atoms, of the largest correlation with any other.</summary>
    public double Coherence()
    {
        const int Samples = 7;
        var correlations = new T[Columns];
        var largest = new double[Samples];
        for (int sample = 0; sample < Samples; sample++)
        {
            int column = (int)((sample + 0.5) * Columns / Samples);
            Correlate(Transposed[column], correlations, default);
            correlations[column] = T.Zero;
            largest[sample] = Real<T>.ToDouble(Vectors<T>.MaxAbs(correlations));
        }

        Array.Sort(largest);
        return largest[Samples / 2];
    }

    [MethodImpl(Jit.Hot)]
    public override void CopyAtom(int column, Span<T> atom, Span<T> scratch) => Transposed[column].CopyTo(atom);

    [MethodImpl(Jit.Hot)]
    public override void Correlate(ReadOnlySpan<T> vector, Span<T> correlations, Span<T> scratch) => RowProducts<T>.Multiply(Transposed, vector, correlations);

    [MethodImpl(Jit.Hot)]
    public override void Measure(ReadOnlySpan<T> s, Span<T> y, Span<T> scratch)
    {
        y.Clear();
        for (int column = 0; column < s.Length; column++)
        {
            if (s[column] != T.Zero && Scales[column] > 0)
            {
                Vectors<T>.Axpy(s[column] / Real<T>.From(Scales[column]), Transposed[column], y);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void Subtract(ReadOnlySpan<int> columns, ReadOnlySpan<T> weights, Span<T> vector, Span<T> scratch) =>
        RowProducts<T>.AddRows(Transposed, columns, -T.One, weights, vector);
}
