using HpSparse.Kernels;

namespace HpSparse.Bases;

/// <summary>A real basis for complex signals. It acts on the real and on the imaginary parts alike.</summary>
internal sealed class PartwiseBasis<T>(Basis<T> real) : Basis<T>(checked(2 * real.Length))
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength { get; } = checked((2 * real.Length) + real.ScratchLength);

    public override bool IsComplex => true;

    public override IReadOnlyList<int> BandEnds => Layout.BandEnds.AsReadOnly();

    internal override CoefficientLayout Layout { get; } = real.Layout.ToComplex();

    internal override Basis<T> SharedAmong(WorkerPool workers) => new PartwiseBasis<T>(real.SharedAmong(workers));

    protected override void SynthesizeCore(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch) =>
        EachPart(coefficients, signal, scratch, static (basis, from, to, work) => basis.Synthesize(from, to, work));

    protected override void AnalyzeCore(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch) =>
        EachPart(signal, coefficients, scratch, static (basis, from, to, work) => basis.Analyze(from, to, work));

    private void EachPart(ReadOnlySpan<T> input, Span<T> output, Span<T> scratch, Action<Basis<T>, Span<T>, Span<T>, Span<T>> transform)
    {
        Span<T> from = scratch[..real.Length], to = scratch[real.Length..Length];
        for (int part = 0; part < 2; part++)
        {
            Interleaving<T>.Take(input, part, from);
            transform(real, from, to, scratch[Length..]);
            Interleaving<T>.Put(to, part, output);
        }
    }
}
