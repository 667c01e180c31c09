namespace HpSparse.Filters.Kalman;

/// <summary>How a filter's taps are cut into partitions of one block each.</summary>
/// <remarks>
/// A <em>plane</em> has a row for each tap of a partition, or for each frequency, and a column for each partition. So vector lanes run
/// across partitions, and no FFT has to move one.
/// </remarks>
/// <param name="Taps">The filter's length.</param>
/// <param name="Block">The taps in a partition, and the samples between two steps: a power of two.</param>
/// <param name="Lanes">The columns of a plane are a multiple of this power of two.</param>
internal readonly record struct Partitioning(int Taps, int Block, int Lanes = 1)
{
    public const int ShortestBlock = 16;

    /// <summary>The block that memories and movements are stated for. Shorter ones keep the same times in samples.</summary>
    private const int UsualBlock = 128;

    public int Count { get; } = (Taps + Block - 1) / Block;

    public int Columns => (Count + Lanes - 1) & -Lanes;

    /// <summary>From 0 to half of the FFT's length, which is two blocks.</summary>
    public int Frequencies => Block + 1;

    /// <summary>The samples in a block or in a usual one, whichever is longer.</summary>
    public int Patience => Math.Max(Block, UsualBlock);

    /// <summary>The share of a usual block that one of these counts as.</summary>
    public double Pace => (double)Block / Patience;

    /// <summary>
    /// Up to 8 partitions until they are of the usual length, and then 16. The longest filters have more, since each sample pays for
    /// the first partition tap by tap.
    /// </summary>
    public static Partitioning Of(int taps)
    {
        int whole = (int)BitOperations.RoundUpToPowerOf2((uint)taps), balanced = 8 << (BitOperations.Log2((uint)whole) / 2);
        return new(taps, Math.Max(Math.Clamp(whole / 8, ShortestBlock, UsualBlock), Math.Min(whole / 16, balanced)));
    }

    /// <summary>Where a plane holds a tap.</summary>
    public int PlaceOf(int tap) => (tap % Block * Columns) + (tap / Block);
}
