using HpSparse.Kernels;
using HpSparse.Threading;

namespace HpSparse.Transforms;

/// <summary>
/// The pyramid of a wavelet transform. Each level splits the coarse part into a smaller one and details, which fill
/// the coefficients from the back, so that the coarsest part comes first.
/// </summary>
internal abstract class Wavelet<T>(int length, int levels, int dimensions) : Transform<T>(length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public sealed override int ScratchLength =>
        Scratch<T>.Room(CoarseLength(1)) + Scratch<T>.Room(CoarseLength(2)) + Scratch<T>.Room(Threads * WorkLength);

    protected abstract int WorkLength { get; }

    [MethodImpl(Jit.Hot)]
    public sealed override void Forward(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch)
    {
        Span<T> oddLevels = Scratch<T>.Take(ref scratch, CoarseLength(1));
        Span<T> evenLevels = Scratch<T>.Take(ref scratch, CoarseLength(2));
        Span<T> work = Scratch<T>.Take(ref scratch, Threads * WorkLength);
        ReadOnlySpan<T> fine = signal[..Length];
        for (int level = 1; level <= levels; level++)
        {
            Span<T> home = level == levels ? coefficients : level % 2 == 1 ? oddLevels : evenLevels;
            Span<T> coarse = home[..CoarseLength(level)];
            var spans = new Operands<T> { In = fine, Out = coarse, Out2 = coefficients[coarse.Length..fine.Length], Work = work };
            Loop.Run(Workers, Pieces(level), (Me: this, Level: level), spans, static (call, x, share) =>
                call.Me.Split(call.Level, x.In, x.Out, x.Out2, share.Own(x.Work, call.Me.WorkLength), share));
            fine = coarse;
        }
    }

    [MethodImpl(Jit.Hot)]
    public sealed override void Inverse(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch)
    {
        Span<T> oddLevels = Scratch<T>.Take(ref scratch, CoarseLength(1));
        Span<T> evenLevels = Scratch<T>.Take(ref scratch, CoarseLength(2));
        Span<T> work = Scratch<T>.Take(ref scratch, Threads * WorkLength);
        ReadOnlySpan<T> coarse = coefficients[..CoarseLength(levels)];
        for (int level = levels; level >= 1; level--)
        {
            Span<T> home = level == 1 ? signal : level % 2 == 0 ? oddLevels : evenLevels;
            Span<T> fine = home[..CoarseLength(level - 1)];
            var spans = new Operands<T> { In = coarse, In2 = coefficients[coarse.Length..fine.Length], Out = fine, Work = work };
            Loop.Run(Workers, Pieces(level), (Me: this, Level: level), spans, static (call, x, share) =>
                call.Me.Merge(call.Level, x.In, x.In2, x.Out, share.Own(x.Work, call.Me.WorkLength), share));
            coarse = fine;
        }
    }

    /// <summary>Into how many independent pieces a level falls.</summary>
    protected abstract int Pieces(int level);

    protected abstract void Split(int level, ReadOnlySpan<T> fine, Span<T> coarse, Span<T> details, Span<T> work, Share pieces);

    protected abstract void Merge(int level, ReadOnlySpan<T> coarse, ReadOnlySpan<T> details, Span<T> fine, Span<T> work, Share pieces);

    private int CoarseLength(int level) => Length >> (dimensions * level);
}
