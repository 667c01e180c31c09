namespace HpSparse.Experiments;

/// <summary>A method that minimises ½‖y − As‖² + λ‖s‖₁.</summary>
internal interface ILasso
{
    /// <summary>Minimises from a cold start, until the method's own measure of optimality is below <paramref name="tolerance"/>.</summary>
    /// <returns>The number of iterations.</returns>
    int Solve(double[] y, double lambda, double tolerance, double[] s);
}
