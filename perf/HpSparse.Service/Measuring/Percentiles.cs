namespace HpSparse.Service.Measuring;

/// <summary>Percentiles by nearest rank.</summary>
internal sealed class Percentiles(IEnumerable<double> values)
{
    private readonly double[] _sorted = [.. values.Order()];

    public int Count => _sorted.Length;

    public double this[double percent] => _sorted[Math.Max(0, (int)Math.Ceiling(percent * Count / 100) - 1)];
}
