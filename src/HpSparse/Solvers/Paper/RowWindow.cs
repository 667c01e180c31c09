using HpSparse.Attraction;
using HpSparse.Kernels;

namespace HpSparse.Solvers.Paper;

/// <summary>The latest Q rows of A, the newest first, and their products with the estimate.</summary>
internal sealed class RowWindow<T>(RowPlan<T> plan)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Where in A's memory the next row starts, and then each row of the window.</summary>
    private readonly int[] _starts = new int[plan.Lambda.Length + 1];

    public int[] Rows { get; } = new int[plan.Lambda.Length];

    public T[] Predictions { get; } = new T[plan.Lambda.Length];

    /// <summary>The first window ends at the second row, and wraps backwards from there.</summary>
    public void Rewind(ReadOnlySpan<T> s)
    {
        int count = plan.Rows.Rows;
        for (int age = 0; age < Rows.Length; age++)
        {
            Rows[age] = (((1 - age) % count) + count) % count;
            Predictions[age] = Vectors<T>.Dot(plan.Rows[Rows[age]], s);
        }
    }

    /// <summary>s += Σ gains·rows + κ·g(s). The same sweep predicts the next window.</summary>
    [MethodImpl(Jit.Inline)]
    public void AdaptAndSlide(Span<T> s, in Pull<T> pull, ReadOnlySpan<T> gains)
    {
        int next = plan.After(Rows[0]), stride = plan.Rows.Stride;
        _starts[0] = next * stride;
        for (int age = Rows.Length - 1; age >= 0; age--)
        {
            _starts[age + 1] = Rows[age] * stride;
            Rows[age] = age > 0 ? Rows[age - 1] : next;
        }

        plan.Recursions.AdaptWindow(s, pull, gains, plan.Rows.Storage, _starts, Predictions);
    }
}
