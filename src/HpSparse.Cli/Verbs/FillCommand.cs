using System.CommandLine;
using System.Diagnostics;
using HpSparse.Cli.Options;
using HpSparse.Cli.Plots;
using HpSparse.Cli.Reports;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Verbs;

/// <summary><c>hpsparse fill</c>: fills the gaps of a picture or a recording, and changes nothing else.</summary>
internal sealed class FillCommand : Verb
{
    /// <summary>About how many copies of a signal its solver holds, for a picture or a recording and for tones.</summary>
    private const int Copies = 12, CopiesOfTones = 100;

    private readonly Argument<string> _signal = new("SIGNAL") { Description = "NaN, an empty cell or a transparent pixel is a gap." };
    private readonly Option<string?> _mask = Flags.File("--mask", "Zero at each further gap.");
    private readonly Option<string?> _holes = Flags.File("--holes", "A mask of the other polarity: not zero at each further gap.");
    private readonly Option<FillBasis?> _basis = Flags.Choice<FillBasis>("--basis", "fourier suits decaying tones. [default: auto]");
    private readonly Option<string?> _output = Flags.File("--output", "Where the result goes; the extension chooses the format.", "-o");
    private readonly Option<string?> _truth = Flags.File("--truth", "The whole signal, to print the SNR against and to plot.");
    private readonly Option<string?> _plot = Flags.File("--plot", "Draw the result beside what was known, as SVG.");

    public FillCommand()
        : base("fill", "Fill the gaps of a picture or a recording.")
    {
        Add(_signal);
        Declare(_mask, _holes, _basis, _output, _truth, _plot, Json);
    }

    private enum FillBasis
    {
        Auto,
        Fourier,
    }

    public override Report Execute(ParseResult parsed, Run run)
    {
        string path = parsed.GetRequiredValue(_signal);
        OutputFile? output = ArrayWriter.Prepare(parsed.GetValue(_output), ".png", ".wav"), plot = PreparePlot(parsed.GetValue(_plot));
        OutputFile.RequireApart([output, plot], [path, parsed.GetValue(_mask), parsed.GetValue(_holes), parsed.GetValue(_truth)]);
        Inputs inputs = InputsOf(parsed, run);
        (DenseArray file, Mask[] masks) = Read(path, parsed.GetValue(_mask), parsed.GetValue(_holes), inputs);
        var gaps = new Gaps(path, file, masks);
        DenseArray? truth = parsed.GetValue(_truth) is { } known
            ? gaps.Alike(known, inputs.Read(known, shape => shape.Count == file.Count))
            : null;
        ArrayWriter.CheckFits(output, file);

        bool isTones = parsed.GetValue(_basis) == FillBasis.Fourier;
        Limits.CheckMemory((isTones ? CopiesOfTones : Copies) * 8.0 * gaps.Channels.Columns * file.Parts, $"filling {path}");
        Solution solution = InputException.About(path, () => Fill(gaps, isTones, run.ShowsProgress || plot is not null, run));
        Write(output, gaps.LayOut(solution.Signals), 'x', run);
        plot?.Write(SolveFigure.Draw(solution.Signals, solution.Start, truth, gaps.Shape, solution.Watch.Trace).Write);

        int samples = gaps.Channels.Columns, measured = gaps.IsKnown(0).Count(true);
        var summary =
            new ProblemSummary(measured, samples, Precision.Double, isTones ? BasisKind.Fourier : BasisKind.Auto, gaps.Shape is not null);
        if (!Array.Exists(gaps.Channels.Values, double.IsNaN))
        {
            run.Note($"{path} has no gaps. Mark them with NaN, empty cells, transparent pixels, --mask or --holes.");
        }

        Report report = SolveReport.Create(Method.Auto, summary, solution, truth);
        report.Warnings.AddRange(gaps.Warnings);
        report.SayWritten(output, plot);
        report.RemindOfOutput(isIdle: output is null && plot is null && truth is null);
        return report;
    }

    private static (DenseArray File, Mask[] Masks) Read(string path, string? mask, string? holes, Inputs inputs)
    {
        if ((mask ?? holes) is not { } first)
        {
            return (inputs.Read(path, _ => true, Role.SignalWithGaps), []);
        }

        (NumberArray signal, DenseArray marks) = inputs.Read((path, Role.SignalWithGaps), (first, Role.Signal), Mask.Fits);
        Mask[] second = mask is not null && holes is not null
            ? [new(holes, inputs.Read(holes, shape => Mask.Fits(signal.Axes, shape)), MarksHoles: true)]
            : [];
        return (InputException.About(path, signal.ToDense), [new(first, marks, MarksHoles: mask is null), .. second]);
    }

    private static Solution Fill(Gaps gaps, bool isTones, bool isObserved, Run run)
    {
        run.Begin("Preparing the solver");
        DenseArray signals = gaps.Channels with { Values = [.. gaps.Channels.Values] };
        (int height, int width) = gaps.Shape ?? new ImageShape(1, signals.Columns);
        SignalForm form = isTones ? SignalForm.Tones(height, width) : SignalForm.Picture(height, width);
        var watch = new SolveWatch(run, signals.Rows, Stopwatch.GetTimestamp());
        for (int channel = 0; channel < signals.Rows; channel++)
        {
            var filler = new GapFiller<double>(form, gaps.IsKnown(channel), signals.IsComplex, new() { Concurrency = 1 });
            if (channel == 0)
            {
                watch.BeginSolving();
            }

            watch.Results[channel] = filler.Fill(signals.Row(channel), watch.Control<double>(null, isObserved && channel == 0));
        }

        return new(signals, signals, watch) { Start = gaps.Channels };
    }
}
