namespace HpSparse.Reference;

/// <summary>
/// A = Σ σₖ·uₖ·vₖᵀ, by Jacobi rotations of pairs of rows until all are orthogonal. It never forms AAᵀ, so it has nothing in
/// common with a Cholesky factorisation or a tridiagonal reduction.
/// </summary>
public sealed class SingularValues
{
    /// <summary>A singular value below this share of the matrix's size is rounding.</summary>
    private const double Negligible = 1e-13;

    private readonly int _rows;
    private readonly int _columns;

    public SingularValues(double[][] a)
    {
        (_rows, _columns) = (a.Length, a[0].Length);
        double[][] rows = Plain.Build(_rows, _columns, (row, column) => a[row][column]);
        double[][] mixes = Plain.Build(_rows, _rows, (row, column) => row == column ? 1 : 0);
        double floor = Negligible * Math.Sqrt(a.Sum(row => Plain.Dot(row, row)));
        bool rotated = true;
        while (rotated)
        {
            rotated = false;
            for (int p = 1; p < _rows; p++)
            {
                for (int q = 0; q < p; q++)
                {
                    rotated |= Orthogonalize(rows, mixes, p, q, floor / 100);
                }
            }
        }

        int[] kept = [.. Enumerable.Range(0, _rows).Where(k => Plain.Norm(rows[k]) > floor)];
        Values = Array.ConvertAll(kept, k => Plain.Norm(rows[k]));
        Left = Array.ConvertAll(kept, k => mixes[k]);
        Right = Plain.Build(kept.Length, _columns, (k, column) => rows[kept[k]][column] / Values[k]);
    }

    /// <summary>The σₖ that are not zero, in no order.</summary>
    public double[] Values { get; }

    /// <summary>Each uₖ.</summary>
    public double[][] Left { get; }

    /// <summary>Each vₖ.</summary>
    public double[][] Right { get; }

    /// <summary>A⁺ = Σ vₖ·uₖᵀ/σₖ, which is N×M.</summary>
    public double[][] PseudoInverse()
    {
        double[][] inverse = Plain.Build(_columns, _rows, (_, _) => 0);
        for (int k = 0; k < Values.Length; k++)
        {
            for (int row = 0; row < _columns; row++)
            {
                Plain.Add(Right[k][row] / Values[k], Left[k], inverse[row]);
            }
        }

        return inverse;
    }

    private static bool Orthogonalize(double[][] rows, double[][] mixes, int p, int q, double floor)
    {
        double first = Plain.Norm(rows[p]), second = Plain.Norm(rows[q]), overlap = Plain.Dot(rows[p], rows[q]);
        if (!(Math.Min(first, second) > floor && Math.Abs(overlap) > 4e-15 * first * second))
        {
            return false;
        }

        double angle = Math.Atan(2 * overlap / ((first - second) * (first + second))) / 2;
        Rotate(rows[p], rows[q], angle);
        Rotate(mixes[p], mixes[q], angle);
        return true;
    }

    private static void Rotate(double[] x, double[] y, double angle)
    {
        (double sin, double cos) = Math.SinCos(angle);
        for (int i = 0; i < x.Length; i++)
        {
            (x[i], y[i]) = ((cos * x[i]) + (sin * y[i]), (cos * y[i]) - (sin * x[i]));
        }
    }
}
