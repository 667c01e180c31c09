namespace HpSparse.Experiments;

/// <summary>
/// What the three first-order methods share. They are slow at a small λ from a cold start, so λ comes down in stages, each
/// started from the last. A stage ends when a unit shrinkage step would move no entry by more than a given share of λ.
/// </summary>
internal abstract class Continuation(DenseMatrix<double> a) : ILasso
{
    private const int MaxIterations = 3000;
    private const double StageRatio = 0.3;
    private const double StageTolerance = 0.1;

    private readonly double[] _correlations = new double[a.Columns];
    private double[] _measurements = [];

    protected Columns Columns { get; } = new(a);

    protected ReadOnlySpan<double> Measurements => _measurements;

    /// <summary>s.</summary>
    protected double[] Estimate { get; } = new double[a.Columns];

    /// <summary>y − As.</summary>
    protected double[] Residual { get; } = new double[a.Rows];

    /// <summary>Aᵀ(y − As), the direction in which the squared error falls fastest.</summary>
    protected ReadOnlySpan<double> Correlations => _correlations;

    /// <summary>The change to s that a step proposes.</summary>
    protected double[] Direction { get; } = new double[a.Columns];

    /// <summary>A·<see cref="Direction"/>.</summary>
    protected double[] Image { get; } = new double[a.Rows];

    /// <summary>The λ of this stage.</summary>
    protected double Lambda { get; private set; }

    public int Solve(double[] y, double lambda, double tolerance, double[] s)
    {
        _measurements = y;
        Array.Clear(Estimate);
        y.CopyTo(Residual, 0);
        Columns.Correlate(Residual, _correlations);
        Lambda = Vectors.MaxAbs(_correlations);
        int iterations = 0;
        while (Lambda > lambda)
        {
            Lambda = Math.Max(StageRatio * Lambda, lambda);
            double goal = Lambda * (Lambda > lambda ? StageTolerance : tolerance);
            StartStage();
            for (; iterations < MaxIterations && Violation() > goal; iterations++)
            {
                Step();
                Columns.Correlate(Residual, _correlations);
            }
        }

        Estimate.CopyTo(s, 0);
        return iterations;
    }

    protected abstract void StartStage();

    /// <summary>Improves <see cref="Estimate"/>, through <see cref="Move"/>.</summary>
    protected abstract void Step();

    /// <summary>Points <see cref="Direction"/> at the soft-thresholded gradient step of this length.</summary>
    protected void AimAtShrinkage(double length)
    {
        Shrink(length);
        Columns.Combine(Direction, Image);
    }

    /// <summary>The objective after a <see cref="Move"/> of this length.</summary>
    protected double ObjectiveAt(double length)
    {
        Span<double> moved = stackalloc double[Estimate.Length];
        TensorPrimitives.MultiplyAdd<double>(Direction, length, Estimate, moved);
        double error = Vectors.Energy(Residual) - (2 * length * Vectors.Dot(Residual, Image)) + (length * length * Vectors.Energy(Image));
        return (error / 2) + (Lambda * TensorPrimitives.SumOfMagnitudes<double>(moved));
    }

    protected void Move(double length)
    {
        Vectors.Axpy(length, Direction, Estimate);
        Vectors.Axpy(-length, Image, Residual);
    }

    /// <summary>Barzilai and Borwein's step length: one over the curvature along a change whose image is <see cref="Image"/>.</summary>
    protected double SpectralLength(double changeEnergy) =>
        changeEnergy > 0 ? Math.Clamp(changeEnergy / Vectors.Energy(Image), 1e-4, 1e4) : 1;

    private double Violation()
    {
        Shrink(1);
        return Vectors.MaxAbs(Direction);
    }

    /// <summary>Soft thresholding takes from each entry its clamped value, so the change is the gradient step less that.</summary>
    private void Shrink(double length)
    {
        Span<double> target = stackalloc double[Estimate.Length];
        TensorPrimitives.MultiplyAdd<double>(_correlations, length, Estimate, target);
        TensorPrimitives.Clamp<double>(target, -length * Lambda, length * Lambda, Direction);
        Vectors.Axpby(1, target, -1, Direction);
        Vectors.Axpy(-1, Estimate, Direction);
    }
}
