using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Imaging;

/// <summary>How the measurements would move a prediction As. This one is for y = 0.</summary>
internal class Residual<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static Residual<T> OfZeros { get; } = new();

    /// <summary>Whether its weights may change with each prediction.</summary>
    public virtual bool Varies => false;

    /// <summary>Replaces a prediction with its residual, and writes its misses on the held-out rows.</summary>
    public virtual void Take(Span<T> prediction, ReadOnlySpan<int> held, Span<T> misses)
    {
        Subtract(prediction);
        for (int i = 0; i < held.Length; i++)
        {
            misses[i] = prediction[held[i]];
        }
    }

    /// <summary>Multiplies each row's weight by the root of the share of its residual by which it pulls.</summary>
    public virtual void Weigh(Span<T> weights)
    {
    }

    protected virtual void Subtract(Span<T> prediction) => Vectors<T>.Scale(-T.One, prediction);
}

/// <summary>y − As, for measurements that are whole and equally noisy.</summary>
internal sealed class WholeResidual<T>(Measurements<T> y) : Residual<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    protected override void Subtract(Span<T> prediction) => Vectors<T>.Axpby(T.One, y.Span, -T.One, prediction);
}
