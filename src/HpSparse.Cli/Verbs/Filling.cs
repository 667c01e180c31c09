using System.Diagnostics;
using HpSparse.Cli.Reports;
using HpSparse.Formats;

namespace HpSparse.Cli.Verbs;

/// <summary>Hands the signals of a file to the library, fills them in place, and shows how far that is.</summary>
/// <param name="gaps">The file.</param>
/// <param name="run">Is told of the progress.</param>
internal sealed class Filling(Gaps gaps, Run run) : IProgress<double>
{
    private readonly SolveWatch _watch = new(run, gaps.Channels.Rows, Stopwatch.GetTimestamp());
    private int _signal;
    private double _done;
    private bool _hasClipped;

    public bool IsTones { get; init; }

    /// <summary>Whether a plot follows the iterations.</summary>
    public bool IsObserved { get; init; }

    /// <summary>Null if no sample is taken for clipped.</summary>
    public Clipping? Clipping { get; init; }

    /// <summary>Null if the rows are evenly spaced.</summary>
    public Timeline? Timeline { get; init; }

    /// <summary>The colours of a real picture are one signal to the library.</summary>
    private bool IsColour => gaps.Channels is { Rows: 3, IsComplex: false } && gaps.Shape is not null && !IsTones;

    public Solution Run()
    {
        run.Begin("Preparing the solver");
        DenseArray signals = gaps.Channels;
        if (IsColour)
        {
            DenseArray pixels = signals.Transpose();
            Array.Fill(_watch.Results, Fill(pixels.Values));
            signals = pixels.Transpose();
        }
        else
        {
            for (_signal = 0; _signal < signals.Rows; _signal++)
            {
                _watch.Results[_signal] = Timeline is null ? Fill(signals.Row(_signal)) : FillInTime(signals.Row(_signal), Timeline);
            }
        }

        if (Clipping is not null && !_hasClipped)
        {
            gaps.Notes.Add("no sample is clipped, so --clipped changed nothing.");
        }

        return new(signals, signals, _watch);
    }

    void IProgress<double>.Report(double value) => Volatile.Write(ref _done, (_signal + value) / (IsColour ? 1 : gaps.Channels.Rows));

    /// <summary>The library's estimate counts the places between the rows too, so it stands only while they are the fewer gaps.</summary>
    private SolveResult FillInTime(Span<double> rows, Timeline timeline)
    {
        int width = rows.Length / timeline.Places.Length, lost = rows.Count(double.NaN);
        if (lost == 0 && Clipping is null)
        {
            return Fill(rows);
        }

        double[] grid = timeline.Spread(rows, width);
        SolveResult result = Fill(grid);
        timeline.Gather(grid, rows, width);
        return grid.Length - rows.Length <= lost ? result : result with { EstimatedError = null };
    }

    private SolveResult Fill(Span<double> signal)
    {
        int parts = gaps.Channels.Parts;
        bool[] isKnown = Gaps.IsKnown(signal, parts);
        var filler = new GapFiller<double>(FormOf(isKnown.Length), isKnown, parts == 2, new() { Concurrency = 1 });
        if (_signal == 0)
        {
            _watch.BeginSolving();
            run.Begin(() => Volatile.Read(ref _done) is > 0 and double share ? new("Filling", share) : new("Filling"));
        }

        double? level = Clipping?.LevelOf(signal);
        _hasClipped |= level is not null;
        return filler.FillWithProgress(signal, this, _watch.Control<double>(null, IsObserved && _signal == 0) with { ClipLevel = level });
    }

    private SignalForm FormOf(int samples)
    {
        int colours = IsColour ? gaps.Channels.Rows : 1, width = gaps.Shape?.Width ?? samples, height = samples / width / colours;
        return (gaps.Axis, IsTones) switch
        {
            (int axis, true) => SignalForm.Tones(height, width, axis),
            (int axis, false) => SignalForm.Recordings(height, width, axis),
            (null, true) => SignalForm.Tones(height, width),
            _ => gaps.Shape is null ? SignalForm.Recording(samples) : SignalForm.Picture(height, width, colours),
        };
    }
}
