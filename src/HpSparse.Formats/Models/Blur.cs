namespace HpSparse.Formats.Models;

/// <summary>A convolution with a kernel centred at half its shape. The unknowns are the frame and all that shines into it.</summary>
internal sealed class Blur : Instrument
{
    private readonly bool _isPicture;
    private readonly DenseArray _kernel;

    /// <summary>Where the frame starts in the scene.</summary>
    private readonly int _corner;

    /// <param name="given">The size of the frame, or of the scene. A recording is one row.</param>
    /// <param name="isScene">Which of the two.</param>
    /// <param name="isPicture">False for a recording.</param>
    /// <param name="kernel">Real, no larger than that size, and not all zero.</param>
    public Blur(ImageShape given, bool isScene, bool isPicture, DenseArray kernel)
        : base(InstrumentKind.Blur)
    {
        // Zeros around the kernel would only add unknowns that nothing measures.
        int row = kernel.Rows / 2, column = kernel.Columns / 2, top = row, bottom = row, left = column, right = column;
        foreach (int tap in Enumerable.Range(0, kernel.Count).Where(tap => kernel.Values[tap] != 0))
        {
            (top, bottom) = (Math.Min(top, tap / kernel.Columns), Math.Max(bottom, tap / kernel.Columns));
            (left, right) = (Math.Min(left, tap % kernel.Columns), Math.Max(right, tap % kernel.Columns));
        }

        var size = new ImageShape(bottom - top + 1, right - left + 1);
        DenseArray taps = Cut(kernel.Reshape(1, kernel.Count), kernel.Columns, (top * kernel.Columns) + left, size);
        _kernel = taps.Reshape(size.Height, size.Width);
        _isPicture = isPicture;
        Frame = isScene ? new(given.Height - size.Height + 1, given.Width - size.Width + 1) : given;
        Scene = new(Frame.Height + size.Height - 1, Frame.Width + size.Width - 1);
        Limits.CheckShape(1, Scene.Pixels);
        _corner = ((bottom - row) * Scene.Width) + right - column;
    }

    public ImageShape Frame { get; }

    public ImageShape Scene { get; }

    public override int Rows => (int)Frame.Pixels;

    public override int Columns => (int)Scene.Pixels;

    public override ImageShape? Shape => _isPicture ? Scene : null;

    public override ImageShape? CroppedShape => _isPicture ? Frame : null;

    public override SensingOperator<T> Build<T>() => SensingOperator.Convolution<T>(
        Scene.Height,
        Scene.Width,
        new(InputException.About("the kernel", () => Precisions.Narrow<T>(_kernel.Values)), _kernel.Rows, _kernel.Columns));

    public override DenseArray Crop(DenseArray signals) => Cut(signals, Scene.Width, _corner, Frame);

    /// <summary>The same window of each row's picture, which is <paramref name="width"/> wide.</summary>
    private static DenseArray Cut(DenseArray pictures, int width, int corner, ImageShape window)
    {
        int parts = pictures.Parts;
        var cut = DenseArray.Allocate(pictures.Rows, window.Pixels, parts);
        for (int picture = 0; picture < pictures.Rows; picture++)
        {
            for (int row = 0; row < window.Height; row++)
            {
                Span<double> line = pictures.Row(picture).Slice((corner + (row * width)) * parts, window.Width * parts);
                line.CopyTo(cut.Row(picture)[(row * line.Length)..]);
            }
        }

        return cut;
    }
}
