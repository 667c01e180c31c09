using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Operators;

/// <summary>A complex operator on signals whose imaginary parts are zero.</summary>
internal sealed class RealSignalOperator<T>(SensingOperator<T> complex) : SensingOperator<T>(complex.Rows, complex.Columns / 2)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength { get; } = checked(complex.ScratchLength + complex.Columns);

    internal override CoefficientLayout Layout { get; } =
        new(Array.ConvertAll(complex.Layout.BandEnds, end => end / 2)) { MeasurementParts = 2 };

    internal override SamplingPattern? Pattern => complex.Pattern;

    internal override SensingOperator<T> SharedAmong(WorkerPool workers) => new RealSignalOperator<T>(complex.SharedAmong(workers));

    internal override double[]? ColumnNorms() => complex.ColumnNorms()?.Where((_, column) => column % 2 == 0).ToArray();

    internal override Matrix<T> ToMatrix()
    {
        Matrix<T> both = complex.ToMatrix(), entries = new(Rows, Columns);
        for (int row = 0; row < Rows; row++)
        {
            Interleaving<T>.Take(both[row], part: 0, entries[row]);
        }

        return entries;
    }

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        Span<T> pairs = scratch[complex.ScratchLength..];
        pairs.Clear();
        Interleaving<T>.Put(x, part: 0, pairs);
        complex.Apply(pairs, y, scratch[..complex.ScratchLength]);
    }

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        Span<T> pairs = scratch[complex.ScratchLength..];
        complex.ApplyAdjoint(y, pairs, scratch[..complex.ScratchLength]);
        Interleaving<T>.Take(pairs, part: 0, x);
    }
}
