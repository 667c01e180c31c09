using HpSparse.Formats;

namespace HpSparse.Cli.Verbs;

/// <summary>A file with gaps, as signals that are filled one by one: a picture's colours, or the columns of a recording.</summary>
internal sealed class Gaps
{
    private readonly DenseArray _file;

    /// <param name="path">The file's name.</param>
    /// <param name="file">NaN at its gaps.</param>
    /// <param name="masks">What marks further gaps.</param>
    public Gaps(string path, DenseArray file, Mask[] masks)
    {
        _file = file;
        bool isRecording = file.Depth == 1 && (file.IsVector || file.HasNamedColumns || file.SampleRate is not null);
        Shape = isRecording ? null : new(file.Rows, file.Columns / file.Depth);
        Channels = Split(file);
        Channels = Channels with { Values = [.. Channels.Values] };
        Mask[] arranged = Array.ConvertAll(masks, mask => Arrange(mask, path));
        Warnings = [.. arranged.Select(mask => mask.WarnIfReversed(Channels)).OfType<string>()];
        Array.ForEach(arranged, mask => mask.Apply(Channels));

        for (int channel = 0; channel < Channels.Rows; channel++)
        {
            if (!IsKnown(channel).Contains(true))
            {
                string which = Channels.Rows == 1 ? "it" : $"its signal {channel + 1}";
                string advice = masks is [Mask only] ? $" {only.Advice}" : "";
                throw new InputException($"{path}: {which} is all gaps, so there is nothing to fill them from.{advice}");
            }
        }
    }

    /// <summary>One signal in each row, with NaN at its gaps.</summary>
    public DenseArray Channels { get; }

    /// <summary>Null for a recording.</summary>
    public ImageShape? Shape { get; }

    public string[] Warnings { get; }

    public bool[] IsKnown(int channel)
    {
        bool[] isKnown = new bool[Channels.Columns];
        for (int sample = 0; sample < isKnown.Length; sample++)
        {
            Span<double> parts = Channels.At(channel, sample);
            isKnown[sample] = !double.IsNaN(parts[0]) && !double.IsNaN(parts[^1]);
        }

        return isKnown;
    }

    /// <summary>Another file of this one's shape, as signals in rows.</summary>
    public DenseArray Alike(string path, DenseArray other) =>
        other.Shape == _file.Shape || (other.IsVector && _file.IsVector && other.Count == _file.Count)
        ? Split(other)
        : throw new InputException($"{path} is {other.Shape}; it must be {_file.Shape}, as the signal is.");

    /// <summary>Signals in rows, laid out as the file was.</summary>
    public DenseArray LayOut(DenseArray channels) => _file with { Values = channels.Transpose().Values };

    private DenseArray Split(DenseArray file)
    {
        int channels = Shape is not null ? file.Depth : file.IsVector ? 1 : file.Columns;
        return file.Reshape(file.Count / channels, channels).Transpose();
    }

    /// <summary>A mask is for each signal, or one for all.</summary>
    private Mask Arrange(Mask mask, string path)
    {
        DenseArray marks = mask.Marks.Plotted();
        bool isShared = marks.Count == Channels.Columns && (Shape is null ? marks.IsVector : marks.Rows == _file.Rows);
        return isShared || marks.Shape == _file.Shape
            ? mask with { Marks = isShared ? marks : Split(marks) }
            : throw new InputException($"{mask.Path} is {marks.Shape} and {path} is {_file.Shape}; a mask has an entry for each sample.");
    }
}
