using HpSparse.Cli.Options;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Verbs;

/// <summary>Reads a picture or a recording, and the kernel of its blur.</summary>
internal static class BlurFiles
{
    /// <summary>A kernel whose sum is further from 1 than this changes a picture's brightness visibly.</summary>
    private const double Gain = 0.05;

    /// <summary>The file holds the frame if its role is that of measurements, and otherwise the scene.</summary>
    public static (Blur Blur, ChannelLayout Layout) Read(string path, Role role, string kernelPath, Inputs inputs, Action<string> note)
    {
        DenseArray file = inputs.Read(path, _ => true, role);
        DenseArray kernel = Checked(kernelPath, inputs.Read(kernelPath, _ => true, Role.Matrix), note);
        ChannelLayout layout = LayoutOf(path, file, kernel, note);
        ImageShape size = layout.Shape ?? new(1, file.Count / layout.Channels);
        if (layout.Shape is null)
        {
            kernel = kernel.IsVector
                ? kernel.Reshape(1, kernel.Count)
                : throw new InputException($"{kernelPath} is {kernel.Shape}, and {path} is a recording; its kernel must be a vector.");
        }

        if (kernel.Rows > size.Height || kernel.Columns > size.Width)
        {
            throw new InputException(layout.Shape is null
                ? $"{kernelPath} has {kernel.Count} taps and {path} {size.Width} samples; a kernel must be no longer than the recording."
                : $"{kernelPath} is {kernel.Shape} and {path} is {size}; a kernel must be no larger than the picture.");
        }

        if (layout.Shape is not null && kernel is { IsFlat: true, Rows: > 1 })
        {
            note($"{kernelPath} was taken as a column, which blurs up and down. For a blur from side to side, save it as one row.");
        }

        if (layout.Shape is not null && kernel.Values.Sum() is double sum && Math.Abs(sum - 1) > Gain)
        {
            note($"{kernelPath} sums to {sum:G4}, so the result is not as bright as {path}. A blur's kernel usually sums to 1.");
        }

        return (InputException.About(path, () => new Blur(size, role != Role.Measurements, layout.Shape is not null, kernel)), layout);
    }

    private static DenseArray Checked(string path, DenseArray kernel, Action<string> note)
    {
        kernel = kernel.RequireReal($"{path}: the kernel is complex; it must be real.");
        if (!kernel.Values.AsSpan().ContainsAnyExcept(0))
        {
            throw new InputException($"{path}: the kernel is all zero, so it lets nothing through.");
        }

        // The units of a picture's pixels mean nothing.
        if (kernel.IsImage && kernel.Values.Sum() is double sum and > 0)
        {
            note($"{path} is a picture, so it was scaled to a sum of 1.");
            return kernel with { Values = Array.ConvertAll(kernel.Values, tap => tap / sum) };
        }

        return kernel;
    }

    private static ChannelLayout LayoutOf(string path, DenseArray file, DenseArray kernel, Action<string> note)
    {
        if (file.Depth == 1 && (file.IsVector || file.SampleRate is not null))
        {
            return new(file, Shape: null);
        }

        // The names above many columns are more likely the numbers of a picture's.
        bool isTable = file is { ColumnNames: not null, Columns: <= ChannelLayout.FewLines };
        if (kernel.IsVector && (isTable || ChannelLayout.LooksLikeChannels(file)))
        {
            var layout = new ChannelLayout(file, Shape: null, IsInRows: !isTable && file.Rows < file.Columns);
            note($"the {layout.Channels} {(layout.IsInRows ? "rows" : "columns")} of {path} were taken as separate recordings.");
            return layout;
        }

        return ChannelLayout.OfPicture(file);
    }
}
