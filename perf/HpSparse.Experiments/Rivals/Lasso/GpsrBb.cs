namespace HpSparse.Experiments;

/// <summary>
/// GPSR-BB. With s = u − v the problem is a quadratic over u, v ≥ 0, and each step projects a Barzilai-Borwein gradient step
/// onto those bounds. The non-monotone version takes the whole step, and the slower monotone one stops at the lowest point
/// on the way. This is the first, with a step of the second wherever the objective would rise above its recent values.
/// </summary>
internal sealed class GpsrBb(DenseMatrix<double> a) : Continuation(a)
{
    /// <summary>Partial steps only ever shrink an entry that is on its way to zero. This far below λ it has arrived.</summary>
    private const double Negligible = 1e-12;

    private readonly RecentValues _recent = new();
    private double _length;

    protected override void StartStage()
    {
        _recent.Reset(ObjectiveAt(0));
        _length = 1;
    }

    protected override void Step()
    {
        ReadOnlySpan<double> correlations = Correlations;
        double[] estimate = Estimate, direction = Direction;
        double slope = 0, changeEnergy = 0;
        for (int i = 0; i < estimate.Length; i++)
        {
            // What u and v have in common only adds to the objective, so s is split afresh.
            double u = double.MaxNative(estimate[i], 0), v = u - estimate[i];
            double uGradient = Lambda - correlations[i], vGradient = Lambda + correlations[i];
            double uChange = double.MaxNative(-_length * uGradient, -u), vChange = double.MaxNative(-_length * vGradient, -v);
            direction[i] = uChange - vChange;
            slope += (uChange * uGradient) + (vChange * vGradient);
            changeEnergy += (uChange * uChange) + (vChange * vChange);
        }

        Columns.Combine(Direction, Image);
        double curvature = Vectors.Energy(Image);
        Move(ObjectiveAt(1) < _recent.Highest || curvature <= -slope ? 1 : -slope / curvature);
        _recent.Add(ObjectiveAt(0));
        Vectors.Flush(Estimate, Negligible * Lambda);
        _length = SpectralLength(changeEnergy);
    }
}
