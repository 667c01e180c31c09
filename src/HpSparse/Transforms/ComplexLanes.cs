using HpSparse.Kernels;

namespace HpSparse.Transforms;

/// <summary>A complex number in each lane, with the real parts in one register and the imaginary parts in another.</summary>
/// <remarks>In memory, a <em>cell</em> is the two registers one after the other. Loads and stores are unchecked.</remarks>
[method: MethodImpl(Jit.Inline)]
internal readonly struct ComplexLanes<V, T>(V re, V im)
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public readonly V Re = re;
    public readonly V Im = im;

    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<V, T> operator +(ComplexLanes<V, T> left, ComplexLanes<V, T> right) =>
        new(left.Re + right.Re, left.Im + right.Im);

    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<V, T> operator -(ComplexLanes<V, T> left, ComplexLanes<V, T> right) =>
        new(left.Re - right.Re, left.Im - right.Im);

    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<V, T> operator *(ComplexLanes<V, T> left, ComplexLanes<V, T> right) =>
        new((left.Re * right.Re) - (left.Im * right.Im), V.MultiplyAdd(left.Re, right.Im, left.Im * right.Re));

    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<V, T> operator *(ComplexLanes<V, T> left, V right) => new(left.Re * right, left.Im * right);

    /// <summary>Entry <paramref name="index"/> of a table of real and imaginary parts in turn, in every lane.</summary>
    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<V, T> Broadcast(ref T table, nint index) =>
        new(V.Broadcast(Unsafe.Add(ref table, 2 * index)), V.Broadcast(Unsafe.Add(ref table, (2 * index) + 1)));

    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<V, T> Load(ref T cells, nint cell) =>
        new(V.Load(in cells, 2 * V.Count * cell), V.Load(in cells, (2 * V.Count * cell) + V.Count));

    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<V, T> Load(ReadOnlySpan<T> re, ReadOnlySpan<T> im, nint index) => new(V.Load(re, index), V.Load(im, index));

    [MethodImpl(Jit.Inline)]
    public void Store(ref T cells, nint cell)
    {
        V.Store(Re, ref cells, 2 * V.Count * cell);
        V.Store(Im, ref cells, (2 * V.Count * cell) + V.Count);
    }

    [MethodImpl(Jit.Inline)]
    public void Store(Span<T> re, Span<T> im, nint index)
    {
        V.Store(Re, re, index);
        V.Store(Im, im, index);
    }

    /// <summary>this + other · weight.</summary>
    [MethodImpl(Jit.Inline)]
    public ComplexLanes<V, T> Plus(ComplexLanes<V, T> other, V weight) =>
        new(V.MultiplyAdd(other.Re, weight, Re), V.MultiplyAdd(other.Im, weight, Im));

    [MethodImpl(Jit.Inline)]
    public ComplexLanes<V, T> TimesConjugate(ComplexLanes<V, T> other) =>
        new(V.MultiplyAdd(Re, other.Re, Im * other.Im), (Im * other.Re) - (Re * other.Im));
}
