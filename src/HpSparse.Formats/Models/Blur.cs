using System.Numerics;

namespace HpSparse.Formats.Models;

/// <summary>A convolution with a kernel centred at half its shape. The unknowns are the frame and all that shines into it.</summary>
internal sealed class Blur : Instrument
{
    private readonly ImageShape _frame;
    private readonly ImageShape _scene;
    private readonly bool _isPicture;
    private readonly DenseArray _kernel;

    /// <summary>Where the frame starts in the scene.</summary>
    private readonly int _corner;

    /// <param name="frame">What was measured. A recording is one row.</param>
    /// <param name="isPicture">False for a recording.</param>
    /// <param name="kernel">Real, no larger than the frame, and not all zero.</param>
    public Blur(ImageShape frame, bool isPicture, DenseArray kernel)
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
        (_frame, _isPicture) = (frame, isPicture);
        _scene = new(frame.Height + size.Height - 1, frame.Width + size.Width - 1);
        Limits.CheckShape(1, _scene.Pixels);
        _corner = ((bottom - row) * _scene.Width) + right - column;
    }

    public override int Rows => (int)_frame.Pixels;

    public override int Columns => (int)_scene.Pixels;

    public override ImageShape? Shape => _isPicture ? _scene : null;

    public override ImageShape? CroppedShape => _isPicture ? _frame : null;

    public override SensingOperator<T> Build<T>() => SensingOperator.Convolution<T>(
        _scene.Height, _scene.Width, new(InputException.About("the kernel", Taps<T>), _kernel.Rows, _kernel.Columns));

    public override DenseArray Crop(DenseArray signals) => Cut(signals, _scene.Width, _corner, _frame);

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

    private T[] Taps<T>()
        where T : unmanaged, IFloatingPointIeee754<T> => Precisions.Narrow<T>(_kernel.Values);
}
