using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Vamp.Denoisers;

/// <summary>
/// A weighted mean of several denoisers. The weights minimise Stein's unbiased estimate of the error (Blu and Luisier, 2007), so each
/// signal gets the denoisers that suit it, and no measurement is held out.
/// </summary>
internal sealed class BlendedDenoiser<T>(Denoiser<T>[] parts, int length) : Denoiser<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The weights start from those of the step before, and need not be precise.</summary>
    private const int Sweeps = 10;

    /// <summary>What each part takes out of r, the mean slope of that, and their inner products in units of the error.</summary>
    private readonly Matrix<T> _noises = new(parts.Length, length);
    private readonly double[,] _gram = new double[parts.Length, parts.Length];
    private readonly double[] _slopes = new double[parts.Length];
    private readonly double[] _weights = new double[parts.Length];

    public override void Reset(ReadOnlySpan<T> r, double error, double signalVariance, Density density)
    {
        Array.Fill(_weights, 1.0 / parts.Length);
        foreach (Denoiser<T> part in parts)
        {
            part.Reset(r, error, signalVariance, density);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override double Denoise(ReadOnlySpan<T> r, double error, Span<T> s)
    {
        for (int i = 0; i < parts.Length; i++)
        {
            _slopes[i] = 1 - parts[i].Denoise(r, error, _noises[i]);
            Vectors<T>.Axpby(T.One, r, -T.One, _noises[i]);
            for (int j = 0; j <= i; j++)
            {
                _gram[i, j] = _gram[j, i] = Real<T>.ToDouble(Vectors<T>.Dot(_noises[i], _noises[j])) / (error * length);
            }
        }

        Weigh();
        double slope = 1;
        r.CopyTo(s);
        for (int i = 0; i < parts.Length; i++)
        {
            Vectors<T>.Axpy(Real<T>.From(-_weights[i]), _noises[i], s);
            slope -= _weights[i] * _slopes[i];
        }

        return slope;
    }

    /// <summary>The estimate is wᵀGw − 2wᵀ·slopes. Each step moves weight between two parts, as far as that lowers it.</summary>
    [MethodImpl(Jit.Hot)]
    private void Weigh()
    {
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            for (int i = 0; i < parts.Length; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    double distance = _gram[i, i] + _gram[j, j] - (2 * _gram[i, j]);
                    double shift = distance > 0 ? Math.Clamp((Pull(i) - Pull(j)) / distance, -_weights[i], _weights[j]) : 0;
                    (_weights[i], _weights[j]) = (_weights[i] + shift, _weights[j] - shift);
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private double Pull(int part)
    {
        double pull = _slopes[part];
        for (int other = 0; other < parts.Length; other++)
        {
            pull -= _gram[part, other] * _weights[other];
        }

        return pull;
    }
}
