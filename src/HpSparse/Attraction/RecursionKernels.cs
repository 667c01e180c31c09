using HpSparse.Kernels;

namespace HpSparse.Attraction;

/// <summary>The loops of <see cref="Recursions{T}"/>, compiled once for each attractor.</summary>
internal sealed class RecursionKernels<TShape, T> : Recursions<T>
    where TShape : struct, IShape<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Jit.Hot)]
    public override T Attract(Span<T> s, Pull<T> pull) => Jit.IsWide ? Attract<Wide<T>>(s, pull) : Attract<Native<T>>(s, pull);

    [MethodImpl(Jit.Hot)]
    public override (T Prediction, T StepEnergy) Adapt(Span<T> s, Pull<T> pull, T gain, ReadOnlySpan<T> row, ReadOnlySpan<T> next) =>
        Jit.IsWide ? Adapt<Wide<T>>(s, pull, gain, row, next) : Adapt<Native<T>>(s, pull, gain, row, next);

    [MethodImpl(Jit.Hot)]
    public override T AdaptWindow(Span<T> s, Pull<T> pull, ReadOnlySpan<T> gains, ReadOnlySpan<T> rows, ReadOnlySpan<int> starts, Span<T> predictions)
    {
        starts = starts[..(gains.Length + 1)];
        if (gains.Length == 4)
        {
            predictions[..4].Clear();
            return Jit.IsWide
                ? AdaptFour<Wide<T>>(s, pull, gains, rows, starts, predictions)
                : AdaptFour<Native<T>>(s, pull, gains, rows, starts, predictions);
        }

        T energy = Jit.IsWide ? AdaptAny<Wide<T>>(s, pull, gains, rows, starts[1..]) : AdaptAny<Native<T>>(s, pull, gains, rows, starts[1..]);
        for (int age = 0; age < gains.Length; age++)
        {
            predictions[age] = Vectors<T>.Dot(s, rows[starts[age]..]);
        }

        return energy;
    }

    /// <summary>κ·g(x), given α and −κα.</summary>
    [MethodImpl(Jit.Inline)]
    private static V Attraction<V>(V x, V alpha, V inward)
        where V : struct, ILanes<V, T> => TShape.Pull(V.Abs(x), alpha) * V.TimesSign(inward, x);

    [MethodImpl(Jit.Hot)]
    private static T Attract<V>(Span<T> s, Pull<T> pull)
        where V : struct, ILanes<V, T>
    {
        int whole = V.Whole(s.Length);
        V alpha = V.Broadcast(pull.Alpha), inward = V.Broadcast(-pull.Stride), one = V.Broadcast(T.One), counts = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V x = V.Load(s, i);
            V size = V.Abs(x) * alpha;
            counts += V.IfLess(size, one, size, one);
            V.Store(x + Attraction(x, alpha, inward), s, i);
        }

        T count = V.Sum(counts);
        return whole == s.Length ? count : count + Attract<Scalar<T>>(s[whole..], pull);
    }

    [MethodImpl(Jit.Hot)]
    private static (T, T) Adapt<V>(Span<T> s, Pull<T> pull, T gain, ReadOnlySpan<T> row, ReadOnlySpan<T> next)
        where V : struct, ILanes<V, T>
    {
        row = row[..s.Length];
        next = next[..s.Length];
        int whole = V.Whole(s.Length);
        V alpha = V.Broadcast(pull.Alpha), inward = V.Broadcast(-pull.Stride), weight = V.Broadcast(gain);
        V products = V.Zero, squares = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V x = V.Load(s, i);
            V step = V.MultiplyAdd(V.Load(row, i), weight, Attraction(x, alpha, inward));
            x += step;
            V.Store(x, s, i);

            // Not fused: a sum carried through additions waits half as long as one carried through multiply-adds.
            squares += step * step;
            products += V.Load(next, i) * x;
        }

        T prediction = V.Sum(products), energy = V.Sum(squares);
        if (whole == s.Length)
        {
            return (prediction, energy);
        }

        (T tailPrediction, T tailEnergy) = Adapt<Scalar<T>>(s[whole..], pull, gain, row[whole..], next[whole..]);
        return (prediction + tailPrediction, energy + tailEnergy);
    }

    /// <summary>The paper's window of four. Three of its rows serve both the step and the next predictions from one load.</summary>
    [MethodImpl(Jit.Hot)]
    private static T AdaptFour<V>(Span<T> s, Pull<T> pull, ReadOnlySpan<T> gains, ReadOnlySpan<T> rows, ReadOnlySpan<int> starts, Span<T> predictions)
        where V : struct, ILanes<V, T>
    {
        ReadOnlySpan<T> next = rows.Slice(starts[0], s.Length);
        ReadOnlySpan<T> row0 = rows.Slice(starts[1], s.Length), row1 = rows.Slice(starts[2], s.Length);
        ReadOnlySpan<T> row2 = rows.Slice(starts[3], s.Length), row3 = rows.Slice(starts[4], s.Length);
        int whole = V.Whole(s.Length);
        V alpha = V.Broadcast(pull.Alpha), inward = V.Broadcast(-pull.Stride);
        V gain0 = V.Broadcast(gains[0]), gain1 = V.Broadcast(gains[1]), gain2 = V.Broadcast(gains[2]), gain3 = V.Broadcast(gains[3]);
        V sum0 = V.Zero, sum1 = V.Zero, sum2 = V.Zero, sum3 = V.Zero, squares = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V x = V.Load(s, i), a0 = V.Load(row0, i), a1 = V.Load(row1, i), a2 = V.Load(row2, i);
            V step = V.MultiplyAdd(V.Load(row3, i), gain3, Attraction(x, alpha, inward));
            step = V.MultiplyAdd(a0, gain0, V.MultiplyAdd(a1, gain1, V.MultiplyAdd(a2, gain2, step)));
            x += step;
            V.Store(x, s, i);
            squares = V.MultiplyAdd(step, step, squares);
            sum0 = V.MultiplyAdd(V.Load(next, i), x, sum0);
            sum1 = V.MultiplyAdd(a0, x, sum1);
            sum2 = V.MultiplyAdd(a1, x, sum2);
            sum3 = V.MultiplyAdd(a2, x, sum3);
        }

        predictions[3] += V.Sum(sum3);
        predictions[2] += V.Sum(sum2);
        predictions[1] += V.Sum(sum1);
        predictions[0] += V.Sum(sum0);
        T energy = V.Sum(squares);
        return whole == s.Length ? energy : energy + AdaptFour<Scalar<T>>(s[whole..], pull, gains, rows[whole..], starts, predictions);
    }

    [MethodImpl(Jit.Hot)]
    private static T AdaptAny<V>(Span<T> s, Pull<T> pull, ReadOnlySpan<T> gains, ReadOnlySpan<T> rows, ReadOnlySpan<int> starts)
        where V : struct, ILanes<V, T>
    {
        foreach (int start in starts)
        {
            _ = rows.Slice(start, s.Length);
        }

        int whole = V.Whole(s.Length);
        V alpha = V.Broadcast(pull.Alpha), inward = V.Broadcast(-pull.Stride), squares = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V x = V.Load(s, i);
            V step = Attraction(x, alpha, inward);
            for (int age = 0; age < starts.Length; age++)
            {
                step = V.MultiplyAdd(V.Load(rows, starts[age] + i), V.Broadcast(gains[age]), step);
            }

            V.Store(x + step, s, i);
            squares = V.MultiplyAdd(step, step, squares);
        }

        T energy = V.Sum(squares);
        return whole == s.Length ? energy : energy + AdaptAny<Scalar<T>>(s[whole..], pull, gains, rows[whole..], starts);
    }
}
