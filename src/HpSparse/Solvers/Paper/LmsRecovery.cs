using HpSparse.Kernels;

namespace HpSparse.Solvers.Paper;

/// <summary>The paper's Method 1, l0-LMS, and with μ/(β + xᵀx) for μ, l0-NLMS. Iteration n takes row n mod M of A as x(n).</summary>
internal sealed class LmsRecovery<T>(RowPlan<T> plan) : RowRecovery<T>(plan)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private int _k;

    /// <summary>xᵀ(n)·s(n − 1). The sweep that makes s(n − 1) works it out on the way.</summary>
    private T _prediction;

    /// <summary>Step 1: s(0) is given, and n = 1.</summary>
    protected override void Rewind()
    {
        _k = Plan.After(0);
        _prediction = Vectors<T>.Dot(Plan.Rows[_k], S);
    }

    [MethodImpl(Jit.Hot)]
    public override SolveStatus? Step()
    {
        // Step 3: x(n) is row k of A, and d(n) is entry k of y.
        int k = _k;
        _k = Plan.After(k);
        ReadOnlySpan<T> x = Plan.Rows[k];
        T d = Measurements.Span[k];

        // Step 4: e(n) = d(n) − xᵀ(n)·s(n − 1).
        T e = d - _prediction;

        // Steps 5 and 6: s(n) = s(n − 1) + μ·e(n)·x(n) + κ·g(s(n − 1)).
        _prediction = Plan.Recursions.Adapt(S, Attraction, Plan.Mu[k] * e, x, next: Plan.Rows[_k]);

        // Step 2: stop when ‖s(n) − s(n − 1)‖ < ε.
        return Judge(k, e);
    }
}
