namespace HpSparse.Experiments;

/// <summary>
/// FPC_AS: fixed-point continuation with an active set. Shrinkage steps under a non-monotone line search look for the
/// support. Once its signs hold still, ‖s‖₁ is linear there, and the smooth problem that is left is solved outright.
/// </summary>
internal sealed class FpcAs(DenseMatrix<double> a) : Continuation(a)
{
    private const int SteadySteps = 2;
    private const int MaxHalvings = 20;
    private const double SufficientDecrease = 1e-3;
    private const double Forgetting = 0.85;

    /// <summary>λ·sgn(s): the gradient of the penalty on the support.</summary>
    private readonly double[] _slope = new double[a.Columns];

    private double _length;
    private double _average;
    private double _averageWeight;
    private int _steadySteps;

    protected override void StartStage() => (_length, _average, _averageWeight, _steadySteps) = (1, ObjectiveAt(0), 1, 0);

    protected override void Step()
    {
        if (_steadySteps == SteadySteps)
        {
            OptimizeSubspace();
            _steadySteps++;
            return;
        }

        AimAtShrinkage(_length);
        double promised = Vectors.Energy(Direction) / _length, share = 1, objective = ObjectiveAt(1);
        for (int halvings = 0; halvings < MaxHalvings && objective > _average - (SufficientDecrease * share * promised); halvings++)
        {
            share /= 2;
            objective = ObjectiveAt(share);
        }

        Move(share);
        _length = SpectralLength(Vectors.Energy(Direction));
        _averageWeight = (Forgetting * _averageWeight) + 1;
        _average += (objective - _average) / _averageWeight;
        _steadySteps = UpdateSlope() ? 0 : _steadySteps + 1;
    }

    /// <returns>Whether any sign changed.</returns>
    private bool UpdateSlope()
    {
        bool changed = false;
        for (int i = 0; i < _slope.Length; i++)
        {
            double slope = Lambda * Math.Sign(Estimate[i]);
            changed |= slope != _slope[i];
            _slope[i] = slope;
        }

        return changed;
    }

    /// <summary>Heads for the minimum on the support, holding at zero the entries that would change sign.</summary>
    private void OptimizeSubspace()
    {
        int[] support = Columns.Support(Estimate);
        if (support.Length > Columns.Length)
        {
            return;
        }

        double[] minimum = Columns.Fit(support, Measurements, _slope);
        Array.Clear(Direction);
        for (int halvings = 0; halvings < MaxHalvings; halvings++)
        {
            foreach (int i in support)
            {
                double change = Math.ScaleB(minimum[i] - Estimate[i], -halvings);
                Direction[i] = (Estimate[i] + change) * _slope[i] > 0 ? change : -Estimate[i];
            }

            Columns.Combine(Direction, Image);
            if (ObjectiveAt(1) < ObjectiveAt(0))
            {
                Move(1);
                return;
            }
        }
    }
}
