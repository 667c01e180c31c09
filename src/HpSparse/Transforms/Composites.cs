namespace HpSparse.Transforms;

/// <summary>The transform that changes nothing.</summary>
internal sealed class Identity<T>(int length) : Transform<T>(length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength => 0;

    public override void Forward(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch) => signal[..Length].CopyTo(coefficients);

    public override void Inverse(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch) => Forward(coefficients, signal, scratch);
}

/// <summary>One transform, then a shorter one on its first coefficients.</summary>
internal sealed class Cascade<T>(Transform<T> first, Transform<T> then) : Transform<T>(first.Length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength { get; } = Scratch<T>.Room(first.Length) + Math.Max(first.ScratchLength, then.ScratchLength);

    public override Transform<T> SharedAmong(WorkerPool workers) => new Cascade<T>(first.SharedAmong(workers), then);

    public override void Forward(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch)
    {
        Span<T> between = Scratch<T>.Take(ref scratch, then.Length);
        first.Forward(signal, coefficients, scratch);
        coefficients[..then.Length].CopyTo(between);
        then.Forward(between, coefficients[..then.Length], scratch);
    }

    public override void Inverse(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch)
    {
        Span<T> between = Scratch<T>.Take(ref scratch, Length);
        then.Inverse(coefficients[..then.Length], between[..then.Length], scratch);
        coefficients[then.Length..Length].CopyTo(between[then.Length..]);
        first.Inverse(between, signal, scratch);
    }
}

/// <summary>Cuts an image into a core, the row below it and the column beside it, and transforms each. Either line may be empty.</summary>
/// <param name="core">The transform of the core.</param>
/// <param name="row">That of the last row, with the corner.</param>
/// <param name="column">That of the last column.</param>
/// <param name="rows">The height of the core.</param>
/// <param name="width">The width of the image.</param>
internal sealed class Trimmed<T>(Transform<T> core, Transform<T> row, Transform<T> column, int rows, int width)
    : Transform<T>(core.Length + row.Length + column.Length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int _columns = core.Length / rows;

    public override int ScratchLength { get; } =
        Scratch<T>.Room(core.Length + column.Length) + Math.Max(core.ScratchLength, Math.Max(row.ScratchLength, column.ScratchLength));

    public override Transform<T> SharedAmong(WorkerPool workers) => new Trimmed<T>(core.SharedAmong(workers), row, column, rows, width);

    public override void Forward(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch)
    {
        Span<T> pieces = Scratch<T>.Take(ref scratch, core.Length + column.Length);
        for (int i = 0; i < rows; i++)
        {
            signal.Slice(i * width, _columns).CopyTo(pieces[(i * _columns)..]);
            signal[((i * width) + _columns)..((i + 1) * width)].CopyTo(pieces[Math.Min(core.Length + i, pieces.Length)..]);
        }

        core.Forward(pieces[..core.Length], coefficients[..core.Length], scratch);
        row.Forward(signal.Slice(rows * width, row.Length), coefficients.Slice(core.Length, row.Length), scratch);
        column.Forward(pieces[core.Length..], coefficients[(Length - column.Length)..Length], scratch);
    }

    public override void Inverse(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch)
    {
        Span<T> pieces = Scratch<T>.Take(ref scratch, core.Length + column.Length);
        core.Inverse(coefficients[..core.Length], pieces[..core.Length], scratch);
        row.Inverse(coefficients.Slice(core.Length, row.Length), signal.Slice(rows * width, row.Length), scratch);
        column.Inverse(coefficients[(Length - column.Length)..Length], pieces[core.Length..], scratch);
        for (int i = 0; i < rows; i++)
        {
            pieces.Slice(i * _columns, _columns).CopyTo(signal[(i * width)..]);
            pieces.Slice(Math.Min(core.Length + i, pieces.Length), width - _columns).CopyTo(signal[((i * width) + _columns)..]);
        }
    }
}
