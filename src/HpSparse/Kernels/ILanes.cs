namespace HpSparse.Kernels;

/// <summary>
/// A register of <typeparamref name="T"/>. A kernel is written once over this interface. It runs on
/// <see cref="Wide{T}"/> or <see cref="Native{T}"/>, then calls itself on <see cref="Scalar{T}"/> for the tail.
/// </summary>
/// <remarks>
/// Loads and stores are unchecked: a kernel slices its spans to one length on entry. It sums its registers before it calls the
/// tail, because one that lives across a call is kept on the stack throughout the loop.
/// </remarks>
internal interface ILanes<TSelf, T>
    where TSelf : struct, ILanes<TSelf, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    static abstract int Count { get; }

    static abstract TSelf Zero { get; }

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf operator /(TSelf left, TSelf right);

    /// <summary>How much of <paramref name="length"/> whole registers cover: none, where the hardware lacks them.</summary>
    static abstract int Whole(int length);

    static abstract TSelf Broadcast(T value);

    static abstract TSelf Load(ReadOnlySpan<T> source, nint index);

    static abstract TSelf Load(ref readonly T source, nint index);

    /// <summary>Loads as many floats as there are lanes.</summary>
    static abstract TSelf LoadSingle(ReadOnlySpan<float> source, nint index);

    static abstract void Store(TSelf value, Span<T> destination, nint index);

    static abstract void Store(TSelf value, ref T destination, nint index);

    /// <summary>Rounds each lane to a float.</summary>
    static abstract void StoreSingle(TSelf value, Span<float> destination, nint index);

    /// <summary>left · right + addend, fused where the hardware can.</summary>
    static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf addend);

    /// <summary>As above, with the right factor in memory. The compiler folds a load into its instruction only within one method.</summary>
    static abstract TSelf MultiplyAdd(TSelf left, ref readonly T right, nint index, TSelf addend);

    /// <summary>left · right, with the right factor in memory.</summary>
    static abstract TSelf Multiply(TSelf left, ref readonly T right, nint index);

    static abstract TSelf Abs(TSelf value);

    /// <summary>The hardware's maximum, unspecified for NaN.</summary>
    static abstract TSelf Max(TSelf left, TSelf right);

    /// <summary>−1, 0 or 1, with sgn(±0) = 0.</summary>
    static abstract TSelf Sign(TSelf value);

    /// <summary>The nearest number from −1 to 1.</summary>
    static abstract TSelf Saturate(TSelf value);

    /// <summary>left &lt; right ? then : otherwise.</summary>
    static abstract TSelf IfLess(TSelf left, TSelf right, TSelf then, TSelf otherwise);

    static abstract TSelf Sqrt(TSelf value);

    /// <summary>
    /// Exchanges each even lane with the next. A single lane has no partner, so kernels of pairs have a tail of their own.
    /// </summary>
    static abstract TSelf SwapPairs(TSelf value);

    /// <summary>One bit for each lane that is not zero, the first lane's lowest.</summary>
    static abstract uint NonZeros(TSelf value);

    /// <summary>Moves the low bits of each mantissa into the exponent field.</summary>
    static abstract TSelf ShiftIntoExponent(TSelf value);

    /// <summary>⌊log₂ x⌋, for a positive normal x.</summary>
    static abstract TSelf Exponent(TSelf value);

    static abstract T Sum(TSelf value);

    static abstract T Largest(TSelf value);
}
