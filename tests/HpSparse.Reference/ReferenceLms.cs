namespace HpSparse.Reference;

/// <summary>The paper's methods that take one row an iteration. Iteration n takes row n mod M, and n starts at 1.</summary>
public sealed class ReferenceLms : ReferenceRecursion
{
    private readonly ReferenceAttraction _attraction;
    private readonly double _mu;
    private readonly double? _beta;
    private readonly int _window;
    private readonly double _forgetting;

    private ReferenceLms(double[][] a, ReferenceAttraction attraction, double mu, double? beta, int window, double forgetting)
        : base(a) => (_attraction, _mu, _beta, _window, _forgetting) = (attraction, mu, beta, window, forgetting);

    /// <summary>l0-LMS, Method 1.</summary>
    public static ReferenceLms Lms(double[][] a, ReferenceAttraction attraction, double mu) => new(a, attraction, mu, null, 1, 1);

    /// <summary>l0-NLMS, Comment 1.</summary>
    public static ReferenceLms Nlms(double[][] a, ReferenceAttraction attraction, double mu, double beta) =>
        new(a, attraction, mu, beta, 1, 1);

    /// <summary>l0-EFWLMS, Method 2.</summary>
    public static ReferenceLms EfwLms(double[][] a, ReferenceAttraction attraction, double mu, int window, double forgetting) =>
        new(a, attraction, mu, null, window, forgetting);

    /// <summary>One iteration for each row.</summary>
    public void Pass()
    {
        for (int row = 0; row < A.Length; row++)
        {
            Step();
        }
    }

    protected override void Update(double[] previous)
    {
        double weight = 1;
        for (int age = 0; age < _window; age++)
        {
            int row = (((Iterations - age) % A.Length) + A.Length) % A.Length;
            double error = Y[row] - Plain.Dot(A[row], previous);
            double mu = _beta is { } beta ? _mu / (beta + Plain.Dot(A[row], A[row])) : _mu;
            Plain.Add(mu * weight * error, A[row], Estimate);
            weight *= _forgetting;
        }

        for (int i = 0; i < Estimate.Length; i++)
        {
            Estimate[i] += _attraction.At(previous[i]);
        }
    }
}
