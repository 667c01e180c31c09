namespace HpSparse.Reference;

/// <summary>Orthogonal matching pursuit that solves its least-squares problem afresh at every step.</summary>
public static class ReferenceOmp
{
    /// <summary>Stops at <paramref name="sparsity"/> columns, or when ‖y − As‖² is at most Mσ².</summary>
    public static double[] Solve(double[][] a, double[] y, int sparsity, double noise = 0)
    {
        double[][] columns = Plain.Transpose(a);
        List<int> support = [];
        double[] s = new double[columns.Length], residual = y;
        while (support.Count < sparsity && Plain.Dot(residual, residual) > y.Length * noise * noise)
        {
            support.Add(Enumerable.Range(0, columns.Length).Except(support).MaxBy(
                j => Math.Abs(Plain.Dot(columns[j], residual)) / Plain.Norm(columns[j])));
            s = Plain.Fit(a, y, support);
            residual = Plain.Residual(a, s, y);
        }

        return s;
    }
}
