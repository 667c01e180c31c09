using HpSparse.Formats;

namespace HpSparse.Cli.Verbs;

/// <summary>How a file holds signals that are solved one by one: as a picture's colours, or as the channels of a recording.</summary>
/// <param name="File">The numbers, and what is to be written back with them.</param>
/// <param name="Shape">Null for a recording.</param>
/// <param name="IsInRows">Whether each row of the file is a channel, and not each column.</param>
internal sealed record ChannelLayout(DenseArray File, ImageShape? Shape, bool IsInRows = false)
{
    /// <summary>An array is channels if it has at most so many lines, which are so many times longer than they are many.</summary>
    public const int FewLines = 16, Slender = 8;

    public int Channels => Shape is not null ? File.Depth : File.IsVector ? 1 : IsInRows ? File.Rows : File.Columns;

    public static ChannelLayout OfPicture(DenseArray file) => new(file, new(file.Rows, file.Columns / file.Depth));

    public static bool IsSlender(DenseArray file) => Math.Max(file.Rows, file.Columns) >= Slender * Math.Min(file.Rows, file.Columns);

    /// <summary>Whether its shape suggests that an array is no picture.</summary>
    public static bool LooksLikeChannels(DenseArray file) =>
        file is { Depth: 1, IsImage: false } && IsSlender(file) && Math.Min(file.Rows, file.Columns) <= FewLines;

    /// <summary>A file of this one's shape, as signals in rows.</summary>
    public DenseArray Split(DenseArray file) =>
        IsInRows ? file.Reshape(file.Rows, file.Columns) : file.Reshape(file.Count / Channels, Channels).Transpose();

    public bool IsAlike(Axes other) => other == File.Axes || (other.IsVector && File.IsVector && other.Count == File.Count);

    /// <summary>Splits another file, which must have this one's shape.</summary>
    public DenseArray Alike(string path, DenseArray other) => IsAlike(other.Axes)
        ? Split(other)
        : throw new InputException($"{path} is {other.Shape}; it must be {File.Shape}, as the signal is.");

    /// <summary>The same layout for signals of another size. That of a recording is one row.</summary>
    public ChannelLayout Resize(ImageShape size) =>
        Shape is not null ? new(File with { Rows = size.Height, Columns = size.Width * File.Depth }, size)
        : this with { File = IsInRows || File.Rows == 1 ? File with { Columns = size.Width } : File with { Rows = size.Width } };

    /// <summary>Signals in rows, laid out as the file was.</summary>
    public DenseArray LayOut(DenseArray channels) =>
        File with { Values = (IsInRows ? channels : channels.Transpose()).Values, Parts = channels.Parts };
}
