using HpSparse.Kernels;

namespace HpSparse.Operators;

/// <summary>The constant, and the sines and cosines up to a degree, along a side of the image. Each weighs a block of terms.</summary>
internal sealed class Waves
{
    private readonly int _degree;
    private readonly int[] _blocks;
    private readonly double[][] _values;

    public Waves(int degree, int side, int blockLength)
    {
        _degree = degree;
        _blocks = [.. Enumerable.Range(0, (2 * degree) + 1).Select(wave => wave * blockLength)];
        _values = [.. Enumerable.Range(-(side / 2), side).Select(place => ValuesAt(2.0 * place / side))];
    }

    public int Count => _blocks.Length;

    /// <summary>The exponential of this frequency as a cosine and a sine: where their blocks start, and their factors.</summary>
    public (int Block, Complex Factor)[] Expand(int frequency) =>
        [(_blocks[_degree + Math.Abs(frequency)], 1), (_blocks[_degree - Math.Abs(frequency)], new(0, Math.Sign(frequency)))];

    /// <summary>The polynomial whose coefficients are the blocks, at one place.</summary>
    public void Sum(ReadOnlySpan<double> terms, int place, Span<double> sum)
    {
        sum.Clear();
        TapKernel<double>.Add(_values[place], _blocks, terms, origin: 0, sum);
    }

    /// <summary>The sines stand before the constant, and the cosines after it.</summary>
    private double[] ValuesAt(double halfTurns) =>
        [.. Enumerable.Range(-_degree, Count).Select(wave => wave < 0 ? double.SinPi(-wave * halfTurns) : double.CosPi(wave * halfTurns))];
}
