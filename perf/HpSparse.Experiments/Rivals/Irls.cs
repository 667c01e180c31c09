using HpSparse.LinearAlgebra;

namespace HpSparse.Experiments;

/// <summary>
/// Iteratively reweighted least squares for the least Σ|sᵢ|ᵖ with As = y, at p = 1/2. Each step is s = WAᵀ(AWAᵀ)⁻¹y under the
/// weights (sᵢ² + ε)^(1 − p/2). From 1 to 10⁻⁸, ε falls tenfold whenever a step is shorter than √ε/100.
/// </summary>
internal sealed class Irls
{
    private const int Stages = 9;
    private const int MaxStageSteps = 30;
    private const int MaxGradientSteps = 6;

    private readonly DenseMatrix<double> _a;
    private readonly WeightedGram _gram;
    private readonly Pcg _gradients;
    private readonly double[] _weights;
    private readonly double[] _previous;
    private readonly double[] _expanded;
    private readonly double[] _multipliers;
    private Cholesky _factor;

    public Irls(DenseMatrix<double> a)
    {
        _a = a;
        _gram = new WeightedGram(a);
        _gradients = new Pcg(a.Rows, Multiply, remainder => _factor.Solve(remainder));
        (_weights, _previous, _expanded, _multipliers) =
            (new double[a.Columns], new double[a.Columns], new double[a.Columns], new double[a.Rows]);
    }

    /// <returns>The number of reweightings.</returns>
    public int Solve(double[] y, double[] s)
    {
        Array.Clear(s);
        Array.Clear(_previous);
        int iterations = 0;
        for (int stage = 0; stage < Stages; stage++)
        {
            double epsilon = Math.Pow(10, -stage), settled = Math.Sqrt(epsilon) / 100;
            double moved = double.PositiveInfinity;
            for (int step = 0; step < MaxStageSteps && moved >= settled; step++, iterations++)
            {
                // Within a stage the weights change slowly, so an old factor is a good preconditioner and saves most new ones.
                Reweight(s, epsilon);
                double accuracy = Math.Max(settled, moved / 5) / 2;
                if (step == 0 || !_gradients.TrySolve(y, _multipliers, accuracy, MaxGradientSteps))
                {
                    y.CopyTo(_multipliers, 0);
                    _factor = _gram.Factorize(_weights);
                    _factor.Solve(_multipliers);
                }

                _gram.Expand(_weights, _multipliers, s);
                moved = Math.Sqrt(Vectors.Track(s, _previous));
            }
        }

        return iterations;
    }

    private void Reweight(double[] s, double epsilon)
    {
        // The power 3/4, by two roots.
        TensorPrimitives.MultiplyAdd<double>(s, s, epsilon, _weights);
        TensorPrimitives.Sqrt<double>(_weights, _expanded);
        Vectors.Multiply(_weights, _expanded, _weights);
        TensorPrimitives.Sqrt<double>(_weights, _weights);
    }

    private void Multiply(double[] multipliers, double[] product)
    {
        _gram.Expand(_weights, multipliers, _expanded);
        _a.Apply(_expanded, product);
    }
}
