using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Transforms;

/// <summary>An operator or a basis, with the checks that both must pass.</summary>
internal sealed record LinearMap<T>(int Rows, int Columns, int ScratchLength, LinearMap<T>.Product Forward, LinearMap<T>.Product Adjoint)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public delegate void Product(ReadOnlySpan<T> input, Span<T> output, Span<T> scratch);

    /// <summary>For entries of about unit size. In double precision the naive sums are the less accurate side.</summary>
    public static double Tolerance => typeof(T) == typeof(float) ? 4e-6 : 2e-13;

    public static LinearMap<T> Of(SensingOperator<T> a) => new(a.Rows, a.Columns, a.ScratchLength, a.Apply, a.ApplyAdjoint);

    public static LinearMap<T> Of(Basis<T> basis) => new(basis.Length, basis.Length, basis.ScratchLength, basis.Analyze, basis.Synthesize);

    /// <summary>Both products agree with those of the matrix that has these rows.</summary>
    public void Matches(IEnumerable<double[]> rows)
    {
        var random = new Random(Columns);
        double[] x = random.Gaussians(Columns), y = random.Gaussians(Rows);
        var forward = new List<double>();
        var adjoint = new double[Columns];
        foreach (double[] row in rows)
        {
            for (int j = 0; j < Columns; j++)
            {
                adjoint[j] += y[forward.Count] * row[j];
            }

            forward.Add(Plain.Dot(row, x));
        }

        Expect.Close<T>([.. forward], Run(Forward, x.To<T>(), Rows), Tolerance);
        Expect.Close<T>(adjoint, Run(Adjoint, y.To<T>(), Columns), Tolerance);
    }

    /// <summary>A·Aᵀy = y.</summary>
    public void HasOrthonormalRows()
    {
        double[] y = new Random(Rows).Gaussians(Rows);
        Expect.Close<T>(y, Run(Forward, Run(Adjoint, y.To<T>(), Columns), Rows), Tolerance);
    }

    /// <summary>
    /// Against guard pages and at odd offsets, products stay inside their spans, keep their input and give the same bits.
    /// </summary>
    public void IgnoresPlacement()
    {
        using GuardedMemory inputs = new(), outputs = new(), scratches = new();
        foreach ((Product product, int from, int to) in new[] { (Forward, Columns, Rows), (Adjoint, Rows, Columns) })
        {
            T[] values = new Random(from).Gaussians(from).To<T>();
            T[] expected = Run(product, values, to);
            foreach ((bool atEnd, int offset) in new[] { (true, 0), (false, 0), (false, 1), (false, 3) })
            {
                Span<T> input = inputs.Place<T>([.. Poison(offset), .. values], atEnd)[offset..];
                Span<T> output = outputs.Place<T>(Poison(offset + to), atEnd)[offset..];
                product(input, output, scratches.Place<T>(Poison(offset + ScratchLength), atEnd)[offset..]);
                Expect.Close<T>(expected.ToDoubles(), output, 0);
                Expect.Close<T>(values.ToDoubles(), input, 0);
            }
        }
    }

    public void AllocatesNothing()
    {
        T[] x = new T[Columns], y = new T[Rows], scratch = new T[ScratchLength];
        Expect.NoAllocation(() =>
        {
            Forward(x, y, scratch);
            Adjoint(y, x, scratch);
        });
    }

    /// <summary>Many threads, renting their scratch, get the bits that one thread gets.</summary>
    public void IsThreadSafe()
    {
        T[][] inputs = [.. Enumerable.Range(0, 64).Select(seed => new Random(seed).Gaussians(Columns).To<T>())];
        double[][] expected = [.. inputs.Select(x => Run(Adjoint, Run(Forward, x, Rows), Columns).ToDoubles())];
        Parallel.For(0, 8 * inputs.Length, i =>
        {
            T[] y = new T[Rows], x = new T[Columns];
            Forward(inputs[i % inputs.Length], y, default);
            Adjoint(y, x, default);
            Expect.Close<T>(expected[i % inputs.Length], x, 0);
        });
    }

    /// <summary>A product whose output and scratch start as NaN, so that reading either shows.</summary>
    public T[] Run(Product product, T[] input, int outputLength)
    {
        T[] output = Poison(outputLength);
        product(input, output, Poison(ScratchLength));
        return output;
    }

    private static T[] Poison(int length) => [.. Enumerable.Repeat(T.NaN, length)];
}
