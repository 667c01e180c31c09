using HpSparse.Kernels;
using HpSparse.Transforms;

namespace HpSparse.Operators;

/// <summary>An image as each of several coils sees it, measured by one operator with orthonormal rows, coil after coil.</summary>
/// <param name="single">Measures one coil's image.</param>
/// <param name="maps">The coils' sensitivities, one complex image after another.</param>
/// <param name="isEven">Whether they are at most of unit length at each pixel.</param>
internal sealed class CoilOperator<T>(SensingOperator<T> single, T[] maps, bool isEven = false)
    : SensingOperator<T>(checked(maps.Length / single.Columns * single.Rows), single.Columns)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Undoing a gain that is below this share of the largest would only magnify the rounding of that.</summary>
    public static double FaintestGain => 64 * Real<float>.Epsilon;

    public override int ScratchLength { get; } = checked(Scratch<T>.Room(single.Columns) + single.ScratchLength);

    public override bool IsComplex => true;

    internal override SamplingPattern? Pattern => single.Pattern;

    internal override bool TakesUnitSteps => isEven;

    internal override (SensingOperator<T> Even, double[] Gains)? Shading
    {
        get
        {
            var even = new T[maps.Length];
            Span<T> sums = new T[Columns];
            int exponent = Scaling<T>.Normalize(maps, even);
            for (int start = 0; start < even.Length; start += Columns)
            {
                ComplexPairs<T>.Multiply(even.AsSpan(start, Columns), even.AsSpan(start), sums, conjugates: true, adds: true);
            }

            double floor = FaintestGain * FaintestGain;
            var gains = new double[Columns];
            for (int i = 0; i < Columns; i += 2)
            {
                double length = Real<T>.ToDouble(sums[i]) > floor ? Math.Sqrt(Real<T>.ToDouble(sums[i])) : 0;
                gains[i] = gains[i + 1] = Math.ScaleB(length, exponent);
                sums[i] = sums[i + 1] = Real<T>.From(length > 0 ? 1 / length : 0);
            }

            for (int start = 0; start < even.Length; start += Columns)
            {
                Vectors<T>.Multiply(sums, even.AsSpan(start), even.AsSpan(start, Columns));
            }

            return (new CoilOperator<T>(single, even, isEven: true), gains);
        }
    }

    internal override SensingOperator<T> SharedAmong(WorkerPool workers) => new CoilOperator<T>(single.SharedAmong(workers), maps, isEven);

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
