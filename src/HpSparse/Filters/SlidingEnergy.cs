using HpSparse.Kernels;

namespace HpSparse.Filters;

/// <summary>
/// Σ x² over the last L samples, in constant time on average. Adding the newest square and subtracting the oldest would
/// leave the rounding error of a loud passage in every later sum. This only ever adds: the window is the end of the last
/// full block of L, whose tail sums are stored, plus the start of the block now filling.
/// </summary>
internal sealed class SlidingEnergy(int length)
{
    // Before the position, the squares of this block. From it on, the tail sums of the last block, then a zero.
    private readonly double[] _sums = new double[length + 1];
    private double _head;
    private int _position;

    [MethodImpl(Jit.Inline)]
    public double Push(double sample)
    {
        double square = sample * sample;
        _head += square;
        _sums[_position++] = square;
        double energy = _head + _sums[_position];
        if (_position == _sums.Length - 1)
        {
            CloseBlock();
        }

        return energy;
    }

    public void Clear()
    {
        Array.Clear(_sums);
        _head = 0;
        _position = 0;
    }

    [MethodImpl(Jit.Hot)]
    private void CloseBlock()
    {
        double tail = 0;
        for (int i = _sums.Length - 1; i >= 0; i--)
        {
            tail += _sums[i];
            _sums[i] = tail;
        }

        _head = 0;
        _position = 0;
    }
}
