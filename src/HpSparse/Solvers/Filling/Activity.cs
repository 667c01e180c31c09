using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Filling;

/// <summary>
/// How much the known samples vary around each entry. A miss in a loud passage says little of a gap in a quiet one, unless each is
/// measured against its own surroundings.
/// </summary>
internal sealed class Activity(Window window, int capacity)
{
    /// <summary>Calm surroundings may hide an event, so every entry has this share of the mean besides its own.</summary>
    private const double Floor = 0.1;

    /// <summary>It is taken over so many known samples on each side, and as far again as the widest gap is deep.</summary>
    private const int Fewest = 4;

    private readonly Buffer<double> _levels = new(capacity);
    private int _memory;
    private double _floor;

    /// <summary>Positive, and in arbitrary units.</summary>
    public double this[int entry] => _levels.Span[entry] + _floor;

    /// <summary>Measures a window. A fold is measured on the same scale as the window that it was drawn from.</summary>
    public void Measure()
    {
        Span<double> levels = _levels.Span[..window.Length];
        levels.Clear();
        _memory = window.HeldOut.IsEmpty ? Fewest + (int)(window.LargestDistance / (1 + window.LossRatio)) : _memory;
        foreach (Axis axis in (ReadOnlySpan<Axis>)[window.Across, window.Down])
        {
            for (int line = 0; line < axis.Lines && axis.Length > 1; line++)
            {
                Sweep(axis.StartOf(line), axis.Step, axis.Length, levels);
                Sweep(axis.StartOf(line) + ((axis.Length - 1) * axis.Step), -axis.Step, axis.Length, levels);
            }
        }

        _floor = window.HeldOut.IsEmpty ? Real<double>.Negligible + (Floor * TensorPrimitives.Average<double>(levels)) : _floor;
    }

    /// <summary>Adds to each entry of a line the recent mean of the squared steps from one known entry to the next.</summary>
    [MethodImpl(Jit.Hot)]
    private void Sweep(int start, int step, int length, Span<double> levels)
    {
        ReadOnlySpan<Entry> entries = window.Entries;
        ReadOnlySpan<double> values = window.Values;
        double mean = 0;
        for (int t = 0, i = start, latest = -1, count = 0; t < length; t++, i += step)
        {
            if (entries[i] == Entry.Known)
            {
                if (latest >= 0)
                {
                    double rise = values[i] - values[start + (latest * step)];
                    count = Math.Min(count + 1, _memory);

                    // A trace of activity keeps a silence from decaying into subnormals.
                    mean += ((rise * rise / (t - latest)) + Real<double>.Negligible - mean) / count;
                }

                latest = t;
            }

            levels[i] += mean;
        }
    }
}
