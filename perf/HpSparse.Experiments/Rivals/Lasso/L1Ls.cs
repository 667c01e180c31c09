namespace HpSparse.Experiments;

/// <summary>
/// l1_ls: a truncated Newton interior-point method. It minimises ½‖y − As‖² + λΣu − (1/t)·Σ log(u² − s²) while t grows, and
/// stops at a relative duality gap.
/// </summary>
internal sealed class L1Ls(DenseMatrix<double> a) : ILasso
{
    private const int MaxIterations = 200;
    private const int MaxHalvings = 50;
    private const double SufficientDecrease = 0.01;
    private const double Growth = 2;

    private readonly NewtonSystem _system = new(a);
    private readonly double[] _residual = new double[a.Rows];
    private readonly double[] _image = new double[a.Rows];
    private readonly double[] _correlations = new double[a.Columns];
    private readonly double[] _bounds = new double[a.Columns];
    private readonly double[] _signalStep = new double[a.Columns];
    private readonly double[] _boundStep = new double[a.Columns];
    private readonly double[] _coupling = new double[a.Columns];
    private readonly double[] _rightSide = new double[a.Columns];
    private readonly double[] _logarithms = new double[a.Columns];

    public int Solve(double[] y, double lambda, double tolerance, double[] s)
    {
        Array.Clear(s);
        Array.Clear(_signalStep);
        Array.Fill(_bounds, 1);
        y.CopyTo(_residual, 0);
        _system.Reset();
        double t = Math.Clamp(1 / lambda, 1, 2 * s.Length / 1e-3), dual = 0, length = 0;
        int iterations = 0;
        for (; iterations < MaxIterations; iterations++)
        {
            // The residual, scaled until no column's correlation with it exceeds λ, is a feasible dual point.
            a.ApplyAdjoint(_residual, _correlations);
            double scale = Math.Min(1, lambda / Vectors.MaxAbs(_correlations)), error = Vectors.Energy(_residual) / 2;
            dual = Math.Max(dual, (scale * Vectors.Dot(_residual, y)) - (scale * scale * error));
            double gap = error + (lambda * TensorPrimitives.SumOfMagnitudes<double>(s)) - dual;
            if (gap <= tolerance * dual)
            {
                break;
            }

            if (length >= 0.5)
            {
                t = Math.Max(t, Growth * Math.Min(2 * s.Length / gap, t));
            }

            length = Move(s, lambda, t, Aim(s, lambda, t, accuracy: Math.Min(0.1, 0.01 * gap / dual)));
        }

        return iterations;
    }

    /// <summary>Finds Newton's step, with u eliminated, and returns the slope along it.</summary>
    private double Aim(double[] s, double lambda, double t, double accuracy)
    {
        double slope = 0;
        for (int i = 0; i < s.Length; i++)
        {
            double below = 1 / (_bounds[i] + s[i]), above = 1 / (_bounds[i] - s[i]);
            double curvature = ((below * below) + (above * above)) / t;
            double boundGradient = lambda - ((below + above) / t);
            _coupling[i] = ((below * below) - (above * above)) / (t * curvature);
            _system.Diagonal[i] = 4 * below * below * above * above / (t * t * curvature);
            _rightSide[i] = _correlations[i] + ((below - above) / t) + (_coupling[i] * boundGradient);
            _boundStep[i] = -boundGradient / curvature;
            slope += boundGradient * _boundStep[i];
        }

        _system.Solve(_rightSide, accuracy, _signalStep);
        for (int i = 0; i < s.Length; i++)
        {
            _boundStep[i] -= _coupling[i] * _signalStep[i];
        }

        a.Apply(_signalStep, _image);
        return slope - Vectors.Dot(_rightSide, _signalStep);
    }

    /// <summary>Backtracks along the step, takes it, and returns its length.</summary>
    private double Move(double[] s, double lambda, double t, double slope)
    {
        double start = BarrierAt(0, s, lambda, t), length = 1;
        for (int halvings = 0; BarrierAt(length, s, lambda, t) > start + (SufficientDecrease * length * slope); halvings++, length /= 2)
        {
            if (halvings == MaxHalvings)
            {
                return 0;
            }
        }

        Vectors.Axpy(length, _signalStep, s);
        Vectors.Axpy(length, _boundStep, _bounds);
        Vectors.Axpy(-length, _image, _residual);
        return length;
    }

    /// <summary>The function being minimised, less a constant, this far along the step. It is infinite outside |s| &lt; u.</summary>
    private double BarrierAt(double length, double[] s, double lambda, double t)
    {
        for (int i = 0; i < s.Length; i++)
        {
            double entry = s[i] + (length * _signalStep[i]), bound = _bounds[i] + (length * _boundStep[i]);
            if (bound <= Math.Abs(entry))
            {
                return double.PositiveInfinity;
            }

            _logarithms[i] = (bound + entry) * (bound - entry);
        }

        TensorPrimitives.Log<double>(_logarithms, _logarithms);
        double error = (length * Vectors.Energy(_image) / 2) - Vectors.Dot(_residual, _image);
        return (length * (error + (lambda * TensorPrimitives.Sum<double>(_boundStep)))) - (TensorPrimitives.Sum<double>(_logarithms) / t);
    }
}
