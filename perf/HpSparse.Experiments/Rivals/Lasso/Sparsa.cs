namespace HpSparse.Experiments;

/// <summary>
/// SpaRSA: iterative shrinkage with Barzilai-Borwein step lengths. A step may raise the objective, so long as it ends below
/// the highest of the last few values; otherwise its length halves and the shrinkage is done again.
/// </summary>
internal sealed class Sparsa(DenseMatrix<double> a) : Continuation(a)
{
    private const int MaxHalvings = 30;
    private const double SufficientDecrease = 0.01;

    private readonly RecentValues _recent = new();
    private double _length;

    protected override void StartStage()
    {
        _recent.Reset(ObjectiveAt(0));
        _length = 1;
    }

    protected override void Step()
    {
        double ceiling = _recent.Highest, objective = ceiling;
        for (int halvings = 0; halvings < MaxHalvings; halvings++, _length /= 2)
        {
            AimAtShrinkage(_length);
            objective = ObjectiveAt(1);
            if (objective <= ceiling - (SufficientDecrease * Vectors.Energy(Direction) / (2 * _length)))
            {
                break;
            }
        }

        Move(1);
        _recent.Add(objective);
        _length = SpectralLength(Vectors.Energy(Direction));
    }
}
