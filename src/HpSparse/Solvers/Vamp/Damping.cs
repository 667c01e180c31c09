namespace HpSparse.Solvers.Vamp;

/// <summary>The share of each new u that the loop takes. It only ever falls.</summary>
internal struct Damping(double first)
{
    /// <summary>For columns that look random, and for columns with near twins.</summary>
    public const double Light = 0.95, Heavy = 0.4;

    public double Factor { get; private set; } = first;

    /// <summary>Whether the messages had to be damped hard to keep them from growing. Where they then settle is in doubt.</summary>
    public bool HasOvershot { get; private set; }

    /// <summary>
    /// After a step that was longer than the one before. If the error has leapt too, the messages overshoot: the projection is
    /// over-relaxed by 1/share, and a few columns that nearly coincide, as in a sparse matrix, get all of that.
    /// </summary>
    public void Tighten(int step, double errorGrowth, double share)
    {
        if (errorGrowth > 2)
        {
            Factor = Math.Max(0.6 * Factor, Math.Min(Factor, 1.3 * share));
            HasOvershot = true;
        }
        else if (step > 3 && Factor > 0.7)
        {
            Factor *= 0.9;
        }
    }
}
