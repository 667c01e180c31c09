using System.Runtime.InteropServices;
using CommunityToolkit.HighPerformance;
using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Operators;

public sealed class SingleCoilMapTests : CoilMapTests<float>;

public sealed class DoubleCoilMapTests : CoilMapTests<double>;

public abstract class CoilMapTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Height = 45, Width = 38, Pixels = Height * Width, Coils = 3;

    private static readonly int[] Body = [.. Enumerable.Range(0, Pixels).Where(pixel => Place(pixel).Magnitude < 0.4)];

    [Fact]
    public void Matches_the_reference()
    {
        bool[] mask = Mask(12, 12);
        T[] samples = Scan(mask);
        Complex[][][] middle = [.. Numbers(samples).Chunk(12 * 12).Select(coil => coil.Chunk(12).ToArray())];
        var reference = new ReferenceEspirit(middle, window: 4, threshold: 0.02);

        Complex[] maps = Numbers(CoilMaps.Estimate<T>(Grid(mask), samples));

        Assert.All(Body.Where(pixel => pixel % 41 == 0), pixel =>
            Assert.InRange(Miss(At(maps, pixel), reference.MapAt(Place(pixel).Imaginary, Place(pixel).Real)), 0, 1e-3));
    }

    [Theory]
    [InlineData(12, 12, 0.03)]
    [InlineData(Height, 13, 0.02)]
    [InlineData(Height, Width, 0.01)]
    public void The_maps_are_those_of_the_coils_and_have_a_smooth_phase(int rows, int columns, double mostMiss)
    {
        bool[] mask = Mask(rows, columns);
        mask[0] = mask[^1] = true;

        Complex[] maps = Numbers(CoilMaps.Estimate<T>(Grid(mask), Scan(mask)));

        Assert.InRange(Body.Average(pixel => Miss(At(maps, pixel), Sensitivities(pixel))), 0, mostMiss);
        Assert.All(Body, pixel => Assert.InRange(ReferenceEspirit.Dot(At(maps, pixel), At(maps, pixel + 1)).Real, 0.99, 1.00001));
    }

    [Fact]
    public void The_maps_leave_the_image_its_own_phase()
    {
        bool[] mask = Mask(16, 16);
        Complex[] flat = Numbers(CoilMaps.Estimate<T>(Grid(mask), Scan(mask)));
        Complex[] twisted = Numbers(CoilMaps.Estimate<T>(Grid(mask), Scan(mask, twist: 4)));

        Assert.All(Body, pixel => Assert.InRange(ReferenceEspirit.Dot(At(flat, pixel), At(twisted, pixel)).Real, 0.99, 1.00001));
    }

    [Fact]
    public void Workers_and_units_change_nothing()
    {
        bool[] mask = Mask(12, 14);
        T[] samples = Scan(mask), tiny = Array.ConvertAll(samples, sample => T.ScaleB(sample, typeof(T) == typeof(float) ? -90 : -900));
        using var workers = new WorkerPool(2);

        Expect.Close<T>(CoilMaps.Estimate<T>(Grid(mask), samples).ToDoubles(), CoilMaps.Estimate<T>(Grid(mask), tiny, workers), 1e-6);
    }

    [Fact]
    public void A_pixel_that_shows_nothing_gets_no_sensitivity()
    {
        // A constant k-space is one bright pixel.
        T[] maps = CoilMaps.Estimate<T>(new([.. Enumerable.Repeat(true, 256)], 16, 16), [.. Enumerable.Repeat(T.One, 2 * 2 * 256)]);

        Assert.All(maps, part => Assert.True(T.IsFinite(part)));
        Assert.Contains(Numbers(maps), gain => gain == 0);
    }

    [Fact]
    public void Noise_that_fills_the_subspace_leaves_the_maps_of_the_blurred_images()
    {
        bool[] mask = Mask(20, 20);
        double[] clean = Scan(mask).ToDoubles(), noise = new Random(2).Gaussians(clean.Length);

        Complex[] maps = Numbers(CoilMaps.Estimate<T>(Grid(mask), clean.Zip(noise, (y, n) => y + (0.5 * n)).ToArray().To<T>()));

        Assert.InRange(Body.Average(pixel => Miss(At(maps, pixel), Sensitivities(pixel))), 0, 0.25);
    }

    [Theory]
    [InlineData(11, Width, "mask has a fully sampled middle of 11x24; coil maps need one of at least 12x12.")]
    [InlineData(Height, 4, "middle of 24x4")]
    [InlineData(0, 0, "middle of 0x0")]
    public void A_small_middle_is_refused_with_the_size_needed(int rows, int columns, string message)
    {
        bool[] mask = Mask(rows, columns);
        mask[0] = true;
        Assert.Contains(message, Assert.ThrowsAny<ArgumentException>(() => CoilMaps.Estimate<T>(Grid(mask), Scan(mask))).Message);
    }

    [Theory]
    [InlineData(0, 1, "samples is 0 long; it must be 288 long for each")]
    [InlineData(290, 1, "samples is 290 long")]
    [InlineData(576, 0, "all zero or not finite")]
    [InlineData(576, double.NaN, "all zero or not finite")]
    public void Samples_that_do_not_fit_are_refused(int length, double value, string message)
    {
        T[] samples = [.. Enumerable.Repeat(T.CreateChecked(value), length)];
        Assert.Contains(message, Assert.ThrowsAny<ArgumentException>(() => CoilMaps.Estimate<T>(Grid(Mask(12, 12)), samples)).Message);
    }

    private static ReadOnlySpan2D<bool> Grid(bool[] mask) => new(mask, Height, Width);

    private static Complex[] Numbers(T[] pairs) => [.. MemoryMarshal.Cast<double, Complex>(pairs.ToDoubles())];

    private static Complex[] At(Complex[] maps, int pixel) => [.. Enumerable.Range(0, Coils).Select(coil => maps[(coil * Pixels) + pixel])];

    /// <summary>The sine of the angle between a map, which must have unit length, and a direction.</summary>
    private static double Miss(Complex[] map, Complex[] direction) => Math.Sqrt(Math.Abs(
        1 - (Math.Pow(ReferenceEspirit.Dot(map, direction).Magnitude, 2) / ReferenceEspirit.Dot(direction, direction).Real)));

    /// <summary>In fields of view from the centre.</summary>
    private static Complex Place(int pixel) =>
        new(((pixel % Width) - (Width / 2)) / (double)Width, ((pixel / Width) - (Height / 2)) / (double)Height);

    private static Complex[] Sensitivities(int pixel) =>
        [.. Enumerable.Range(0, Coils).Select(coil => 1 / (Place(pixel) - Complex.FromPolarCoordinates(1 + (0.2 * coil), 2 * coil)))];

    private static bool[] Mask(int rows, int columns) =>
    [
        .. Enumerable.Range(0, Pixels).Select(pixel =>
            (uint)((pixel / Width) - (Height / 2) + (rows / 2)) < rows && (uint)((pixel % Width) - (Width / 2) + (columns / 2)) < columns),
    ];

    /// <summary>A rough disc, whose phase turns by so many radians across the image.</summary>
    private static T[] Scan(bool[] mask, double twist = 0)
    {
        var random = new Random(1);
        var image = new Complex[Pixels];
        Array.ForEach(Body, pixel => image[pixel] = Complex.FromPolarCoordinates(1 + random.NextDouble(), twist * Place(pixel).Real));
        Complex[] maps = [.. Enumerable.Range(0, Coils * Pixels).Select(i => Sensitivities(i % Pixels)[i / Pixels])];
        SensingOperator<double> scanner = ComplexOperator.KSpace<double>(Grid(mask), maps.AsPairs());
        var samples = new double[scanner.Rows];
        scanner.Apply(image.AsPairs(), samples);
        return samples.To<T>();
    }
}
