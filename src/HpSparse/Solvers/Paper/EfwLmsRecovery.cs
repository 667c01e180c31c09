using HpSparse.Kernels;

namespace HpSparse.Solvers.Paper;

/// <summary>The paper's Method 2, l0-EFWLMS. Iteration n takes the Q rows of A up to row n mod M as X(n), the newest first.</summary>
internal sealed class EfwLmsRecovery<T>(RowPlan<T> plan) : RowRecovery<T>(plan)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly RowWindow<T> _window = new(plan);

    /// <summary>μ·Λ·e′(n).</summary>
    private readonly T[] _gains = new T[plan.Lambda.Length];

    /// <summary>Step 1: s(0) is given, and n = 1.</summary>
    protected override void Rewind() => _window.Rewind(S);

    [MethodImpl(Jit.Hot)]
    public override SolveStatus? Step()
    {
        // Step 3: X(n) is the window's rows of A, and d′(n) their entries of y.
        ReadOnlySpan<T> y = Measurements.Span;
        int newest = _window.Rows[0];
        T newestError = y[newest] - _window.Predictions[0];

        // Step 4: e′(n) = d′(n) − Xᵀ(n)·s(n − 1).
        for (int age = 0; age < _gains.Length; age++)
        {
            int k = _window.Rows[age];
            T e = y[k] - _window.Predictions[age];
            _gains[age] = Plan.Mu[k] * Plan.Lambda[age] * e;
        }

        // Steps 5 and 6: s(n) = s(n − 1) + μ·X(n)·Λ·e′(n) + κ·g(s(n − 1)).
        _window.AdaptAndSlide(S, Attraction, _gains);

        // Step 2: stop when ‖s(n) − s(n − 1)‖ < ε.
        return Judge(newest, newestError);
    }
}
