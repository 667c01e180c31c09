using HpSparse.Kernels;

namespace HpSparse.Frames;

/// <summary>Three-point cosines on two scales, shrunk gently. The best at carrying edges and slopes into what was not measured.</summary>
internal sealed class CosinePatch(int rows, int stride) : Patch(rows, stride, planes: 2 + (6 * Levels))
{
    private const int Levels = 2;

    protected override void FindNoise<V>() => FindNoise<V>(Samples, level: 0);

    private void FindNoise<V>(Span<float> x, int level)
        where V : struct, ILanes<V, float>
    {
        int down = 2 + (6 * level), offset = level == 0 ? 1 : 3;
        if (level == Levels)
        {
            x.Clear();
        }
        else if (Down == 0)
        {
            Across<V>(x, level, offset, MathF.Pow(3, -1 - level), isMean: true);
        }
        else
        {
            CosineKernel<V>.Split(x, offset * Down, Plane(down), Plane(down + 1), Plane(down + 2));
            for (int band = 0; band < 3; band++)
            {
                Across<V>(Plane(down + band), level, offset, MathF.Pow(9, -1 - level), isMean: band == 0);
            }

            CosineKernel<V>.Merge(Plane(down), Plane(down + 1), Plane(down + 2), offset * Down, x);
        }
    }

    private void Across<V>(Span<float> x, int level, int offset, float noise, bool isMean)
        where V : struct, ILanes<V, float>
    {
        int across = 5 + (6 * level);
        CosineKernel<V>.Split(x, offset, Plane(across), Plane(across + 1), Plane(across + 2));
        for (int band = isMean ? 1 : 0; band < 3; band++)
        {
            CosineKernel<V>.KeepNoise(Plane(across + band), Down, noise, Plane(1));
        }

        if (isMean)
        {
            FindNoise<V>(Plane(across), level + 1);
        }

        CosineKernel<V>.Merge(Plane(across), Plane(across + 1), Plane(across + 2), offset, x);
    }
}
