using System.Runtime.Intrinsics.X86;
using HpSparse.Kernels;

namespace HpSparse.Transforms;

/// <summary>Picks each transform's algorithm, and the widest lanes that its shortest loop fills.</summary>
/// <remarks>
/// Transforms have no scalar tails. Where a loop's count is no multiple of the register, its last step moves back to
/// end at the last element, and writes a few results a second time.
/// <para>
/// A transform that works <em>in place</em> may be given one span as both input and output, and that span may be the
/// first part taken from its own scratch.
/// </para>
/// </remarks>
internal static class Transform
{
    /// <summary>The longest transform. Its scratch, up to about eleven times as long, still fits in one span.</summary>
    public const int MaxLength = 1 << 27;

    public static void CheckLength(int length, [CallerArgumentExpression(nameof(length))] string name = "") =>
        Guard.Range(length is >= 1 and <= MaxLength, length, $"from 1 to {MaxLength}", name);

    public static void CheckFourier(int height, int width, string name) => Guard.Range(
        height >= 1 && width >= 1 && (long)height * width <= MaxLength / 2,
        height == 1 ? $"{width}" : $"{height}x{width}",
        $"from 1 to {MaxLength / 2} points",
        name);

    /// <summary>The unitary DFT of an image of interleaved pairs. A signal is an image of one row.</summary>
    public static Transform<T> Fourier<T>(int height, int width)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int side = Math.Min(height, width);
        bool isSmooth = FourierLengths.IsSmooth(height * width);
        return side == 1 ? Fourier<T>(height * width)
            : isSmooth && FillsWide<T>(side) ? new ImageFourier<Wide<T>, T>(height, width)
            : isSmooth && FillsNative<T>(side) ? new ImageFourier<Native<T>, T>(height, width)
            : new SeparablePairs<T>(Fourier<T>(height), Fourier<T>(width));
    }

    /// <summary>The orthonormal DCT-II. It works in place.</summary>
    public static Transform<T> Cosine<T>(int length)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (length % 4 == 0 && FourierLengths.IsSmooth(length))
        {
            int side = FourierLengths.ShortSide(length / 2);
            return FillsWide<T>(side) ? new FoldedCosine<Wide<T>, T>(length)
                : FillsNative<T>(side) ? new FoldedCosine<Native<T>, T>(length)
                : new FoldedCosine<Scalar<T>, T>(length);
        }

        int padded = FourierLengths.AtLeast((2 * length) - 1);
        int shortest = Math.Min(length, FourierLengths.ShortSide(padded));
        return FillsWide<T>(shortest) ? new ChirpCosine<Wide<T>, T>(length, padded)
            : FillsNative<T>(shortest) ? new ChirpCosine<Native<T>, T>(length, padded)
            : new ChirpCosine<Scalar<T>, T>(length, padded);
    }

    /// <summary>The orthonormal DCT-II of the rows and the columns of an image.</summary>
    public static Transform<T> Cosine<T>(int height, int width)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Transform<T> across = Cosine<T>(width);
        Transform<T> down = height == width ? across : Cosine<T>(height);
        int side = Math.Min(height, width);
        return FillsWide<T>(side) ? new Separable<Wide<T>, T>(down, across)
            : FillsNative<T>(side) ? new Separable<Native<T>, T>(down, across)
            : new Separable<Scalar<T>, T>(down, across);
    }

    /// <summary>The orthonormal Walsh-Hadamard transform of a power of two, at least 2. It works in place.</summary>
    public static Transform<T> Hadamard<T>(int length)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        FillsWide<T>(length / 2) ? new WalshHadamard<Wide<T>, T>(length)
        : FillsNative<T>(length / 2) ? new WalshHadamard<Native<T>, T>(length)
        : new WalshHadamard<Scalar<T>, T>(length);

    /// <summary>The periodic wavelet transform of a signal.</summary>
    public static Transform<T> Wavelet<T>(ReadOnlySpan<double> lowPass, int length, int levels)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new SignalWavelet<T>(Filters<T>(lowPass, length >> levels), length, levels);

    /// <summary>The periodic wavelet transform of an image.</summary>
    public static Transform<T> Wavelet<T>(ReadOnlySpan<double> lowPass, int height, int width, int levels)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new ImageWavelet<T>(Filters<T>(lowPass, Math.Min(height, width) >> levels), height, width, levels);

    public static bool FillsWide<T>(int count)
        where T : unmanaged, IFloatingPointIeee754<T> => Jit.IsWide && Avx512F.IsSupported && count >= Wide<T>.Count;

    // Shuffle knows native registers of 128 and 256 bits.
    public static bool FillsNative<T>(int count)
        where T : unmanaged, IFloatingPointIeee754<T> =>
            Vector.IsHardwareAccelerated && Vector<byte>.Count <= 32 && count >= Native<T>.Count;

    private static Transform<T> Fourier<T>(int length)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        bool isSmooth = FourierLengths.IsSmooth(length);
        int padded = isSmooth ? length : FourierLengths.AtLeast((2 * length) - 1), side = FourierLengths.ShortSide(padded);
        return FillsWide<T>(side) ? new PairFourier<Wide<T>, T>(length, padded)
            : FillsNative<T>(side) ? new PairFourier<Native<T>, T>(length, padded)
            : new PairFourier<Scalar<T>, T>(length, padded);
    }

    private static FilterBank<T> Filters<T>(ReadOnlySpan<double> lowPass, int shortestBand)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        shortestBand < lowPass.Length ? new ShortFilterBank<T>([.. lowPass])
        : FillsWide<T>(shortestBand) ? new FilterBank<Wide<T>, T>(lowPass)
        : FillsNative<T>(shortestBand) ? new FilterBank<Native<T>, T>(lowPass)
        : new FilterBank<Scalar<T>, T>(lowPass);
}
