using HpSparse.Kernels;

namespace HpSparse.Operators;

/// <summary>An operator, and the vectors that set-up's probes of it share, since a large picture cannot afford many.</summary>
internal sealed class Probe<T>(SensingOperator<T> a)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Random _random = new(1);

    public SensingOperator<T> Operator => a;

    public T[] Signal { get => field ??= new T[a.Columns]; private init; }

    public T[] Image { get => field ??= new T[a.Rows]; private init; }

    public T[] OtherImage => field ??= new T[a.Rows];

    public T[] Scratch => field ??= new T[a.ScratchLength];

    /// <summary>One for an operator that was made from this one.</summary>
    public Probe<T> For(SensingOperator<T> other) =>
        other == a ? this : other.Rows == a.Rows ? new(other) { Signal = Signal, Image = Image } : new(other);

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
