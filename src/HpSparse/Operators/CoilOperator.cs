using HpSparse.Kernels;
using HpSparse.Transforms;

namespace HpSparse.Operators;

/// <summary>An image as each of several coils sees it, measured by one operator with orthonormal rows, coil after coil.</summary>
/// <param name="single">Measures one coil's image.</param>
/// <param name="maps">The coils' sensitivities, one complex image after another.</param>
internal sealed class CoilOperator<T>(SensingOperator<T> single, T[] maps)
    : SensingOperator<T>(checked(maps.Length / single.Columns * single.Rows), single.Columns)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength { get; } = checked(Scratch<T>.Room(single.Columns) + single.ScratchLength);

    public override bool IsComplex => true;

    /// <summary>The length of the coils' sensitivities at each pixel, for both of its parts.</summary>
    [MethodImpl(Jit.Hot)]
    public static double[] Gains(ReadOnlySpan<T> maps, int pixels)
    {
        int exponent = Scaling<T>.Exponent(maps);
        T[] map = new T[2 * pixels], sums = new T[2 * pixels];
        for (int start = 0; start < maps.Length; start += map.Length)
        {
            Scaling<T>.Shift(maps.Slice(start, map.Length), -exponent, map);
            Vectors<T>.AddProducts(1, map, map, sums);
        }

        double[] gains = new double[sums.Length];
        for (int i = 0; i < gains.Length; i += 2)
        {
            gains[i] = gains[i + 1] = Math.Sqrt(Real<T>.ToDouble(sums[i] + sums[i + 1]));
        }

        Scaling<double>.Shift(gains, exponent, gains);
        return gains;
    }

    internal override SensingOperator<T> SharedAmong(WorkerPool workers) => new CoilOperator<T>(single.SharedAmong(workers), maps);

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        Span<T> seen = Scratch<T>.Take(ref scratch, Columns);
        for (int coil = 0; coil * Columns < maps.Length; coil++)
        {
            ComplexPairs<T>.Multiply(x, maps.AsSpan(coil * Columns), seen);
            single.Apply(seen, y.Slice(coil * single.Rows, single.Rows), scratch);
        }
    }

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        Span<T> seen = Scratch<T>.Take(ref scratch, Columns);
        for (int coil = 0; coil * Columns < maps.Length; coil++)
        {
            single.ApplyAdjoint(y.Slice(coil * single.Rows, single.Rows), seen, scratch);
            ComplexPairs<T>.Multiply(seen, maps.AsSpan(coil * Columns), x, conjugates: true, adds: coil > 0);
        }
    }
}
