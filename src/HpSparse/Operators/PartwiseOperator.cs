using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Operators;

/// <summary>A real operator on complex data. It acts on the real and on the imaginary parts alike.</summary>
internal sealed class PartwiseOperator<T>(SensingOperator<T> real) : SensingOperator<T>(checked(2 * real.Rows), checked(2 * real.Columns))
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength { get; } = checked(real.ScratchLength + real.Rows + real.Columns);

    public override bool HasOrthonormalRows => real.HasOrthonormalRows;

    public override bool IsComplex => true;

    public override Basis<T>? CoefficientBasis { get; } = real.CoefficientBasis is { } basis ? new PartwiseBasis<T>(basis) : null;

    internal override CoefficientLayout Layout { get; } = real.Layout.ToComplex();

    internal override SamplingPattern? Pattern => real.Pattern;

    internal override SensingOperator<T> SharedAmong(WorkerPool workers) => new PartwiseOperator<T>(real.SharedAmong(workers));

    internal override double[]? ColumnNorms() => real.ColumnNorms()?.SelectMany(norm => new[] { norm, norm }).ToArray();

    internal override Matrix<T> ToMatrix()
    {
        Matrix<T> entries = real.ToMatrix(), both = new(Rows, Columns);
        for (int row = 0; row < Rows; row++)
        {
            Interleaving<T>.Put(entries[row / 2], row % 2, both[row]);
        }

        return both;
    }

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        Span<T> signal = scratch.Slice(real.ScratchLength, real.Columns), measured = scratch[^real.Rows..];
        for (int part = 0; part < 2; part++)
        {
            Interleaving<T>.Take(x, part, signal);
            real.Apply(signal, measured, scratch[..real.ScratchLength]);
            Interleaving<T>.Put(measured, part, y);
        }
    }

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        Span<T> signal = scratch.Slice(real.ScratchLength, real.Columns), measured = scratch[^real.Rows..];
        for (int part = 0; part < 2; part++)
        {
            Interleaving<T>.Take(y, part, measured);
            real.ApplyAdjoint(measured, signal, scratch[..real.ScratchLength]);
            Interleaving<T>.Put(signal, part, x);
        }
    }
}
