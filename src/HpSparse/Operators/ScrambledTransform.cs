using HpSparse.Transforms;

namespace HpSparse.Operators;

/// <summary>Random signs, then an orthonormal transform that can work in place, then random rows.</summary>
/// <remarks>The signs spread any fixed signal over all the rows, so the operator suits every basis, the transform's own included.</remarks>
internal sealed class ScrambledTransform<T> : SensingOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Signs<T> _signs;
    private readonly Transform<T> _transform;
    private readonly SensingOperator<T> _rows;
    private readonly WorkerPool? _workers;

    public ScrambledTransform(int rows, Transform<T> transform, ulong seed)
        : base(rows, transform.Length)
    {
        var source = new SeededSource(seed);
        _signs = new Signs<T>(Columns, source);
        _transform = transform;
        _rows = new SamplingOperator<T>(Columns, source.Choose(rows, Columns), areDistinct: true);
    }

    private ScrambledTransform(ScrambledTransform<T> other, WorkerPool workers)
        : base(other.Rows, other.Columns)
    {
        _signs = other._signs;
        _transform = other._transform.SharedAmong(workers);
        _rows = other._rows.SharedAmong(workers);
        _workers = workers;
    }

    public override int ScratchLength => Math.Max(Scratch<T>.Room(Columns), _transform.ScratchLength);

    public override bool HasOrthonormalRows => true;

    internal override SensingOperator<T> SharedAmong(WorkerPool workers) => new ScrambledTransform<T>(this, workers);

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        Span<T> all = Front(scratch);
        _signs.Flip(x, all, _workers);
        _transform.Forward(all, all, scratch);
        _rows.Apply(all, y);
    }

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        Span<T> all = Front(scratch);
        _rows.ApplyAdjoint(y, all);
        _transform.Inverse(all, all, scratch);
        _signs.Flip(all, x, _workers);
    }

    // Sharing the transform's scratch takes a third off the memory that a product passes through.
    private Span<T> Front(Span<T> scratch) => Scratch<T>.Take(ref scratch, Columns);
}
