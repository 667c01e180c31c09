using HpSparse.Kernels;

namespace HpSparse.Filters.Kalman;

/// <summary>What happens between two blocks, whatever the vector width.</summary>
internal abstract class BlockLearner<T>(Partitioning parts)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public Partitioning Parts { get; } = parts;

    public BlockEcho<T> Echo { get; } = new(parts.Block);

    /// <summary>The foreground's plane.</summary>
    public abstract ReadOnlySpan<T> Weights { get; }

    /// <summary>By how much the input's clock is faster, as a share.</summary>
    public abstract double ClockDrift { get; }

    /// <summary>For the current block: the levels of the desired signal and of the predicted echo, and what the output loses.</summary>
    public (double Desired, double Echo, double Removed) Levels { get; protected set; }

    public static BlockLearner<T> Create(int taps)
    {
        var parts = Partitioning.Of(taps);
        return Jit.IsWide && parts.Count > Native<T>.Count ? new KalmanLearner<Wide<T>, T>(parts with { Lanes = Wide<T>.Count })
            : Vector.IsHardwareAccelerated ? new KalmanLearner<Native<T>, T>(parts with { Lanes = Native<T>.Count })
            : new KalmanLearner<Scalar<T>, T>(parts);
    }

    /// <summary>Takes in a complete block, learns and slides the weights if it may, and prepares for the next.</summary>
    public abstract void Finish(SampleBlock<T> block, bool learns, bool slides);

    /// <summary>Replaces the weights of both paths; with zeros if there are none. The echo is then that of earlier blocks alone.</summary>
    public abstract void Load(ReadOnlySpan<T> weights);

    public abstract void Reset();
}
