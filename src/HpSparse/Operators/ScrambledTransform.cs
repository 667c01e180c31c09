using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Transforms;

namespace HpSparse.Operators;

/// <summary>Random signs, then an orthonormal transform that can work in place, then random rows.</summary>
/// <remarks>The signs spread any fixed signal over all the rows, so the operator suits every basis, the transform's own included.</remarks>
internal sealed class ScrambledTransform<T> : SensingOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _signs;
    private readonly Transform<T> _transform;
    private readonly SamplingOperator<T> _rows;

    public ScrambledTransform(int rows, Transform<T> transform, ulong seed)
        : base(rows, transform.Length)
    {
        var source = new SeededSource(seed);
        _signs = new Buffer<T>(Columns);
        source.FillSigns(_signs.Span, size: 1);
        _transform = transform;
        _rows = new SamplingOperator<T>(Columns, source.Choose(rows, Columns), areDistinct: true);
        ScratchLength = Scratch<T>.Room(Columns) + transform.ScratchLength;
    }

    public override int ScratchLength { get; }

    public override bool HasOrthonormalRows => true;

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        Span<T> all = Scratch<T>.Take(ref scratch, Columns);
        Flip(x, all);
        _transform.Forward(all, all, scratch);
        _rows.Apply(all, y);
    }

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        Span<T> all = Scratch<T>.Take(ref scratch, Columns);
        _rows.ApplyAdjoint(y, all);
        _transform.Inverse(all, all, scratch);
        Flip(all, x);
    }

    [MethodImpl(Jit.Hot)]
    private static void Flip<V>(ReadOnlySpan<T> signs, ReadOnlySpan<T> input, Span<T> output)
        where V : struct, ILanes<V, T>
    {
        input = input[..signs.Length];
        output = output[..signs.Length];
        int whole = V.Whole(signs.Length);
        for (nint i = 0; i < whole; i += V.Count)
        {
            V.Store(V.Load(signs, i) * V.Load(input, i), output, i);
        }

        if (whole < signs.Length)
        {
            Flip<Scalar<T>>(signs[whole..], input[whole..], output[whole..]);
        }
    }

    // TensorPrimitives.Multiply would store a long result past the cache, where the next pass wants it.
    private void Flip(ReadOnlySpan<T> input, Span<T> output)
    {
        if (Jit.IsWide)
        {
            Flip<Wide<T>>(_signs.Span, input, output);
        }
        else
        {
            Flip<Native<T>>(_signs.Span, input, output);
        }
    }
}
