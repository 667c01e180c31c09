using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Frames;

/// <summary>A piece of a picture that is small enough for the cache, and a way to find the noise in it.</summary>
/// <param name="rows">Its height with its margins; 1 for a piece of a recording.</param>
/// <param name="stride">Its width with its margins, in whole cache lines.</param>
/// <param name="planes">How many planes of that size it works with, the samples' included.</param>
internal abstract class Patch(int rows, int stride, int planes)
{
    /// <summary>How far a sample's noise may depend on others.</summary>
    public const int Margin = 9;

    /// <summary>How many rows a kernel may reach beyond a plane.</summary>
    private const int Reach = 4;

    private readonly Matrix<float> _planes = new(planes, (rows * stride) + (2 * Slack(rows, stride)));

    /// <summary>Takes samples whose noise has the variance 1, and gives that noise.</summary>
    public Span<float> Samples => Plane(0);

    /// <summary>The offset of the sample below; 0 in a recording.</summary>
    protected int Down { get; } = rows == 1 ? 0 : stride;

    public void FindNoise()
    {
        if (Jit.IsWide)
        {
            FindNoise<Wide<float>>();
        }
        else if (Vector.IsHardwareAccelerated)
        {
            FindNoise<Native<float>>();
        }
        else
        {
            FindNoise<Scalar<float>>();
        }
    }

    protected abstract void FindNoise<V>()
        where V : struct, ILanes<V, float>;

    protected Span<float> Plane(int index) => _planes[index].Slice(Slack(rows, stride), rows * stride);

    private static int Slack(int rows, int stride) => (rows == 1 ? 0 : Reach * stride) + Buffer<float>.Line;
}
