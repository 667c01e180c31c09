using CommunityToolkit.HighPerformance;
using HpSparse.Operators;
using HpSparse.Reference;
using HpSparse.Tests.Support;
using HpSparse.Tests.Transforms;

namespace HpSparse.Tests.Operators;

public enum KernelKind
{
    Full,
    Separable,
    Streak,
}

public sealed class SingleConvolutionTests : ConvolutionTests<float>;

public sealed class DoubleConvolutionTests : ConvolutionTests<double>;

public abstract class ConvolutionTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Fact]
    public void The_kernel_is_turned_round_and_copied()
    {
        T[] kernel = new double[] { 1, 2, 4 }.To<T>();
        SensingOperator<T> a = SensingOperator.Convolution<T>(4, kernel);
        kernel[0] = T.Zero;
        LinearMap<T>.Of(a).Matches([[4, 2, 1, 0], [0, 4, 2, 1]]);
    }

    [Theory]
    [InlineData(1, 1, 1, 1, KernelKind.Full)]
    [InlineData(9, 7, 9, 7, KernelKind.Full)]
    [InlineData(23, 1, 4, 1, KernelKind.Full)]
    [InlineData(1, 40_001, 1, 6, KernelKind.Full)]
    [InlineData(1, 25_000, 1, 301, KernelKind.Full)]
    [InlineData(61, 803, 3, 4, KernelKind.Full)]
    [InlineData(61, 803, 4, 5, KernelKind.Separable)]
    [InlineData(61, 53, 12, 9, KernelKind.Streak)]
    [InlineData(70, 90, 25, 22, KernelKind.Full)]
    [InlineData(5, 900, 3, 600, KernelKind.Separable)]
    public void Matches_the_reference_and_has_an_exact_adjoint(int height, int width, int kernelHeight, int kernelWidth, KernelKind kind)
    {
        double[][] kernel = Kernel(kernelHeight, kernelWidth, kind), scene = [.. new Random(1).Gaussians(height * width).Chunk(width)];
        SensingOperator<T> a = Blur(height, width, kernel);
        var map = LinearMap<T>.Of(a);

        T[] frame = map.Run(map.Forward, Flat(scene).To<T>(), a.Rows);
        Expect.Close<T>(Flat(ReferenceInstruments.Convolve(scene, kernel)), frame, LinearMap<T>.Tolerance);
        Expect.Close(0, a.AdjointError(), LinearMap<T>.Tolerance);
        map.IgnoresPlacement();
    }

    [Theory]
    [InlineData(3, KernelKind.Full, "Direct")]
    [InlineData(41, KernelKind.Streak, "Direct")]
    [InlineData(21, KernelKind.Separable, "Cascade")]
    [InlineData(31, KernelKind.Full, "OnLanes`1")]
    public void The_kernel_decides_the_method(int side, KernelKind kind, string method)
    {
        T[] kernel = Flat(Kernel(side, side, kind)).To<T>();
        Assert.Equal(method, Correlation<T>.Of(kernel, side, stride: 150, count: 150 * 150).GetType().Name);
    }

    [Theory]
    [InlineData(4, KernelKind.Full)]
    [InlineData(7, KernelKind.Separable)]
    [InlineData(25, KernelKind.Full)]
    public void Workers_keep_the_bits_and_nothing_is_allocated(int side, KernelKind kind) =>
        Sharing<T>.Check(Blur(300, 300, Kernel(side, side, kind)));

    [Theory]
    [InlineData(0, 5, 1, 1, 1, "height is 0")]
    [InlineData(1 << 14, 1 << 14, 1, 1, 1, "width is 16384; it must be from 1 to 8192")]
    [InlineData(5, 5, 6, 1, 1, "kernel is 6x1; it must be no larger than the scene, 5x5")]
    [InlineData(5, 5, 1, 6, 1, "kernel is 1x6")]
    [InlineData(5, 5, 0, 0, 1, "kernel is empty or all zero")]
    [InlineData(5, 5, 2, 2, 0, "kernel is empty or all zero")]
    [InlineData(5, 5, 2, 2, double.NaN, "kernel is not finite")]
    public void Misuse_is_refused(int height, int width, int kernelHeight, int kernelWidth, double entry, string message)
    {
        T[] kernel = [.. Enumerable.Repeat(T.CreateChecked(entry), kernelHeight * kernelWidth)];
        Assert.Contains(message, Assert.ThrowsAny<ArgumentException>(
            () => SensingOperator.Convolution(height, width, new ReadOnlySpan2D<T>(kernel, kernelHeight, kernelWidth))).Message);
    }

    [Theory]
    [InlineData(0, 1, "length is 0")]
    [InlineData(2, 3, "kernel is 3 long; it must be no longer than the signal, 2")]
    [InlineData(2, 0, "kernel is empty or all zero")]
    public void Misuse_on_a_recording_is_refused(int length, int taps, string message) => Assert.Contains(message,
        Assert.ThrowsAny<ArgumentException>(() => SensingOperator.Convolution<T>(length, [.. Enumerable.Repeat(T.One, taps)])).Message);

    private static double[] Flat(double[][] rows) => [.. rows.SelectMany(row => row)];

    private static SensingOperator<T> Blur(int height, int width, double[][] kernel) =>
        SensingOperator.Convolution(height, width, new ReadOnlySpan2D<T>(Flat(kernel).To<T>(), kernel.Length, kernel[0].Length));

    /// <summary>Of about unit length. A streak has zeros at both ends.</summary>
    private static double[][] Kernel(int height, int width, KernelKind kind)
    {
        double[] draws = new Random(2).Gaussians((height * width) + height + width);
        return Plain.Build(height, width, (i, j) => kind switch
        {
            KernelKind.Full => draws[(i * width) + j],
            KernelKind.Separable => draws[i] * draws[height + j],
            _ => i + j == width - 1 ? draws[i] * Math.Sqrt(height) : 0,
        } / Math.Sqrt(height * width));
    }
}
