namespace HpSparse.Solvers.Vamp;

/// <summary>The share of each new u that the loop takes. It only ever falls.</summary>
internal struct Damping(double first)
{
    /// <summary>For columns that look random, and for columns with near twins.</summary>
    public const double Light = 0.95, Heavy = 0.4;

    /// <summary>For columns that rest on a few rows. The more there are, the surer some meet in a row, and overshoot together.</summary>
    public const double Mild = 0.7;

    /// <summary>An error that grows by this factor in one step has leapt, and the damping falls by the second.</summary>
    private const double Leap = 2, Cut = 0.6;

    /// <summary>No cut goes below this multiple of the share, at which the over-relaxation is nearly undone.</summary>
    private const double Undone = 1.3;

    /// <summary>After the first steps, which lengthen by nature, a longer step eases the damping by this, until it is mild.</summary>
    private const double Easing = 0.9;

    private const int FirstSteps = 3;

    public double Factor { get; private set; } = first;

    /// <summary>
    /// After a step that was longer than the one before. If the error has leapt too, the messages overshoot: the projection is
    /// over-relaxed by 1/share, and a few columns that nearly coincide, as in a sparse matrix, get all of that.
    /// </summary>
    public void Tighten(int step, double errorGrowth, double share)
    {
        if (errorGrowth > Leap)
        {
            Factor = Math.Max(Cut * Factor, Math.Min(Factor, Undone * share));
        }
        else if (step > FirstSteps && Factor > Mild)
        {
            Factor *= Easing;
        }
    }
}
