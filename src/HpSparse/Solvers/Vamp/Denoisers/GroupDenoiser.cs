using System.Numerics.Tensors;
using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Vamp.Denoisers;

/// <summary>
/// For entries that are zero together. The posterior depends on a group's length alone, and shrinks all its entries alike.
/// </summary>
internal sealed class GroupDenoiser<T>(Grouping groups, bool isJoint, WorkerPool? workers) : PosteriorDenoiser<T>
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
        Span<T> lengths = Lengths(r);
        _mixture.Dispersion = isJoint ? Dispersion(lengths, error) : 1;
        double slope = _mixture.Denoise(lengths, error, _gains.Span);
        TensorPrimitives.Divide<T>(_gains.Span, _lengths.Span, _gains.Span);
        groups.Scale<T>(r, _gains.Span, s);
        return slope;
    }

    public override void Describe(ReadOnlySpan<T> r, double error, Span<T> variances, Span<T> probabilities)
    {
        // The gains take each group's variance, and the front of the entries' variances its probability for the time being.
        Span<T> chances = variances[..groups.Count];
        _mixture.Describe(Lengths(r), error, _gains.Span, chances);
        groups.Spread<T>(chances, probabilities);
        groups.Spread<T>(_gains.Span, variances);
    }

    public override bool TryRefine(ReadOnlySpan<T> r, double error, ReadOnlySpan<T> s) => _mixture.TryRefine(r, error, s);

    /// <summary>
    /// How many times as widely the energies of empty groups spread as those of independent errors would. The errors of one unknown in
    /// joint signals are not independent: they come from the same few columns, and the signals may be correlated. It shows in the
    /// deviance of the groups that are shorter than the error alone makes them, whose mean is near 1/(n − 1) for n independent entries.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private double Dispersion(ReadOnlySpan<T> lengths, double error)
    {
        double deviance = 0, count = 0;
        foreach ((int start, int end, int size, _) in groups.Runs)
        {
            foreach (T length in lengths[start..end])
            {
                double ratio = Real<T>.ToDouble(length * length) / (error * size);
                (deviance, count) = ratio is > 1e-9 and < 1 ? (deviance + ratio - 1 - Math.Log(ratio), count + 1) : (deviance, count);
            }
        }

        return count > 0 ? Math.Max(1, groups.MeanSize / (1 + (count / deviance))) : 1;
    }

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
