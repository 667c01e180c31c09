using HpSparse.Kernels;

namespace HpSparse.Solvers.Imaging;

/// <summary>The vectors that set-up's probes of an operator share, since a large picture cannot afford new ones for each.</summary>
internal sealed class Probe<T>(SensingOperator<T> a)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Random _random = new(1);

    public T[] Signal { get; } = new T[a.Columns];

    public T[] Image { get; } = new T[a.Rows];

    public T[] OtherImage { get; } = new T[a.Rows];

    public T[] Scratch { get; } = new T[a.ScratchLength];

    /// <summary>Fills a vector with new random signs.</summary>
    [MethodImpl(Jit.Hot)]
    public void FillSigns(Span<T> signs)
    {
        const int Bits = 30;
        ReadOnlySpan<T> choices = [T.One, -T.One];
        for (int start = 0; start < signs.Length; start += Bits)
        {
            for (int i = start, bits = _random.Next(1 << Bits); i < Math.Min(start + Bits, signs.Length); i++, bits >>= 1)
            {
                signs[i] = choices[bits & 1];
            }
        }
    }
}
