using System.Numerics.Tensors;
using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Vamp.Denoisers;

/// <summary>
/// For one of several signals with one support, each in a loop of its own. A group is zero or Gaussian, and its log odds are the sum
/// of all the signals' evidence. So a signal counts as far as it stands above its own error.
/// </summary>
/// <param name="groups">Those of one signal.</param>
/// <param name="evidence">A row for each signal, zero until it has spoken.</param>
/// <param name="signal">This one's row.</param>
internal sealed class CoupledDenoiser<T>(Grouping groups, Matrix<T> evidence, int signal) : Denoiser<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Log odds beyond this are certainty, and their probabilities would soon be subnormal.</summary>
    private const double Certain = 20;

    private readonly Buffer<T> _energies = new(groups.Count);
    private readonly Buffer<T> _chances = new(groups.Count);
    private Density _density;
    private double _variance;

    public override void Reset(ReadOnlySpan<T> r, double error, double signalVariance, Density density)
    {
        _density = density with { Share = Math.Min(Density.Most, density.Share) };
        _variance = signalVariance / _density.Share;
    }

    [MethodImpl(Jit.Hot)]
    public override double Denoise(ReadOnlySpan<T> r, double error, Span<T> s)
    {
        Span<T> energies = _energies.Span, chances = _chances.Span;
        double gain = _variance / (_variance + error), entries = 0;
        groups.Energies(r, energies);
        foreach ((int start, int end, int size, _) in groups.Runs)
        {
            evidence[signal][start..end].Fill(Real<T>.From(-size / 2.0 * Math.Log(1 + (_variance / error))));
        }

        Vectors<T>.Axpy(Real<T>.From(gain / (2 * error)), energies, evidence[signal]);
        Weigh(chances);
        foreach ((int start, int end, int size, _) in groups.Runs)
        {
            entries += size * Real<T>.ToDouble(TensorPrimitives.Sum<T>(chances[start..end]));
        }

        double power = Real<T>.ToDouble(Vectors<T>.Dot(chances, energies)), spread = 0;
        for (int group = 0; group < chances.Length; group++)
        {
            spread += Real<T>.ToDouble(chances[group] * (T.One - chances[group]) * energies[group]);
        }

        _variance = (gain * gain * power / entries) + (gain * error);
        _density = _density.IsFixed ? _density : _density with { Share = Math.Min(Density.Most, entries / r.Length) };
        Vectors<T>.Scale(Real<T>.From(gain), chances);
        groups.Scale<T>(r, chances, s);
        return gain * (entries + (gain * spread / error)) / r.Length;
    }

    private void Weigh(Span<T> chances)
    {
        chances.Fill(Real<T>.From(Math.Log(_density.Share / (1 - _density.Share))));
        for (int row = 0; row < evidence.Rows; row++)
        {
            Vectors<T>.Axpy(T.One, evidence[row], chances);
        }

        TensorPrimitives.Clamp(chances, Real<T>.From(-Certain), Real<T>.From(Certain), chances);
        TensorPrimitives.Sigmoid<T>(chances, chances);
    }
}
