namespace HpSparse.Experiments;

/// <summary>Preconditioned conjugate gradients for a positive definite system Hx = b.</summary>
/// <param name="length">The number of unknowns.</param>
/// <param name="multiply">Writes H times its first argument into its second.</param>
/// <param name="precondition">Applies an approximation of H⁻¹ in place.</param>
internal sealed class Pcg(int length, Action<double[], double[]> multiply, Action<double[]> precondition)
{
    private readonly double[] _remainder = new double[length];
    private readonly double[] _scaled = new double[length];
    private readonly double[] _direction = new double[length];
    private readonly double[] _product = new double[length];

    /// <summary>
    /// Improves the guess in <paramref name="x"/>, and tells whether ‖b − Hx‖ came down to <paramref name="goal"/> in time.
    /// </summary>
    public bool TrySolve(double[] b, double[] x, double goal, int maxSteps)
    {
        multiply(x, _product);
        TensorPrimitives.Subtract<double>(b, _product, _remainder);
        double previous = double.PositiveInfinity;
        for (int step = 0; step < maxSteps && Vectors.Energy(_remainder) > goal * goal; step++)
        {
            _remainder.CopyTo(_scaled, 0);
            precondition(_scaled);
            double energy = Vectors.Dot(_remainder, _scaled);
            Vectors.Axpby(1, _scaled, energy / previous, _direction);
            multiply(_direction, _product);
            double stride = energy / Vectors.Dot(_direction, _product);
            Vectors.Axpy(stride, _direction, x);
            Vectors.Axpy(-stride, _product, _remainder);
            previous = energy;
        }

        return Vectors.Energy(_remainder) <= goal * goal;
    }
}
