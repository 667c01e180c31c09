namespace HpSparse.Formats.Pictures;

/// <summary>Turns what a decoder gives into a picture: H×W if it is all grey, and otherwise H×W×3.</summary>
internal static class Pixels
{
    public const int Colours = 3;

    /// <param name="shape">The size.</param>
    /// <param name="channels">Grey, grey and opacity, the three colours, or those and opacity.</param>
    /// <param name="opaque">The opacity of a pixel that hides what is behind it.</param>
    /// <param name="allowsGaps">Whether a transparent pixel is a gap, and no error.</param>
    /// <param name="sample">Gives the samples, pixel after pixel.</param>
    public static DenseArray Collect(ImageShape shape, int channels, double opaque, bool allowsGaps, Func<int, double> sample)
    {
        bool hasOpacity = channels % 2 == 0;
        bool IsGap(int pixel) => hasOpacity && allowsGaps && sample((pixel * channels) + channels - 1) == 0;
        bool IsGrey(int first) => sample(first).Equals(sample(first + 1)) && sample(first).Equals(sample(first + 2));
        int depth = channels < Colours || Enumerable.Range(0, (int)shape.Pixels).All(pixel => IsGrey(pixel * channels) || IsGap(pixel))
            ? 1
            : Colours;

        var picture = DenseArray.Allocate(new Axes(shape.Height, shape.Width, depth));
        for (int pixel = 0; pixel < shape.Pixels; pixel++)
        {
            bool isGap = IsGap(pixel);
            if (hasOpacity && !isGap && sample((pixel * channels) + channels - 1) < opaque)
            {
                throw new InputException($"the pixel in row {(pixel / shape.Width) + 1}, column {(pixel % shape.Width) + 1} is not opaque. "
                    + (allowsGaps ? "Make it wholly opaque or wholly transparent." : "Remove the transparency, or use hpsparse fill."));
            }

            for (int colour = 0; colour < depth; colour++)
            {
                picture.Values[(pixel * depth) + colour] = isGap ? double.NaN : sample((pixel * channels) + colour);
            }
        }

        return picture with { IsImage = true };
    }
}
