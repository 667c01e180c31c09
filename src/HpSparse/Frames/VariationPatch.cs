using HpSparse.Kernels;

namespace HpSparse.Frames;

/// <summary>
/// The finest Haar details of each place shrink together, as in total variation. The best against streaks, and for flat areas.
/// </summary>
internal sealed class VariationPatch(int rows, int stride) : Patch(rows, stride, planes: 5)
{
    /// <summary>By how many deviations of the noise they shrink.</summary>
    private const float Radius = 0.25f;

    protected override void FindNoise<V>()
    {
        HaarKernel<V>.Split(Samples, 1, Down, Plane(1), Plane(2), Plane(3), Plane(4));
        HaarKernel<V>.KeepWithin(Radius, Plane(2), Plane(3), Plane(4));
        Plane(1).Clear();
        HaarKernel<V>.Merge(Plane(1), Plane(2), Plane(3), Plane(4), 1, Down, Samples);
    }
}
