using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Operators;

public sealed class ComplexOperatorTestsInSingle : ComplexOperatorTests<float>;

public sealed class ComplexOperatorTestsInDouble : ComplexOperatorTests<double>;

/// <summary>Complex operators and bases against complex arithmetic.</summary>
public abstract class ComplexOperatorTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Fact]
    public void Dense_sparse_and_widened_matrices_multiply_as_complex_ones_do()
    {
        Complex[][] a = Complexes.Gaussian(5, 9);
        int[] places = [.. Enumerable.Range(0, 45).Reverse()];
        T[] values = places.Select(place => a[place / 9][place % 9]).Pairs().To<T>();
        DenseMatrix<T> real = Planted.Gaussian(5, 9).ToDense<T>();
        Complex[][] widened = [.. Planted.Gaussian(5, 9).Select(row => row.Select(entry => new Complex(entry, 0)).ToArray())];

        Multiplies(a, a.ToDense<T>());
        Multiplies(
            a, ComplexOperator.Sparse<T>(5, 9, [.. places.Select(place => place / 9)], [.. places.Select(place => place % 9)], values));
        Multiplies(widened, ComplexOperator.FromReal(real));
        Multiplies(widened, ComplexOperator.FromReal(new UserOperator<T>(real)));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 2)]
    [InlineData(1, 15)]
    [InlineData(1, 37)]
    [InlineData(1, 256)]
    [InlineData(1, 257)]
    [InlineData(1, 600)]
    [InlineData(7, 1)]
    [InlineData(8, 16)]
    [InlineData(9, 41)]
    [InlineData(37, 6)]
    [InlineData(20, 27)]
    public void The_Fourier_operator_and_basis_are_the_unitary_DFT(int height, int width)
    {
        Complex[][] dft = ReferenceComplex.Dft(height, width);
        bool[] mask = [.. dft.Select((_, point) => point % 3 != 1)];
        int[] backwards = [.. Enumerable.Range(0, width).Reverse()];
        Complex[] x = Complexes.Draw(height * width);
        T[] coefficients = new T[2 * x.Length], again = new T[2 * x.Length];
        Basis<T> basis = height == 1 ? Basis.Fourier<T>(width) : Basis.Fourier<T>(height, width);

        basis.Analyze(x.Pairs().To<T>(), coefficients);
        basis.Synthesize(coefficients, again);

        Expect.Close<T>(ReferenceComplex.Multiply(dft, x).Pairs(), coefficients, 200 * Numbers.Epsilon<T>());
        Expect.Close<T>(x.Pairs(), again, 200 * Numbers.Epsilon<T>());
        Multiplies([.. dft.Where((_, point) => mask[point])], ComplexOperator.Fourier<T>(new(mask, height, width)));
        Multiplies([.. ReferenceComplex.Dft(1, width).Reverse()], ComplexOperator.Fourier<T>(width, backwards));
    }

    [Fact]
    public void A_real_basis_and_a_real_signal_compose_with_a_complex_operator()
    {
        double[] x = new Random(1).Gaussians(32);
        T[] coefficients = new T[32];
        Basis.Haar<T>(32).Analyze(x.To<T>(), coefficients);
        Complex[] Turned(double[] values) => Array.ConvertAll(values, value => value * new Complex(0.5, -2));

        foreach (SensingOperator<T> a in new[] { Complexes.Gaussian(5, 32).ToDense<T>(), ComplexOperator.Fourier<T>(32, [3, 9]) })
        {
            SensingOperator<T> composed = a.Compose(Basis.ForComplexSignals(Basis.Haar<T>(32))), real = ComplexOperator.ForRealSignal(a);
            Expect.Close<double>(a.Measure(Turned(x).Pairs()), composed.Measure(Turned(coefficients.ToDoubles()).Pairs()), 1e-5);
            Expect.Close<double>(a.Measure(x.Select(value => new Complex(value, 0)).Pairs()), real.Measure(x), 1e-5);
            Assert.InRange(real.AdjointError() + composed.AdjointError(), 0, 100 * Numbers.Epsilon<T>());
        }
    }

    [Fact]
    public void Misuse_is_named()
    {
        DenseMatrix<T> real = Planted.Gaussian(4, 6).ToDense<T>(), complex = Complexes.Gaussian(2, 3).ToDense<T>();
        Expect.Refusal("must be even", () => ComplexOperator.Dense<T>(new T[2, 3]));
        Expect.Refusal("two for each", () => ComplexOperator.Sparse<T>(2, 2, [0], [0], [T.One]));
        Expect.Refusal("columnIndices", () => ComplexOperator.Sparse<T>(2, 2, [0], [2], [T.One, T.One]));
        Expect.Refusal("frequencies", () => ComplexOperator.Fourier<T>(8, [8]));
        Expect.Refusal("frequencies is empty", () => ComplexOperator.Fourier<T>(8, []));
        Expect.Refusal("false everywhere", () => ComplexOperator.Fourier<T>(new bool[2, 2]));
        Expect.Refusal("points", () => Basis.Fourier<T>(1 << 14, 1 << 13));
        Expect.Refusal("real measurements", () => ComplexOperator.FromReal(ComplexOperator.ForRealSignal(complex)));
        Expect.Refusal("must be complex", () => ComplexOperator.ForRealSignal(real));
        Expect.Refusal("FromReal", () => real.Compose(Basis.Fourier<T>(3)));
        Expect.Refusal("ForComplexSignals", () => complex.Compose(Basis.Dct<T>(6)));
        Expect.Refusal("real signals", () => Basis.ForComplexSignals(Basis.Fourier<T>(3)));
        Expect.Refusal("even on both sides", () => new AutoSolver<T>(new UserOperator<T>(real, [0, 1, 2]) { ClaimsComplex = true }));
    }

    private static void Multiplies(Complex[][] expected, SensingOperator<T> a)
    {
        Complex[] x = Complexes.Draw(expected[0].Length, 2), y = Complexes.Draw(expected.Length, 3);
        T[] adjoint = new T[a.Columns];
        a.ApplyAdjoint(y.Pairs().To<T>(), adjoint);

        Assert.True(a.IsComplex);
        Expect.Close<double>(ReferenceComplex.Multiply(expected, x).Pairs(), a.Measure(x.Pairs()), 200 * Numbers.Epsilon<T>());
        Expect.Close<T>(ReferenceComplex.Multiply(ReferenceComplex.Adjoint(expected), y).Pairs(), adjoint, 200 * Numbers.Epsilon<T>());
    }
}
