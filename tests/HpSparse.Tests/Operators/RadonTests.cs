using CsCheck;
using HpSparse.Reference;
using HpSparse.Tests.Support;
using HpSparse.Tests.Transforms;

namespace HpSparse.Tests.Operators;

public sealed class SingleRadonTests : RadonTests<float>;

public sealed class DoubleRadonTests : RadonTests<double>;

public abstract class RadonTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly double[] Angles = [0, 45, 90, 135, 180, 270, -45, 0.01, 17, 44.9, 61, 123.4, 200, -400, 17];

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 2)]
    [InlineData(17, 17)]
    [InlineData(32, 32)]
    [InlineData(16, 75)]
    [InlineData(41, 6)]
    public void Matches_the_reference(int side, int detectors)
    {
        var map = LinearMap<T>.Of(SensingOperator.Radon<T>(side, Angles, detectors));
        map.Matches(ReferenceInstruments.RadonRows(side, Angles, detectors));
        map.IgnoresPlacement();
    }

    [Fact]
    public void Any_size_and_angles_give_an_exact_adjoint() =>
        Gen.Select(Gen.Int[1, 70], Gen.Int[1, 100], Gen.Double[-360, 360].Array[1, 50]).Check(
            draw =>
            {
                (int side, int detectors, double[] degrees) = draw;
                Expect.Close(0, SensingOperator.Radon<T>(side, [45, .. degrees], detectors).AdjointError(), LinearMap<T>.Tolerance);
            },
            count: 30);

    [Fact]
    public void The_first_view_sums_the_columns_and_a_quarter_turn_the_rows_from_the_last() =>
        LinearMap<T>.Of(SensingOperator.Radon<T>(3, [0, 90])).Matches(
        [
            [1, 0, 0, 1, 0, 0, 1, 0, 0],
            [0, 1, 0, 0, 1, 0, 0, 1, 0],
            [0, 0, 1, 0, 0, 1, 0, 0, 1],
            [0, 0, 0, 0, 0, 0, 1, 1, 1],
            [0, 0, 0, 1, 1, 1, 0, 0, 0],
            [1, 1, 1, 0, 0, 0, 0, 0, 0],
        ]);

    [Fact]
    public void A_bell_casts_the_shadow_that_geometry_gives()
    {
        const int Side = 64;
        const double Down = -9.3, Right = 5.6, Variance = 9;
        static double Bell(double distance, double variance) => Math.Exp(-distance * distance / (2 * variance)) / Math.Sqrt(variance);
        double[] picture = Naive.Vector(Side * Side, i => Bell((i / Side) - 32 - Down, Variance) * Bell((i % Side) - 32 - Right, Variance));
        var sinogram = new T[Angles.Length * Side];
        SensingOperator.Radon<T>(Side, Angles).Apply(picture.To<T>(), sinogram);

        // Interpolation widens the bell by the variance of a tent.
        double[] shadows = Naive.Vector(sinogram.Length, i =>
        {
            (double sin, double cos) = Math.SinCos(double.DegreesToRadians(Angles[i / Side]));
            return Math.Sqrt(Math.Tau) * Bell((i % Side) - 32 - ((Right * cos) - (Down * sin)), Variance + (1.0 / 6));
        });
        Assert.InRange(Plain.Distance(shadows, sinogram.ToDoubles()) / Plain.Norm(shadows), 0, 0.008);
    }

    [Fact]
    public void Workers_keep_the_bits_and_nothing_is_allocated() =>
        Sharing<T>.Check(SensingOperator.Radon<T>(50, [.. Enumerable.Range(0, 45).Select(view => 4.0 * view)]));

    [Theory]
    [InlineData(0, null, 1, 0, "side is 0; it must be from 1 to 16384")]
    [InlineData(8, 16385, 1, 0, "detectors is 16385")]
    [InlineData(8, null, 0, 0, "degrees is 0 long")]
    [InlineData(8, 16384, 8193, 0, "degrees is 8193 long; it must be from 1 to 8192 long")]
    [InlineData(8, null, 2, double.PositiveInfinity, "degrees is not finite")]
    public void Misuse_is_refused(int side, int? detectors, int views, double angle, string message) => Assert.Contains(message,
        Assert.ThrowsAny<ArgumentException>(() => SensingOperator.Radon<T>(side, [.. Enumerable.Repeat(angle, views)], detectors)).Message);
}
