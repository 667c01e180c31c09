using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Frames;

/// <summary>
/// A grey frame for a picture whose colours stand in turn. Cosines across the colours part it into its brightness, which holds the edges,
/// and hues, which are smooth. So a colour that is known at a pixel tells of one that is not.
/// </summary>
internal sealed class ColourFrame<T>(Frame<T> grey, int pixels, int colours) : Frame<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Matrix<T> _planes = new(2, pixels);

    [MethodImpl(Jit.Hot)]
    public override void Denoise(ReadOnlySpan<T> x, double level, Span<T> s)
    {
        Span<T> component = _planes[0], denoised = _planes[1];
        s.Clear();
        for (int k = 0; k < colours; k++)
        {
            component.Clear();
            for (int colour = 0; colour < colours; colour++)
            {
                T cosine = Cosine(k, colour);
                for (int pixel = 0; pixel < component.Length; pixel++)
                {
                    component[pixel] += cosine * x[(pixel * colours) + colour];
                }
            }

            grey.Denoise(component, level, denoised);
            for (int colour = 0; colour < colours; colour++)
            {
                T cosine = Cosine(k, colour);
                for (int pixel = 0; pixel < denoised.Length; pixel++)
                {
                    s[(pixel * colours) + colour] += cosine * denoised[pixel];
                }
            }
        }
    }

    private T Cosine(int k, int colour) =>
        Real<T>.From(Math.Sqrt((k == 0 ? 1.0 : 2.0) / colours) * double.CosPi(k * (colour + 0.5) / colours));
}
