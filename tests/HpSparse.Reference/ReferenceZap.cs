namespace HpSparse.Reference;

/// <summary>l0-ZAP, the paper's Method 3.</summary>
/// <param name="a">A.</param>
/// <param name="attraction">κ·g.</param>
/// <param name="pseudoInverse">A⁺, if it is at hand. Computing it takes about 100·M²N operations.</param>
public sealed class ReferenceZap(double[][] a, ReferenceAttraction attraction, double[][]? pseudoInverse = null) : ReferenceRecursion(a)
{
    private readonly double[][] _pseudoInverse = pseudoInverse ?? new SingularValues(a).PseudoInverse();
    private readonly double[] _errors = new double[a.Length];

    public override void Start(double[] y)
    {
        base.Start(y);
        Project();
    }

    protected override void Update(double[] previous)
    {
        for (int i = 0; i < Estimate.Length; i++)
        {
            Estimate[i] += attraction.At(previous[i]);
        }

        Project();
    }

    /// <summary>s += A⁺(y − As).</summary>
    private void Project()
    {
        for (int row = 0; row < A.Length; row++)
        {
            _errors[row] = Y[row] - Plain.Dot(A[row], Estimate);
        }

        for (int i = 0; i < Estimate.Length; i++)
        {
            Estimate[i] += Plain.Dot(_pseudoInverse[i], _errors);
        }
    }
}
