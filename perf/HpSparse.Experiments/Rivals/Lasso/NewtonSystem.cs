using HpSparse.LinearAlgebra;

namespace HpSparse.Experiments;

/// <summary>
/// Solves l1_ls's system (AᵀA + D)x = b by conjugate gradients with a diagonal preconditioner. The systems get harder as
/// the barrier weakens, so from the first one on which that costs more than a factorisation, it factorises.
/// </summary>
internal sealed class NewtonSystem
{
    private readonly DenseMatrix<double> _a;
    private readonly WeightedGram _gram;
    private readonly Pcg _gradients;
    private readonly double[] _columnEnergies;
    private readonly double[] _weights;
    private readonly double[] _weighted;
    private readonly double[] _image;
    private bool _factorizes;

    public NewtonSystem(DenseMatrix<double> a)
    {
        _a = a;
        _gram = new WeightedGram(a);
        _gradients = new Pcg(a.Columns, Multiply, Precondition);
        _columnEnergies = Array.ConvertAll(Matrices.ColumnNorms(a.ToMatrix()), length => length * length);
        (Diagonal, _weights, _weighted, _image) = (new double[a.Columns], new double[a.Columns], new double[a.Columns], new double[a.Rows]);
    }

    /// <summary>D, for the caller to fill in.</summary>
    public double[] Diagonal { get; }

    public void Reset() => _factorizes = false;

    /// <summary>Improves the guess in <paramref name="x"/> until the residual is <paramref name="accuracy"/> times b.</summary>
    public void Solve(double[] b, double accuracy, double[] x)
    {
        // A factorisation takes about as long as M/8 steps.
        if (!_factorizes && _gradients.TrySolve(b, x, accuracy * Math.Sqrt(Vectors.Energy(b)), maxSteps: _a.Rows / 8))
        {
            return;
        }

        // Woodbury's identity, with W = D⁻¹: x = Wb − WAᵀ(AWAᵀ + I)⁻¹AWb.
        _factorizes = true;
        TensorPrimitives.Reciprocal<double>(Diagonal, _weights);
        Vectors.Multiply(_weights, b, _weighted);
        _a.Apply(_weighted, _image);
        _gram.Factorize(_weights, ridge: 1).Solve(_image);
        _gram.Expand(_weights, _image, x);
        Vectors.Axpby(1, _weighted, -1, x);
    }

    private void Multiply(double[] x, double[] product)
    {
        _a.Apply(x, _image);
        _a.ApplyAdjoint(_image, product);
        TensorPrimitives.MultiplyAdd<double>(Diagonal, x, product, product);
    }

    private void Precondition(double[] x)
    {
        TensorPrimitives.Add<double>(Diagonal, _columnEnergies, _weights);
        TensorPrimitives.Divide<double>(x, _weights, x);
    }
}
