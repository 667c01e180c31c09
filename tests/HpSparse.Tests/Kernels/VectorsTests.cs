using HpSparse.Kernels;
using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Kernels;

public sealed class VectorsTestsInSingle : VectorsTests<float>;

public sealed class VectorsTestsInDouble : VectorsTests<double>;

/// <summary>The level-1 kernels against plain loops.</summary>
public abstract class VectorsTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly double Rounding = Numbers.Epsilon<T>();

    [Fact]
    public void Dot_sums_the_products_wherever_the_spans_start() => KernelBench<T>.AtEveryLength(bench =>
    {
        double[] x = bench.Draw(), y = bench.Draw();

        T dot = Vectors<T>.Dot(bench.Place(x), bench.Place(y));

        Expect.Close(Plain.Dot(x, y), double.CreateTruncating(dot), bench.SumTolerance);
        Assert.Equal(Vectors<T>.Dot(x.To<T>(), y.To<T>()), dot);
        Expect.Close(Plain.Dot(x, x), Vectors<T>.Energy(bench.Place(x)), bench.SumTolerance);
    });

    [Fact]
    public void Track_measures_the_move_and_copies() => KernelBench<T>.AtEveryLength(bench =>
    {
        double[] x = bench.Draw(), y = bench.Draw();
        Span<T> copy = bench.Place(y);

        Expect.Close(Math.Pow(Plain.Distance(x, y), 2), Vectors<T>.Track(bench.Place(x), copy), 2 * bench.SumTolerance);
        Expect.Close<T>(x, copy, 0);
    });

    [Fact]
    public void Linear_combinations_are_taken_entry_by_entry() => KernelBench<T>.AtEveryLength(bench =>
    {
        double[] x = bench.Draw(), y = bench.Draw();
        Span<T> source = bench.Place(x), result = bench.Place(y);

        Vectors<T>.Axpby(Real<T>.From(0.75), source, Real<T>.From(-1.5), result);
        Vectors<T>.Axpy(Real<T>.From(-0.25), source, result);
        Vectors<T>.Scale(Real<T>.From(0.375), result);
        Vectors<T>.Multiply(result, source, result);

        Expect.Close<T>([.. x.Zip(y, (first, second) => ((0.5 * first) - (1.5 * second)) * 0.375 * first)], result, 16 * Rounding);
    });

    [Fact]
    public void MaxAbs_and_Flush_go_by_size() => KernelBench<T>.AtEveryLength(bench =>
    {
        double[] x = bench.Draw();
        Span<T> values = bench.Place(x);
        double floor = Math.Abs(x.LastOrDefault(1));

        Assert.Equal(x.Append(0).Max(Math.Abs), Real<T>.ToDouble(Vectors<T>.MaxAbs(values)));
        Assert.Equal(x.Count(value => Math.Abs(value) >= floor), Vectors<T>.Flush(values, Real<T>.From(floor)));
        Expect.Close<T>([.. x.Select(value => Math.Abs(value) >= floor ? value : 0)], values, 0);
    });

    [Fact]
    public void IsFinite_sees_every_place() => KernelBench<T>.AtEveryLength(bench =>
    {
        Span<T> values = bench.Place(bench.Draw());
        Assert.True(Vectors<T>.IsFinite(values));
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (i % 3) switch { 0 => T.NaN, 1 => T.PositiveInfinity, _ => T.NegativeInfinity };
            Assert.False(Vectors<T>.IsFinite(values));
            values[i] = T.One;
        }
    });

    [Fact]
    public void A_shorter_second_span_is_refused_before_any_unchecked_access()
    {
        T[] longer = new T[64], shorter = new T[63];

        Assert.Throws<ArgumentOutOfRangeException>(() => Vectors<T>.Dot(longer, shorter));
        Assert.Throws<ArgumentOutOfRangeException>(() => Vectors<T>.Track(longer, shorter));
        Assert.Throws<ArgumentOutOfRangeException>(() => Vectors<T>.Axpy(T.One, longer, shorter));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(0)]
    [InlineData(1)]
    public void Norms_neither_overflow_nor_underflow(int direction) => KernelBench<T>.AtEveryLength(bench =>
    {
        int exponent = direction * (Real<T>.MaxExponent - 30);
        double[] x = bench.Draw(5 * bench.Length);
        Span<T> values = bench.Place(x.Times(Math.ScaleB(1, exponent)));

        Expect.Close(Plain.Norm(x), Math.ScaleB(Scaling<T>.Norm(values), -exponent), 32 * Rounding * Plain.Norm(x));
        int taken = Scaling<T>.Normalize(values, values);
        Expect.Close<T>(x.Times(Math.ScaleB(1, exponent - taken)), values, 0);
        Assert.True(x.Length == 0 || Real<T>.ToDouble(Vectors<T>.MaxAbs(values)) is >= 1 and < 2);
    });

    [Fact]
    public void A_shift_may_be_wider_than_the_range_of_exponents()
    {
        T[] values = [T.Epsilon, T.Zero];

        int exponent = Scaling<T>.Normalize(values, values);
        Assert.Equal([T.One, T.Zero], values);

        Scaling<T>.Shift(values, exponent, values);
        Assert.Equal([T.Epsilon, T.Zero], values);
    }
}
