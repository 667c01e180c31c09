using System.Numerics.Tensors;

namespace HpSparse.Kernels;

/// <summary>Exact changes of unit by powers of two, which keep squares from overflowing or underflowing.</summary>
internal static class Scaling<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The e with 2ᵉ ≤ max |xᵢ| &lt; 2ᵉ⁺¹; 0 if x is zero.</summary>
    public static int Exponent(ReadOnlySpan<T> x) => Exponent(Vectors<T>.MaxAbs(x));

    /// <summary>The e with 2ᵉ ≤ peak &lt; 2ᵉ⁺¹; 0 for zero.</summary>
    public static int Exponent(T peak) => peak == T.Zero ? 0 : Math.ILogB(Real<T>.ToDouble(peak));

    /// <summary>destination = source · 2ᵉ, also where 2ᵉ itself is out of range.</summary>
    public static void Shift(ReadOnlySpan<T> source, int exponent, Span<T> destination)
    {
        destination = destination[..source.Length];
        source.CopyTo(destination);
        while (exponent != 0)
        {
            int part = Math.Clamp(exponent, -Real<T>.MaxExponent, Real<T>.MaxExponent);
            Vectors<T>.Scale(Real<T>.From(Math.ScaleB(1, part)), destination);
            exponent -= part;
        }
    }

    /// <summary>Writes source · 2⁻ᵉ, whose largest entry is from 1 to 2, and returns e.</summary>
    public static int Normalize(ReadOnlySpan<T> source, Span<T> destination)
    {
        int exponent = Exponent(source);
        Shift(source, -exponent, destination);
        return exponent;
    }

    /// <summary>‖x‖₂ of finite data in any units.</summary>
    [SkipLocalsInit]
    public static double Norm(ReadOnlySpan<T> x)
    {
        double energy = Vectors<T>.Energy(x);
        if (energy > Real<T>.Negligible && double.IsFinite(energy))
        {
            return Math.Sqrt(energy);
        }

        Span<T> buffer = stackalloc T[512];
        int exponent = Exponent(x);
        energy = 0;
        for (int start = 0; start < x.Length; start += buffer.Length)
        {
            ReadOnlySpan<T> part = x.Slice(start, Math.Min(buffer.Length, x.Length - start));
            Shift(part, -exponent, buffer);
            energy += Vectors<T>.Energy(buffer[..part.Length]);
        }

        return Math.ScaleB(Math.Sqrt(energy), exponent);
    }

    /// <summary>Copies into the other precision, or the same.</summary>
    public static void Convert<TOther>(ReadOnlySpan<T> source, Span<TOther> destination)
        where TOther : unmanaged, IFloatingPointIeee754<TOther> => TensorPrimitives.ConvertTruncating(source, destination);
}
