using System.Runtime.InteropServices;
using HpSparse.Kernels;

namespace HpSparse.Transforms;

/// <summary>
/// One FFT in each lane of a <em>panel</em>, a run of <see cref="ComplexLanes{V, T}"/> cells that fits in cache.
/// Lanes never mix, so this is the scalar algorithm: mixed radix, decimation in frequency, in place.
/// </summary>
internal sealed class PanelFourier<V, T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int[] _radices;
    private readonly T[] _roots;

    public PanelFourier(int length)
    {
        Length = length;
        _radices = [.. FourierLengths.Radices(length)];
        _roots = Roots<T>.Table(length, length, power => power);
        Cells = [.. Enumerable.Range(0, length).Select(ReverseDigits)];
    }

    public int Length { get; }

    /// <summary>The cell in which each frequency ends up.</summary>
    public int[] Cells { get; }

    [MethodImpl(Jit.Hot)]
    public void Run(Span<T> panel)
    {
        ref T cells = ref panel[..(2 * V.Count * Length)][0];
        int size = Length;
        foreach (int radix in _radices)
        {
            if (size == 4 && radix == 4)
            {
                LastPassOfFour(ref cells);
            }
            else if (radix == 4)
            {
                PassOfFour(ref cells, size);
            }
            else if (radix == 2)
            {
                LastPassOfTwo(ref cells);
            }
            else if (radix == 5)
            {
                PassOfFive(ref cells, size);
            }
            else
            {
                PassOfPrime(ref cells, size, radix);
            }

            size /= radix;
        }
    }

    /// <summary>The DFT of four cells. It stores the sum, and returns the other frequencies.</summary>
    [MethodImpl(Jit.Inline)]
    private static (ComplexLanes<V, T>, ComplexLanes<V, T>, ComplexLanes<V, T>) Butterfly(ref T cells, nint i, nint quarter)
    {
        var a = ComplexLanes<V, T>.Load(ref cells, i);
        var b = ComplexLanes<V, T>.Load(ref cells, i + quarter);
        var c = ComplexLanes<V, T>.Load(ref cells, i + (2 * quarter));
        var d = ComplexLanes<V, T>.Load(ref cells, i + (3 * quarter));
        ComplexLanes<V, T> evenSum = a + c, evenGap = a - c, oddSum = b + d;

        // −i(b − d).
        var oddGap = new ComplexLanes<V, T>(b.Im - d.Im, d.Re - b.Re);
        (evenSum + oddSum).Store(ref cells, i);
        return (evenGap + oddGap, evenSum - oddSum, evenGap - oddGap);
    }

    /// <summary>Splits each transform of <paramref name="size"/> cells into four.</summary>
    [MethodImpl(Jit.Hot)]
    private void PassOfFour(ref T cells, int size)
    {
        ref T roots = ref MemoryMarshal.GetArrayDataReference(_roots);
        nint length = Length, quarter = size / 4, rootStep = Length / size;
        for (nint start = 0; start < length; start += size)
        {
            for (nint i = start, power = 0; i < start + quarter; i++, power += rootStep)
            {
                (ComplexLanes<V, T> first, ComplexLanes<V, T> second, ComplexLanes<V, T> third) = Butterfly(ref cells, i, quarter);
                (first * ComplexLanes<V, T>.Broadcast(ref roots, power)).Store(ref cells, i + quarter);
                (second * ComplexLanes<V, T>.Broadcast(ref roots, 2 * power)).Store(ref cells, i + (2 * quarter));
                (third * ComplexLanes<V, T>.Broadcast(ref roots, 3 * power)).Store(ref cells, i + (3 * quarter));
            }
        }
    }

    /// <summary>Its roots are all 1.</summary>
    [MethodImpl(Jit.Hot)]
    private void LastPassOfFour(ref T cells)
    {
        for (nint i = 0; i < Length; i += 4)
        {
            (ComplexLanes<V, T> first, ComplexLanes<V, T> second, ComplexLanes<V, T> third) = Butterfly(ref cells, i, quarter: 1);
            first.Store(ref cells, i + 1);
            second.Store(ref cells, i + 2);
            third.Store(ref cells, i + 3);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void LastPassOfTwo(ref T cells)
    {
        for (nint i = 0; i < Length; i += 2)
        {
            var a = ComplexLanes<V, T>.Load(ref cells, i);
            var b = ComplexLanes<V, T>.Load(ref cells, i + 1);
            (a + b).Store(ref cells, i);
            (a - b).Store(ref cells, i + 1);
        }
    }

    /// <summary>Splits each transform of <paramref name="size"/> cells into five. Opposite frequencies share their terms.</summary>
    [MethodImpl(Jit.Hot)]
    private void PassOfFive(ref T cells, int size)
    {
        ref T roots = ref MemoryMarshal.GetArrayDataReference(_roots);
        nint length = Length, fifth = size / 5, rootStep = Length / size;
        var near = ComplexLanes<V, T>.Broadcast(ref roots, length / 5);
        var far = ComplexLanes<V, T>.Broadcast(ref roots, 2 * length / 5);
        for (nint start = 0; start < length; start += size)
        {
            for (nint i = start, power = 0; i < start + fifth; i++, power += rootStep)
            {
                ComplexLanes<V, T> a = Load(ref cells, i), b = Load(ref cells, i + fifth), e = Load(ref cells, i + (4 * fifth));
                ComplexLanes<V, T> c = Load(ref cells, i + (2 * fifth)), d = Load(ref cells, i + (3 * fifth));
                ComplexLanes<V, T> outerSum = b + e, innerSum = c + d;

                // i(b − e) and i(c − d).
                ComplexLanes<V, T> outerGap = new(e.Im - b.Im, b.Re - e.Re), innerGap = new(d.Im - c.Im, c.Re - d.Re);
                (a + outerSum + innerSum).Store(ref cells, i);
                ComplexLanes<V, T> even = a.Plus(outerSum, near.Re).Plus(innerSum, far.Re);
                ComplexLanes<V, T> odd = (outerGap * near.Im).Plus(innerGap, far.Im);
                ((even + odd) * ComplexLanes<V, T>.Broadcast(ref roots, power)).Store(ref cells, i + fifth);
                ((even - odd) * ComplexLanes<V, T>.Broadcast(ref roots, 4 * power)).Store(ref cells, i + (4 * fifth));
                even = a.Plus(outerSum, far.Re).Plus(innerSum, near.Re);
                odd = (outerGap * far.Im) - (innerGap * near.Im);
                ((even + odd) * ComplexLanes<V, T>.Broadcast(ref roots, 2 * power)).Store(ref cells, i + (2 * fifth));
                ((even - odd) * ComplexLanes<V, T>.Broadcast(ref roots, 3 * power)).Store(ref cells, i + (3 * fifth));
            }
        }

        [MethodImpl(Jit.Inline)]
        static ComplexLanes<V, T> Load(ref T cells, nint cell) => ComplexLanes<V, T>.Load(ref cells, cell);
    }

    /// <summary>Splits each transform of <paramref name="size"/> cells into <paramref name="radix"/>, by the DFT's own sums.</summary>
    [SkipLocalsInit]
    [MethodImpl(Jit.Hot)]
    private void PassOfPrime(ref T cells, int size, int radix)
    {
        Span<T> copy = stackalloc T[2 * V.Count * FourierLengths.MaxRadix];
        ref T inputs = ref copy[0];
        ref T roots = ref MemoryMarshal.GetArrayDataReference(_roots);
        nint length = Length, part = size / radix, rootStep = Length / size, turn = Length / radix;
        for (nint start = 0; start < length; start += size)
        {
            for (nint i = start, power = 0; i < start + part; i++, power += rootStep)
            {
                for (nint j = 0; j < radix; j++)
                {
                    ComplexLanes<V, T>.Load(ref cells, i + (j * part)).Store(ref inputs, j);
                }

                for (nint k = 0; k < radix; k++)
                {
                    var sum = ComplexLanes<V, T>.Load(ref inputs, 0);
                    for (nint j = 1, angle = 0; j < radix; j++)
                    {
                        angle += k * turn;
                        angle -= angle >= length ? length : 0;
                        sum += ComplexLanes<V, T>.Load(ref inputs, j) * ComplexLanes<V, T>.Broadcast(ref roots, angle);
                    }

                    (sum * ComplexLanes<V, T>.Broadcast(ref roots, k * power)).Store(ref cells, i + (k * part));
                }
            }
        }
    }

    private int ReverseDigits(int frequency)
    {
        int cell = 0;
        foreach (int radix in _radices)
        {
            cell = (cell * radix) + (frequency % radix);
            frequency /= radix;
        }

        return cell;
    }
}
