using HpSparse.Formats;

namespace HpSparse.Cli.Verbs;

/// <summary>A file with gaps, as the signals that are reported one by one: a picture's colours, or the channels of a recording.</summary>
internal sealed class Gaps
{
    private readonly DenseArray _file;

    /// <param name="path">The file's name.</param>
    /// <param name="file">NaN at its gaps. It is filled in place.</param>
    /// <param name="masks">What marks further gaps.</param>
    /// <param name="axis">The one that separate recordings run along, if the user has named it.</param>
    /// <param name="isTones">Whether the signals are sums of tones.</param>
    public Gaps(string path, DenseArray file, Mask[] masks, int? axis, bool isTones)
    {
        _file = file;
        Axis = axis is { } named ? Checked(named, path) : null;
        bool isRecording = file.Depth == 1 && (file.IsVector || file.HasNamedColumns || file.SampleRate is not null), isInRows = false;
        if (axis is null && !isRecording && file.Depth == 1 && !file.IsImage)
        {
            isRecording = IsChannels(path, isTones);
            isInRows = isRecording && file.Rows < file.Columns;
        }

        Layout = isRecording && Axis is null ? new(file, Shape: null, isInRows) : ChannelLayout.OfPicture(file);
        Channels = Layout.Split(file);
        Mask[] arranged = Array.ConvertAll(masks, mask => Arrange(mask, path));
        Warnings.AddRange(arranged.Select(mask => mask.WarnIfReversed(Channels)).OfType<string>());
        Array.ForEach(arranged, mask => mask.Apply(Channels));
        RequireKnown(path, masks is [Mask only] ? $" {only.Advice}" : "");
    }

    /// <summary>One signal in each row, with NaN at its gaps. With an axis, the whole array is one.</summary>
    public DenseArray Channels { get; }

    public ChannelLayout Layout { get; }

    /// <summary>Null for a recording.</summary>
    public ImageShape? Shape => Layout.Shape;

    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Whether the rows of the file follow one another in time.</summary>
    public bool RunsDown => Axis == 0 || (Shape is null && _file.Rows == Channels.Columns);

    /// <summary>The one that separate recordings run along, if the user has named it for a two-dimensional array.</summary>
    public int? Axis { get; }

    /// <summary>False at each entry that has a NaN.</summary>
    public static bool[] IsKnown(ReadOnlySpan<double> values, int parts)
    {
        bool[] isKnown = new bool[values.Length / parts];
        for (int sample = 0; sample < isKnown.Length; sample++)
        {
            isKnown[sample] = !double.IsNaN(values[sample * parts]) && !double.IsNaN(values[(sample * parts) + parts - 1]);
        }

        return isKnown;
    }

    /// <summary>Null for a vector, which is one recording anyway.</summary>
    private int? Checked(int axis, string path)
    {
        if (_file.Depth > 1)
        {
            throw new InputException($"{path} is {_file.Shape}; --axis is for an array of two dimensions.");
        }

        return (axis == 0 ? _file.Rows : _file.Columns) == 1 && _file.Count > 1
            ? throw new InputException($"{path} is {_file.Shape}, so a recording along axis {axis} has one sample. Use --axis {1 - axis}.")
            : _file.IsVector ? null : axis;
    }

    /// <summary>Judges an array that could be a picture or channels by its shape, and tells the user what it was taken for.</summary>
    private bool IsChannels(string path, bool isTones)
    {
        int lines = Math.Min(_file.Rows, _file.Columns), axis = _file.Rows < _file.Columns ? 1 : 0;
        bool isChannels = ChannelLayout.LooksLikeChannels(_file) && !isTones;
        string which = axis == 0 ? "columns" : "rows";
        if (isChannels)
        {
            Notes.Add($"the {lines} {which} of {path} were filled as separate channels.");
        }
        else if (ChannelLayout.IsSlender(_file) || lines <= ChannelLayout.FewLines / 4)
        {
            Warnings.Add(
                $"{path} is {_file.Shape} and was filled as one picture. If its {which} are separate channels, add --axis {axis}.");
        }

        return isChannels;
    }

    /// <summary>A mask is for each signal, or one for all.</summary>
    private Mask Arrange(Mask mask, string path)
    {
        DenseArray marks = mask.Marks.Plotted();
        if (Axis is { } axis && marks.IsVector && marks.Count == (axis == 0 ? _file.Rows : _file.Columns))
        {
            IEnumerable<int> times = Enumerable.Range(0, _file.Count).Select(i => axis == 0 ? i / _file.Columns : i % _file.Columns);
            return mask with { Marks = DenseArray.Flat([.. times.Select(time => marks.Values[time])]) };
        }

        bool isShared = marks.Count == Channels.Columns && (Shape is null ? marks.IsVector : marks.Rows == _file.Rows);
        return isShared || marks.Shape == _file.Shape
            ? mask with { Marks = isShared ? marks : Layout.Split(marks) }
            : throw new InputException($"{mask.Path} is {marks.Shape} and {path} is {_file.Shape}; a mask has an entry for each sample.");
    }

    private void RequireKnown(string path, string advice)
    {
        (int count, int spacing, int length, int step) = Axis switch
        {
            0 => (_file.Columns, 1, _file.Rows, _file.Columns),
            1 => (_file.Rows, _file.Columns, _file.Columns, 1),
            _ => (Channels.Rows, Channels.Columns, Channels.Columns, 1),
        };
        for (int signal = 0; signal < count; signal++)
        {
            if (Enumerable.Range(0, length).All(t => IsGap((signal * spacing) + (t * step))))
            {
                string which = count == 1 ? "it" : $"its {Axis switch { 0 => "column", 1 => "row", _ => "signal" }} {signal + 1}";
                string other = Axis is { } axis ? $" If the recordings run the other way, use --axis {1 - axis}." : "";
                throw new InputException($"{path}: {which} is all gaps, so there is nothing to fill them from.{other}{advice}");
            }
        }

        bool IsGap(int sample) => Channels.Values.AsSpan(sample * Channels.Parts, Channels.Parts).Contains(double.NaN);
    }
}
