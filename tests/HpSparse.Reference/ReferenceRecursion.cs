namespace HpSparse.Reference;

/// <summary>One of the paper's methods, a step at a time. Nothing allocates after construction.</summary>
public abstract class ReferenceRecursion(double[][] a)
{
    /// <summary>s(n). It may be overwritten after <see cref="Start"/>, to begin elsewhere.</summary>
    public double[] Estimate { get; } = new double[a[0].Length];

    /// <summary>n.</summary>
    public int Iterations { get; private set; }

    protected double[][] A { get; } = a;

    protected double[] Y { get; } = new double[a.Length];

    private double[] Previous { get; } = new double[a[0].Length];

    /// <summary>Sets s(0) for these measurements.</summary>
    public virtual void Start(double[] y)
    {
        y.CopyTo(Y, 0);
        Array.Clear(Estimate);
        Iterations = 0;
    }

    /// <summary>One iteration. Returns ‖s(n) − s(n − 1)‖.</summary>
    public double Step()
    {
        Estimate.CopyTo(Previous, 0);
        Iterations++;
        Update(Previous);
        return Plain.Distance(Estimate, Previous);
    }

    /// <summary>Runs from the start until the paper's stop rule holds: a step below ε, or C iterations.</summary>
    public double[] Solve(double[] y, double tolerance, int maxIterations)
    {
        Start(y);
        double step = double.PositiveInfinity;
        while (step >= tolerance && Iterations < maxIterations)
        {
            step = Step();
        }

        return Estimate;
    }

    /// <summary>Turns <see cref="Estimate"/> from s(n − 1), of which <paramref name="previous"/> is a copy, into s(n).</summary>
    protected abstract void Update(double[] previous);
}
