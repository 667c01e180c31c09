using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Imaging;

/// <summary>How the measurements would move a prediction As.</summary>
internal abstract class Residual<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Replaces a prediction with its residual, and writes its misses on the held-out rows.</summary>
    public abstract void Take(Span<T> prediction, ReadOnlySpan<int> held, Span<T> misses);

    /// <summary>Multiplies each row by the share of its latest residual by which it pulls.</summary>
    public virtual void Weigh(Span<T> rows)
    {
    }
}

/// <summary>y − As, for measurements that are whole and equally noisy.</summary>
internal sealed class WholeResidual<T>(Measurements<T> y) : Residual<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override void Take(Span<T> prediction, ReadOnlySpan<int> held, Span<T> misses)
    {
        Vectors<T>.Axpby(T.One, y.Span, -T.One, prediction);
        for (int i = 0; i < held.Length; i++)
        {
            misses[i] = prediction[held[i]];
        }
    }
}
