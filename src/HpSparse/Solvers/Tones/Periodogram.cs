using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Tones;

/// <summary>The power of some signals at each bin of a band. It only proposes frequencies, so single precision serves.</summary>
internal sealed class Periodogram(Gridding gridding)
{
    private readonly Buffer<float> _grid = new(gridding.Fourier.Length);
    private readonly Buffer<float> _scratch = new(gridding.Fourier.ScratchLength);

    /// <summary>Complex, with imaginary parts of zero.</summary>
    private readonly Buffer<float> _power = new(2 * gridding.Bins);

    /// <summary>The highest bin.</summary>
    public (double Frequency, double Power) Peak
    {
        get
        {
            int index = Math.Max(0, Ranking<float>.IndexOfLargest(_power.Span));
            return (gridding.FrequencyOf(index / 2), _power.Span[index]);
        }
    }

    /// <summary>Sums the power of the rows.</summary>
    [MethodImpl(Jit.Hot)]
    public void Take(in Matrix<double> signals)
    {
        ReadOnlySpan<float> spectrum = _grid.Span[.._power.Length];
        for (int row = 0; row < signals.Rows; row++)
        {
            gridding.Spread(signals[row], _grid.Span);
            gridding.Fourier.Forward(_grid.Span, _grid.Span, _scratch.Span);
            ComplexPairs<float>.Multiply(spectrum, spectrum, _power.Span, conjugates: true, adds: row > 0);
        }
    }

    /// <summary>Clears the lobe that holds a frequency: up to its top, and down to the valley on each side.</summary>
    public void ClearLobe(double frequency)
    {
        int top = Follow(Follow(gridding.BinOf(frequency), direction: 1, slope: 1), direction: -1, slope: 1);
        int first = Follow(top, direction: -1, slope: -1), last = Follow(top, direction: 1, slope: -1);
        _power.Span[(2 * first)..(2 * (last + 1))].Clear();
    }

    /// <summary>The last bin to which the power keeps rising, or with a slope of −1 falling.</summary>
    private int Follow(int bin, int direction, int slope)
    {
        ReadOnlySpan<float> power = _power.Span;
        while ((uint)(bin + direction) < gridding.Bins && slope * (power[2 * (bin + direction)] - power[2 * bin]) >= 0)
        {
            bin += direction;
        }

        return bin;
    }
}
