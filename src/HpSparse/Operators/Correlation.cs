using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Transforms;

namespace HpSparse.Operators;

/// <summary>sums[i] = Σⱼ weights[j] · window[i + offsets[j]], for a fixed number of sums.</summary>
internal abstract class Correlation<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>How long a window must be. What no sum depends on must still be finite.</summary>
    public abstract int WindowLength { get; }

    public abstract int ScratchLength { get; }

    /// <summary>About how many multiplications by a tap take as long.</summary>
    protected abstract double Cost { get; }

    /// <summary>The quickest way to correlate the rows of a window, which lie <paramref name="stride"/> apart, with a kernel.</summary>
    public static Correlation<T> Of(T[] kernel, int kernelWidth, int stride, int count)
    {
        int[] taps = [.. Enumerable.Range(0, kernel.Length).Where(tap => !T.IsZero(kernel[tap]))];
        T[] weights = Array.ConvertAll(taps, tap => kernel[tap]);
        int[] offsets = Array.ConvertAll(taps, tap => (tap / kernelWidth * stride) + (tap % kernelWidth));
        Correlation<T> quickest = new Direct(weights, offsets, count);
        if (Separate(kernel, kernelWidth) is (T[] column, T[] row))
        {
            Correlation<T> across = Of(row, row.Length, stride, count);
            var separable = new Cascade(Of(column, 1, stride, across.WindowLength), across);
            quickest = separable.Cost < quickest.Cost ? separable : quickest;
        }

        return SpectralCorrelation<T>.CostOf(offsets[^1], count) < quickest.Cost
            ? SpectralCorrelation<T>.Create(weights, offsets, count)
            : quickest;
    }

    /// <summary>Returns the sums, at the start of a part of the scratch.</summary>
    public abstract Span<T> Run(ReadOnlySpan<T> window, Span<T> scratch);

    /// <summary>The column and the row whose product the kernel is to rounding, as a Gaussian and a box are.</summary>
    private static (T[] Column, T[] Row)? Separate(T[] kernel, int width)
    {
        int height = kernel.Length / width, peak = Enumerable.Range(0, kernel.Length).MaxBy(tap => T.Abs(kernel[tap]));
        T[] column = [.. Enumerable.Range(0, height).Select(i => kernel[(i * width) + (peak % width)] / kernel[peak])];
        T[] row = kernel.AsSpan(peak / width * width, width).ToArray();
        T rounding = Real<T>.From(4 * Real<T>.Epsilon) * T.Abs(kernel[peak]);
        bool IsProduct(int tap) => T.Abs(kernel[tap] - (column[tap / width] * row[tap % width])) <= rounding;
        return height > 1 && width > 1 && Enumerable.Range(0, kernel.Length).All(IsProduct) ? (column, row) : null;
    }

    private sealed class Direct(T[] weights, int[] offsets, int count) : Correlation<T>
    {
        private readonly int _padded = Buffer<T>.PadToLine(count);

        public override int WindowLength => _padded + offsets[^1];

        public override int ScratchLength => Scratch<T>.Room(_padded);

        /// <summary>Clearing, loading and storing the sums count for three taps.</summary>
        protected override double Cost => (offsets.Length + 3.0) * _padded;

        public override Span<T> Run(ReadOnlySpan<T> window, Span<T> scratch)
        {
            Span<T> sums = Scratch<T>.Take(ref scratch, _padded);
            sums.Clear();
            TapKernel<T>.Add(weights, offsets, window, origin: 0, sums);
            return sums;
        }
    }

    private sealed class Cascade(Correlation<T> first, Correlation<T> second) : Correlation<T>
    {
        public override int WindowLength => first.WindowLength;

        public override int ScratchLength => checked(first.ScratchLength + second.ScratchLength);

        protected override double Cost => first.Cost + second.Cost;

        public override Span<T> Run(ReadOnlySpan<T> window, Span<T> scratch) =>
            second.Run(first.Run(window, scratch[..first.ScratchLength]), scratch[first.ScratchLength..]);
    }
}
