using HpSparse.LinearAlgebra;

namespace HpSparse.Experiments;

/// <summary>
/// Basis pursuit: the least ‖s‖₁ with As = y. With s = u − v and x = [u; v] it is the linear programme min Σx, [A, −A]x = y,
/// x ≥ 0, which a primal-dual interior-point method with a predictor and a corrector solves here.
/// </summary>
internal sealed class BasisPursuit(DenseMatrix<double> a)
{
    private const int MaxIterations = 50;
    private const double RelativeGap = 1e-6;
    private const double ShareOfLongestStep = 0.99;

    private readonly WeightedGram _gram = new(a);
    private readonly int _columns = a.Columns;

    // The primal point x, the dual slacks z, their steps, and the change in each x·z that a step aims at.
    private readonly double[] _x = new double[2 * a.Columns];
    private readonly double[] _z = new double[2 * a.Columns];
    private readonly double[] _xStep = new double[2 * a.Columns];
    private readonly double[] _zStep = new double[2 * a.Columns];
    private readonly double[] _aim = new double[2 * a.Columns];
    private readonly double[] _signalSized = new double[a.Columns];
    private readonly double[] _dualStep = new double[a.Rows];

    /// <returns>The number of factorisations.</returns>
    public int Solve(double[] y, double[] s)
    {
        Start(y, s);
        int iterations = 1;
        for (; iterations < MaxIterations && Vectors.Dot(_x, _z) > RelativeGap * TensorPrimitives.Sum<double>(_x); iterations++)
        {
            Step(y);
        }

        TensorPrimitives.Subtract<double>(_x.AsSpan(0, _columns), _x.AsSpan(_columns), s);
        return iterations;
    }

    /// <summary>The longest step, up to 1, that keeps a positive point from going negative.</summary>
    private static double LongestStep(double[] point, double[] step)
    {
        double length = 1;
        for (int i = 0; i < point.Length; i++)
        {
            if (point[i] + (length * step[i]) < 0)
            {
                length = -point[i] / step[i];
            }
        }

        return length;
    }

    /// <summary>A⁺y, split and moved inside the bounds, is feasible; so is a dual of zero.</summary>
    private void Start(double[] y, double[] s)
    {
        Array.Fill(_signalSized, 1);
        y.CopyTo(_dualStep, 0);
        _gram.Factorize(_signalSized).Solve(_dualStep);
        a.ApplyAdjoint(_dualStep, s);
        double margin = TensorPrimitives.SumOfMagnitudes<double>(s) / _columns;
        for (int i = 0; i < _columns; i++)
        {
            _x[i] = Math.Max(s[i], 0) + margin;
            _x[_columns + i] = Math.Max(-s[i], 0) + margin;
        }

        Array.Fill(_z, 1);
    }

    private void Step(double[] y)
    {
        for (int i = 0; i < _columns; i++)
        {
            _signalSized[i] = (_x[i] / _z[i]) + (_x[_columns + i] / _z[_columns + i]);
        }

        // The predictor aims at x·z = 0. How far it gets says how much centring the corrector needs.
        Cholesky system = _gram.Factorize(_signalSized);
        Vectors.Multiply(_x, _z, _aim);
        Vectors.Scale(-1, _aim);
        (double primal, double dual) = Direction(system, y);
        double gap = Vectors.Dot(_x, _z), predictedGap = 0;
        for (int i = 0; i < _x.Length; i++)
        {
            predictedGap += (_x[i] + (primal * _xStep[i])) * (_z[i] + (dual * _zStep[i]));
        }

        double centre = Math.Pow(predictedGap / gap, 3) * gap / _x.Length;
        for (int i = 0; i < _x.Length; i++)
        {
            _aim[i] += centre - (_xStep[i] * _zStep[i]);
        }

        (primal, dual) = Direction(system, y);
        Vectors.Axpy(ShareOfLongestStep * primal, _xStep, _x);
        Vectors.Axpy(ShareOfLongestStep * dual, _zStep, _z);
    }

    /// <summary>Newton's step for z·Δx + x·Δz = aim that keeps both problems feasible, and how far each may follow it.</summary>
    private (double Primal, double Dual) Direction(Cholesky system, double[] y)
    {
        for (int i = 0, j = _columns; i < _columns; i++, j++)
        {
            _signalSized[i] = _x[i] + (_aim[i] / _z[i]) - _x[j] - (_aim[j] / _z[j]);
        }

        a.Apply(_signalSized, _dualStep);
        Vectors.Axpby(1, y, -1, _dualStep);
        system.Solve(_dualStep);
        a.ApplyAdjoint(_dualStep, _zStep.AsSpan(_columns));
        TensorPrimitives.Negate<double>(_zStep.AsSpan(_columns), _zStep.AsSpan(0, _columns));
        for (int i = 0; i < _x.Length; i++)
        {
            _xStep[i] = (_aim[i] - (_x[i] * _zStep[i])) / _z[i];
        }

        return (LongestStep(_x, _xStep), LongestStep(_z, _zStep));
    }
}
