using HpSparse.Kernels;

namespace HpSparse.Attraction;

/// <summary>The steps of <see cref="Recursions{T}"/> for complex entries. The attraction shortens each, and keeps its phase.</summary>
internal sealed class ComplexRecursions<TShape, T> : Recursions<T>
    where TShape : struct, IShape<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Jit.Hot)]
    public override T Attract(Span<T> s, in Pull<T> pull)
    {
        (int done, T count) = Jit.IsWide ? Attract<Wide<T>>(s, pull) : Attract<Native<T>>(s, pull);
        for (int i = done; i + 1 < s.Length; i += 2)
        {
            var size = new Scalar<T>(T.Sqrt((s[i] * s[i]) + (s[i + 1] * s[i + 1])));
            T share = Share(size, new Scalar<T>(pull.Alpha), new Scalar<T>(pull.Stride)).Value;
            count += Real<T>.From(2) * T.Min(size.Value * pull.Alpha, T.One);
            s[i] += share * s[i];
            s[i + 1] += share * s[i + 1];
        }

        return count;
    }

    [MethodImpl(Jit.Hot)]
    public override T Adapt(Span<T> s, in Pull<T> pull, T gain, ReadOnlySpan<T> row, ReadOnlySpan<T> next)
    {
        Attract(s, pull);
        Vectors<T>.Axpy(gain, row[..s.Length], s);
        return Vectors<T>.Dot(s, next);
    }

    [MethodImpl(Jit.Hot)]
    public override void AdaptWindow(
        Span<T> s, in Pull<T> pull, ReadOnlySpan<T> gains, ReadOnlySpan<T> rows, ReadOnlySpan<int> starts, Span<T> predictions) =>
        AdaptWindowInTurn(s, pull, gains, rows, starts, predictions);

    /// <summary>κ·g(|x|)/|x|. An entry too small to square moves less than it would, and zero stays.</summary>
    [MethodImpl(Jit.Inline)]
    private static V Share<V>(V size, V alpha, V stride)
        where V : struct, ILanes<V, T> =>
        TShape.Of(size * alpha, V.Broadcast(T.One)) * stride / V.Max(size, V.Broadcast(Real<T>.From(Real<T>.Negligible)));

    [MethodImpl(Jit.Hot)]
    private static (int Done, T Count) Attract<V>(Span<T> s, in Pull<T> pull)
        where V : struct, ILanes<V, T>
    {
        int whole = V.Whole(s.Length);
        V alpha = V.Broadcast(pull.Alpha), stride = V.Broadcast(pull.Stride), counts = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V x = V.Load(s, i);
            V size = ComplexPairs<T>.Magnitudes(x);
            counts += V.Saturate(size * alpha);
            V.Store(V.MultiplyAdd(Share(size, alpha, stride), x, x), s, i);
        }

        return (whole, V.Sum(counts));
    }
}
