using HpSparse.Formats;

namespace HpSparse.Cli.Verbs;

/// <summary>A file with gaps, as signals that are filled one by one: a picture's colours, or the columns of a recording.</summary>
internal sealed class Gaps
{
    private readonly DenseArray _file;

    /// <param name="path">The file's name.</param>
    /// <param name="file">NaN at its gaps.</param>
    /// <param name="mask">Zero at further gaps, and its file's name.</param>
    public Gaps(string path, DenseArray file, (string Path, DenseArray Array)? mask)
    {
        _file = file;
        bool isRecording = file.Depth == 1 && (file.IsVector || file.HasNamedColumns || file.SampleRate is not null);
        Shape = isRecording ? null : new(file.Rows, file.Columns / file.Depth);
        Channels = Split(file);
        Channels = Channels with { Values = [.. Channels.Values] };
        if (mask is (string maskPath, DenseArray array))
        {
            Apply(SplitMask(maskPath, array.Plotted(), path));
        }

        for (int channel = 0; channel < Channels.Rows; channel++)
        {
            if (!IsKnown(channel).Contains(true))
            {
                string which = Channels.Rows == 1 ? "it" : $"its signal {channel + 1}";
                throw new InputException($"{path}: {which} is all gaps, so there is nothing to fill them from.");
            }
        }
    }

    /// <summary>One signal in each row, with NaN at its gaps.</summary>
    public DenseArray Channels { get; }

    /// <summary>Null for a recording.</summary>
    public ImageShape? Shape { get; }

    public static bool MaskFits(Axes file, Axes mask) =>
        (mask.Rows, mask.Columns) == (file.Rows, file.Columns) || (mask.IsVector && (mask.Count == file.Rows || mask.Count == file.Count));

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
    private DenseArray SplitMask(string maskPath, DenseArray mask, string path)
    {
        bool isShared = mask.Count == Channels.Columns && (Shape is null ? mask.IsVector : mask.Rows == _file.Rows);
        return isShared ? mask : mask.Shape == _file.Shape
            ? Split(mask)
            : throw new InputException($"{maskPath} is {mask.Shape} and {path} is {_file.Shape}; a mask has an entry for each sample.");
    }

    private void Apply(DenseArray mask)
    {
        for (int index = 0; index < Channels.Values.Length; index++)
        {
            Channels.Values[index] = mask.Values[index / Channels.Parts % mask.Count] == 0 ? double.NaN : Channels.Values[index];
        }
    }
}
