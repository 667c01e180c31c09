using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Auto.Starts;

/// <summary>
/// Turns joint measurements into their principal components, by Hestenes' rotations. These have the same support and the same white
/// noise, and are uncorrelated, so that each is a witness of its own.
/// </summary>
internal sealed class PrincipalSignals<T>(int signals, int length, bool isComplex)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostSweeps = 6;

    /// <summary>Signals with less correlation than this are as good as independent.</summary>
    private const double Uncorrelated = 0.01;

    private readonly Matrix<T> _rows = new(signals, length);
    private readonly Buffer<T> _spare = new(length);
    private readonly double[] _energies = new double[signals];

    public Span<T> this[int index] => _rows[index];

    /// <summary>Lists the strongest components, as far as they are more than rounding.</summary>
    public Span<int> Find(ReadOnlySpan<T> y, Span<int> strongest, in Limits limits)
    {
        for (int i = 0; i < signals; i++)
        {
            y.Slice(i * length, length).CopyTo(_rows[i]);
            _energies[i] = Vectors<T>.Energy(_rows[i]);
        }

        double rounding = Math.Pow(1024 * Real<T>.Epsilon, 2) * Vectors<T>.Energy(y);
        bool hasTurned = true;
        for (int sweep = 0; sweep < MostSweeps && hasTurned; sweep++)
        {
            hasTurned = false;
            for (int i = 0; i < signals && limits.Reached is null; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    hasTurned |= Math.Min(_energies[i], _energies[j]) > rounding && TryTurn(i, j);
                }
            }
        }

        Vectors<double>.Flush(_energies, rounding);
        return Ranking<double>.Largest(_energies, strongest);
    }

    private bool TryTurn(int i, int j)
    {
        Span<T> first = _rows[i], second = _rows[j], spare = _spare.Span;
        for (int k = 0; k < length && isComplex; k += 2)
        {
            spare[k] = -second[k + 1];
            spare[k + 1] = second[k];
        }

        double real = Real<T>.ToDouble(Vectors<T>.Dot(first, second));
        double imaginary = isComplex ? Real<T>.ToDouble(Vectors<T>.Dot(first, spare)) : 0, overlap = double.Hypot(real, imaginary);
        if (!(overlap > Uncorrelated * Math.Sqrt(_energies[i] * _energies[j])))
        {
            return false;
        }

        // First the phase that makes the overlap positive, then the rotation that removes it.
        Vectors<T>.Axpby(Real<T>.From(real / overlap), second, Real<T>.From(imaginary / overlap), spare);
        (double sine, double cosine) = Math.SinCos(Math.Atan2(2 * overlap, _energies[i] - _energies[j]) / 2);
        first.CopyTo(second);
        Vectors<T>.Axpby(Real<T>.From(sine), spare, Real<T>.From(cosine), first);
        Vectors<T>.Axpby(Real<T>.From(cosine), spare, Real<T>.From(-sine), second);
        _energies[i] = Vectors<T>.Energy(first);
        _energies[j] = Vectors<T>.Energy(second);
        return true;
    }
}
