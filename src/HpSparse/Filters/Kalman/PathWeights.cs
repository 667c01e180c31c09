using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Filters.Kalman;

/// <summary>A plane of weights, with the envelope that makes their steps proportionate and steers their attraction to zero.</summary>
internal sealed class PathWeights<V, T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The envelope has one value for each of so many stretches of a partition, and is smoothed over four of them.</summary>
    private const int Stretches = Partitioning.ShortestBlock;

    /// <summary>
    /// Large weights are the likeliest to be wrong. This much of a partition's variance, and of a tap's step, goes by size.
    /// </summary>
    private const double PartitionBias = 0.6, TapBias = 0.2;

    private readonly Partitioning _parts;
    private readonly Buffer<T> _values;
    private readonly Buffer<T> _rough;
    private readonly Buffer<T> _envelope;
    private readonly Buffer<T> _sizes;
    private readonly Buffer<T> _energies;
    private readonly Buffer<T> _shares;

    /// <summary>The taps of each column: all of a block but for the last, and none for the padding.</summary>
    private readonly Buffer<T> _lengths;
    private double _scale;

    public PathWeights(Partitioning parts)
    {
        _parts = parts;
        _values = new(parts.Block * parts.Columns);
        _rough = new(Stretches * V.Count);
        _envelope = new(Stretches * parts.Columns);
        _sizes = new(parts.Columns);
        _energies = new(parts.Columns);
        _shares = new(parts.Columns);
        _lengths = new(parts.Columns);
        for (int column = 0; column < parts.Count; column++)
        {
            _lengths.Span[column] = Real<T>.From(Math.Min(parts.Block, parts.Taps - (column * parts.Block)));
        }
    }

    public Span<T> Values => _values.Span;

    /// <summary>Each partition's energy, in the unit of the last survey.</summary>
    public Span<T> Energies => _energies.Span;

    /// <summary>What each partition's variance is multiplied by: 1 on average, and 0 for the padding.</summary>
    public Span<T> Shares => _shares.Span;

    /// <summary>Finds the envelope, in a unit of energy that is not far below that of the weights. Returns their energy.</summary>
    [MethodImpl(Jit.Hot)]
    public double Survey(double unit)
    {
        _scale = 1 / Math.Sqrt(unit);
        for (int column = 0; column < _parts.Columns; column += V.Count)
        {
            Survey(column);
        }

        double size = 0, energy = 0;
        for (int column = 0; column < _parts.Count; column++)
        {
            size += Real<T>.ToDouble(_sizes.Span[column]) / _parts.Count;
            energy += Real<T>.ToDouble(Energies[column]);
        }

        for (int column = 0; column < _parts.Count; column++)
        {
            Shares[column] = Real<T>.From(1 - PartitionBias + (PartitionBias * Real<T>.ToDouble(_sizes.Span[column]) / size));
        }

        return energy * unit;
    }

    /// <summary>
    /// Adds a step to a register of columns, and then attracts. The attraction is sized by that step, so it spares the taps that stand
    /// out from the scatter, and rests in a pause.
    /// </summary>
    /// <param name="column">The first of them.</param>
    /// <param name="steps">A register for each tap.</param>
    /// <param name="places">Where each tap's register starts, in pairs of registers.</param>
    /// <param name="attraction">Its strength.</param>
    [MethodImpl(Jit.Hot)]
    public void Move(int column, ReadOnlySpan<T> steps, ReadOnlySpan<int> places, double attraction)
    {
        int block = _parts.Block, columns = _parts.Columns, stretch = block / Stretches;
        V scale = Splat(_scale), scatter = V.Zero, one = Splat(1);
        for (int tap = 0; tap < block && attraction > 0; tap += 2)
        {
            V even = V.Load(steps, 2 * V.Count * places[tap]) * scale, odd = V.Load(steps, 2 * V.Count * places[tap + 1]) * scale;
            scatter += V.MultiplyAdd(even, even, odd * odd);
        }

        scatter *= Splat(1.0 / block);
        Span<T> values = Values;
        V bias = Splat(TapBias) / V.Load(_sizes.Span, column), left = V.Load(_lengths.Span, column), half = Splat(0.5);
        V floor = Splat(Math.Max(Samples<T>.Smallest, Math.Sqrt(Real<T>.Negligible) / _scale));
        for (int row = 0, tap = 0; row < Stretches; row++)
        {
            V envelope = V.Load(_envelope.Span, (row * columns) + column);
            V share = V.MultiplyAdd(V.Sqrt(envelope), bias, Splat(1 - TapBias));
            V keep = one - (Splat(attraction) * scatter / (envelope + scatter + scatter));
            for (int end = tap + stretch; tap < end; tap++, left -= one)
            {
                nint place = (tap * columns) + column;
                V weight = V.MultiplyAdd(V.Load(steps, 2 * V.Count * places[tap]), share, V.Load(values, place)) * keep;
                weight = V.IfLess(V.Abs(weight), floor, V.Zero, weight);
                V.Store(V.IfLess(left, half, V.Zero, weight), values, place);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static V Splat(double value) => V.Broadcast(Real<T>.From(value));

    [MethodImpl(Jit.Hot)]
    private void Survey(int column)
    {
        int columns = _parts.Columns, stretch = _parts.Block / Stretches;
        Span<T> values = Values, rough = _rough.Span;
        V scale = Splat(_scale), energy = V.Zero, size = V.Zero;
        for (int i = 0; i < Stretches; i++)
        {
            V sum = V.Zero;
            for (int tap = i * stretch; tap < (i + 1) * stretch; tap++)
            {
                V weight = V.Load(values, (tap * columns) + column) * scale;
                sum = V.MultiplyAdd(weight, weight, sum);
            }

            V.Store(sum, rough, i * V.Count);
            energy += sum;
        }

        for (int i = 0; i < Stretches; i++)
        {
            V near = Rough(rough, i - 1) + Rough(rough, i) + Rough(rough, i + 1), far = Rough(rough, i - 2) + Rough(rough, i + 2);
            V envelope = V.MultiplyAdd(near + near + far, Splat(0.125 / stretch), Splat(Real<T>.Negligible));
            V.Store(envelope, _envelope.Span, (i * columns) + column);
            size += V.Sqrt(envelope);
        }

        V.Store(energy, Energies, column);
        V.Store(size * Splat(1.0 / Stretches), _sizes.Span, column);
    }

    [MethodImpl(Jit.Inline)]
    private static V Rough(Span<T> rough, int stretch) => V.Load(rough, Math.Clamp(stretch, 0, Stretches - 1) * V.Count);
}
