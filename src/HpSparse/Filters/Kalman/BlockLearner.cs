using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Filters.Kalman;

/// <summary>What happens between two blocks, whatever the vector width.</summary>
internal abstract class BlockLearner<T>(Partitioning parts)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _steadyHead = new(parts.Block);
    private readonly Buffer<T> _scoutHead = new(parts.Block);
    private readonly Buffer<T> _tails = new(2 * parts.Block);

    public Partitioning Parts { get; } = parts;

    /// <summary>The first partition's weights in reverse, to be applied sample by sample.</summary>
    public Span<T> SteadyHead => _steadyHead.Span;

    public Span<T> ScoutHead => _scoutHead.Span;

    /// <summary>What the other partitions add to each sample of the coming block: for the steady path, then for the scout.</summary>
    public Span<T> Tails => _tails.Span;

    /// <summary>The steady path's plane.</summary>
    public abstract ReadOnlySpan<T> Weights { get; }

    public static BlockLearner<T> Create(int taps)
    {
        var parts = Partitioning.Of(taps);
        return Jit.IsWide && parts.Count > Native<T>.Count ? new KalmanLearner<Wide<T>, T>(parts with { Lanes = Wide<T>.Count })
            : Vector.IsHardwareAccelerated ? new KalmanLearner<Native<T>, T>(parts with { Lanes = Native<T>.Count })
            : new KalmanLearner<Scalar<T>, T>(parts);
    }

    /// <summary>Takes in a complete block, learns from it if it may, and prepares for the next.</summary>
    public abstract void Finish(SampleBlock<T> block, bool learns);

    /// <summary>Replaces the weights of both paths; with zeros if there are none.</summary>
    public abstract void Load(ReadOnlySpan<T> weights);

    public abstract void Reset();
}
