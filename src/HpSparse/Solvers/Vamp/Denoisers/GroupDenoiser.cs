using System.Numerics.Tensors;
using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Vamp.Denoisers;

/// <summary>
/// For entries that are zero together. The posterior depends on a group's length alone, and shrinks all its entries alike.
/// </summary>
internal sealed class GroupDenoiser<T>(Grouping groups, WorkerPool? workers) : Denoiser<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly GaussianMixtureDenoiser<T> _mixture = new(groups.Runs, workers);
    private readonly Buffer<T> _lengths = new(groups.Count);
    private readonly Buffer<T> _gains = new(groups.Count);

    public override void Reset(ReadOnlySpan<T> r, double error, double signalVariance, Density density) =>
        _mixture.Reset(Lengths(r), error, signalVariance, density);

    [MethodImpl(Jit.Hot)]
    public override double Denoise(ReadOnlySpan<T> r, double error, Span<T> s)
    {
        double slope = _mixture.Denoise(Lengths(r), error, _gains.Span);
        TensorPrimitives.Divide<T>(_gains.Span, _lengths.Span, _gains.Span);
        groups.Scale<T>(r, _gains.Span, s);
        return slope;
    }

    public override bool TryRefine(ReadOnlySpan<T> r, double error, ReadOnlySpan<T> s) => _mixture.TryRefine(r, error, s);

    /// <summary>None is quite zero, so that each can be divided by.</summary>
    private Span<T> Lengths(ReadOnlySpan<T> r)
    {
        Span<T> lengths = _lengths.Span;
        groups.Energies(r, lengths);
        TensorPrimitives.Add(lengths, Real<T>.From(Real<T>.Negligible * Real<T>.Negligible), lengths);
        TensorPrimitives.Sqrt<T>(lengths, lengths);
        return lengths;
    }
}
