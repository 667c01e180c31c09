namespace HpSparse.Experiments.Tests;

/// <summary>One problem of a setting, and plain arithmetic to judge an answer by.</summary>
internal sealed class Draw
{
    public Draw(Setting setting, int seed = 0)
    {
        A = setting.DrawMatrix(seed);
        Problem = setting.DrawProblem(A, seed);
    }

    public DenseMatrix<double> A { get; }

    public Problem Problem { get; }

    public double[] Y => Problem.Measurements;

    public static double Norm(IEnumerable<double> x) => Math.Sqrt(x.Sum(value => value * value));

    public static double Distance(double[] x, double[] y) => Norm(x.Zip(y, (left, right) => left - right));

    public double[] Solve(string method)
    {
        var s = new double[A.Columns];
        Methods.All.Single(candidate => candidate.Name == method).Prepare(A)(Problem, s);
        return s;
    }

    /// <summary>y − As.</summary>
    public double[] Residual(double[] s)
    {
        var fitted = new double[A.Rows];
        A.Apply(s, fitted);
        return [.. Y.Zip(fitted, (measured, fit) => measured - fit)];
    }

    /// <summary>Aᵀ(y − As).</summary>
    public double[] Correlations(double[] s)
    {
        var correlations = new double[A.Columns];
        A.ApplyAdjoint(Residual(s), correlations);
        return correlations;
    }
}
