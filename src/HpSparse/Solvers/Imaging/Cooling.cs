namespace HpSparse.Solvers.Imaging;

/// <summary>The level of the attraction in a refit, where no miss can steer it: it falls by equal ratios.</summary>
internal struct Cooling(double first, double last, int steps)
{
    private int _step;

    public readonly double Level => Math.Pow(first, 1 - Share) * Math.Pow(last, Share);

    public readonly bool IsDone => _step >= steps;

    private readonly double Share => (double)_step / steps;

    public void Advance() => _step++;
}
