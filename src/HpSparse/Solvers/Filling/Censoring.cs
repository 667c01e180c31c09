using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Filling;

/// <summary>The likelihood of clipping, as the solvers have it, on the clipped entries of a window alone.</summary>
/// <param name="capacity">The most entries of a window.</param>
internal sealed class Censoring(int capacity)
{
    private readonly int[] _places = new int[capacity];
    private readonly Matrix<double> _rows = new(4, capacity, zeroed: false);
    private readonly Scores _scores = new(capacity);
    private int _count;

    private Span<double> Sides => _rows[0][.._count];

    private Span<double> Bounds => _rows[1][.._count];

    private Span<double> Weights => _rows[2][.._count];

    private Span<double> Misses => _rows[3][.._count];

    /// <summary>Finds the clipped entries of a window, as it now stands.</summary>
    public void Load(Window window)
    {
        _count = 0;
        foreach (int i in window.Unknown)
        {
            if ((window.Entries[i] & Entry.Clipped) != 0)
            {
                _places[_count++] = i;
                (Sides[^1], Bounds[^1]) = window.BoundOf(i);
            }
        }

        Weights.Fill(1);
    }

    /// <summary>Replaces each clipped entry of a prediction that is off by N(0, error) with its posterior mean.</summary>
    [MethodImpl(Jit.Hot)]
    public void Impute(Span<double> s, double error)
    {
        Span<double> misses = Misses, bounds = Bounds, slopes = _scores.Slopes;
        for (int k = 0; k < misses.Length; k++)
        {
            misses[k] = bounds[k] - s[_places[k]];
        }

        LikelihoodKernel.Gaussian(misses, Weights, error, noise: 0, _scores);
        LikelihoodKernel.Censor(Sides, _scores);
        for (int k = 0; k < misses.Length; k++)
        {
            s[_places[k]] += error * slopes[k];
        }
    }
}
