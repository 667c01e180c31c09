using HpSparse.Kernels;

namespace HpSparse.Operators;

/// <summary>Rows of the identity: yᵢ = x[positions[i]].</summary>
internal sealed class SamplingOperator<T>(int length, int[] positions, bool areDistinct) : SensingOperator<T>(positions.Length, length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override bool HasOrthonormalRows => areDistinct;

    [MethodImpl(Jit.Hot)]
    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        ReadOnlySpan<int> sampled = positions;
        for (int i = 0; i < sampled.Length; i++)
        {
            y[i] = x[sampled[i]];
        }
    }

    [MethodImpl(Jit.Hot)]
    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        x.Clear();
        ReadOnlySpan<int> sampled = positions;
        for (int i = 0; i < sampled.Length; i++)
        {
            x[sampled[i]] += y[i];
        }
    }
}
