using HpSparse.Kernels;

namespace HpSparse.Frames;

/// <summary>Haar wavelets on three scales, each detail judged by its neighbours. The best against white noise of a known level.</summary>
internal sealed class HaarPatch(int rows, int stride) : Patch(rows, stride, planes: 2 + (4 * Levels))
{
    private const int Levels = 3;

    protected override void FindNoise<V>() => FindNoise<V>(Samples, level: 0);

    private void FindNoise<V>(Span<float> x, int level)
        where V : struct, ILanes<V, float>
    {
        if (level == Levels)
        {
            x.Clear();
            return;
        }

        int mean = 2 + (4 * level);
        HaarKernel<V>.Split(x, 1 << level, Down << level, Plane(mean), Plane(mean + 1), Plane(mean + 2), Plane(mean + 3));
        for (int band = 1; band <= 3; band++)
        {
            HaarKernel<V>.KeepNoise(Plane(mean + band), Down, noise: MathF.Pow(0.25f, level + 1), Plane(1));
        }

        FindNoise<V>(Plane(mean), level + 1);
        HaarKernel<V>.Merge(Plane(mean), Plane(mean + 1), Plane(mean + 2), Plane(mean + 3), 1 << level, Down << level, x);
    }
}
