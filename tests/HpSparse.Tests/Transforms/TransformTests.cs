using HpSparse.Reference;
using HpSparse.Tests.Support;
using HpSparse.Transforms;

namespace HpSparse.Tests.Transforms;

public sealed class SingleTransformTests : TransformTests<float>;

public sealed class DoubleTransformTests : TransformTests<double>;

public abstract class TransformTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Fact]
    public void The_cosine_transform_matches_its_matrix_at_every_short_length()
    {
        for (int length = 1; length <= 256; length++)
        {
            LinearMap<T> map = Map(Transform.Cosine<T>(length));
            map.Matches(Naive.Matrix(length, k => Naive.CosineRow(length, k)));
            map.IgnoresPlacement();
        }
    }

    [Theory]
    [InlineData(512)]
    [InlineData(1000)]
    [InlineData(1009)]
    [InlineData(4 * 11 * 31)]
    [InlineData(4 * 17 * 19)]
    [InlineData(4 * 7 * 37)]
    public void The_cosine_transform_matches_its_matrix_on_full_and_partial_registers(int length)
    {
        LinearMap<T> map = Map(Transform.Cosine<T>(length));
        map.Matches(Naive.Matrix(length, k => Naive.CosineRow(length, k)));
        map.IgnoresPlacement();
    }

    [Theory]
    [InlineData(1 << 17)]
    [InlineData(150_000)]
    [InlineData(65_537)]
    public void A_long_cosine_transform_has_the_right_rows(int length) => HasRows(Transform.Cosine<T>(length), Naive.CosineRow);

    [Fact]
    public void The_Hadamard_transform_matches_its_matrix()
    {
        for (int length = 2; length <= 1024; length *= 2)
        {
            LinearMap<T> map = Map(Transform.Hadamard<T>(length));
            map.Matches(Naive.Matrix(length, k => Naive.HadamardRow(length, k)));
            map.IgnoresPlacement();
        }
    }

    [Theory]
    [InlineData(1 << 11)]
    [InlineData(1 << 12)]
    [InlineData(1 << 15)]
    public void A_long_Hadamard_transform_has_the_right_rows(int length) => HasRows(Transform.Hadamard<T>(length), Naive.HadamardRow);

    [Fact]
    public void A_prime_length_needs_no_more_than_linear_scratch()
    {
        const int Prime = 65_537;
        Assert.InRange(Transform.Cosine<T>(Prime).ScratchLength, Prime, 12 * Prime);
    }

    private static LinearMap<T> Map(Transform<T> transform) =>
        new(transform.Length, transform.Length, transform.ScratchLength, transform.Forward, transform.Inverse);

    private static void HasRows(Transform<T> transform, Func<int, int, double[]> row)
    {
        int length = transform.Length;
        var random = new Random(length);
        double[] signal = random.Gaussians(length);
        LinearMap<T> map = Map(transform);
        double[] coefficients = map.Run(map.Forward, signal.To<T>(), length).ToDoubles();
        int[] frequencies = [0, 1, length / 4, length / 2, length - 1, .. Enumerable.Range(0, 8).Select(_ => random.Next(length))];
        foreach (int k in frequencies)
        {
            Expect.Close(Plain.Dot(row(length, k), signal), coefficients[k], LinearMap<T>.Tolerance);
        }

        map.HasOrthonormalRows();
    }
}
