using System.CommandLine;
using HpSparse.Cli.Options;
using HpSparse.Cli.Plots;
using HpSparse.Cli.Reports;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Verbs;

/// <summary><c>hpsparse fill</c>: fills the gaps of a picture or a recording, and changes nothing else.</summary>
internal sealed class FillCommand : Verb
{
    /// <summary>About how many numbers a fill holds for each sample of tones, and for each one of a recording's longest gap.</summary>
    private const int CopiesOfTones = 120, CopiesOfGap = 600;

    /// <summary>Even a recording that is mostly one gap takes no more copies than this.</summary>
    private const int MostCopies = 36;

    private readonly Argument<string> _signal = new("SIGNAL") { Description = "NaN, an empty cell or a transparent pixel is a gap." };
    private readonly Option<string?> _mask = Flags.File("--mask", "Zero at each further gap.");
    private readonly Option<string?> _holes = Flags.File("--holes", "A mask of the other polarity: not zero at each further gap.");
    private readonly Option<FillBasis?> _basis = Flags.Choice<FillBasis>("--basis", "fourier suits decaying tones. [default: auto]");
    private readonly Option<Clipping?> _clipped =
        Flags.Of("--clipped", "Restore samples that reach ±LEVEL. auto is the signal's own peak.", Clipping.Syntax);

    private readonly Option<int?> _axis = Flags.Whole("--axis", "An array is separate recordings along this axis.", "0|1", 0, 1);
    private readonly Option<string?> _output = Flags.File("--output", "Where the result goes; the extension chooses the format.", "-o");
    private readonly Option<string?> _truth = Flags.File("--truth", "The whole signal, to print the SNR against and to plot.");
    private readonly Option<string?> _plot = Flags.File("--plot", "Draw the result beside what was known, as SVG.");

    public FillCommand()
        : base("fill", "Fill the gaps of a picture or a recording.")
    {
        Add(_signal);
        Declare(_mask, _holes, _clipped, _basis, _axis, _output, _truth, _plot, Json);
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
        bool isTones = parsed.GetValue(_basis) == FillBasis.Fourier;
        var gaps = new Gaps(path, file, masks, parsed.GetValue(_axis), isTones);
        DenseArray? truth = parsed.GetValue(_truth) is { } known
            ? gaps.Layout.Alike(known, inputs.Read(known, shape => shape.Count == file.Count))
            : null;
        ArrayWriter.CheckFits(output, file);

        int samples = gaps.Channels.Columns, measured = samples - CountGaps(gaps.Channels.Row(0), file.Parts);
        Limits.CheckMemory(MemoryFor(gaps, isTones), $"filling {path}");
        if (parsed.GetValue(_clipped) is null && !gaps.Channels.Values.Contains(double.NaN))
        {
            gaps.Notes.Add($"{path} has no gaps. Mark them with NaN, empty cells, transparent pixels, --mask or --holes.");
        }

        Backdrop? start = plot is null ? null : new(gaps.Channels with { Values = [.. gaps.Channels.Values] });
        var filling = new Filling(gaps, run)
        {
            IsTones = isTones,
            Clipping = parsed.GetValue(_clipped),
            IsObserved = plot is not null,
            Timeline = gaps.RunsDown ? Timeline.Of(file, gaps.Notes, gaps.Warnings) : null,
        };
        Solution solution = InputException.About(path, filling.Run);
        gaps.Notes.ForEach(run.Note);
        Write(output, gaps.Layout.LayOut(solution.Signals), 'x', run);
        plot?.Write(SolveFigure.Draw(solution.Signals, start, truth, gaps.Shape, solution.Watch.Trace).Write);

        var summary =
            new ProblemSummary(measured, samples, Precision.Double, isTones ? BasisKind.Fourier : BasisKind.Auto, gaps.Shape is not null);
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

    /// <summary>The bytes that grow with the file. A picture is filled tile by tile.</summary>
    private static double MemoryFor(Gaps gaps, bool isTones)
    {
        int samples = gaps.Channels.Columns, parts = gaps.Channels.Parts, longest = 0;
        for (Span<double> rest = gaps.Channels.Values; gaps.Shape is null && rest.IndexOf(double.NaN) is >= 0 and int start;)
        {
            int run = rest[start..].IndexOfAnyExcept(double.NaN) is >= 0 and int end ? end : rest.Length - start;
            longest = Math.Max(longest, run);
            rest = rest[(start + run)..];
        }

        double length = parts * (gaps.Axis == 0 ? gaps.Shape!.Value.Height : gaps.Axis == 1 ? gaps.Shape!.Value.Width : samples);
        double numbers = isTones ? CopiesOfTones * length : Math.Min(MostCopies * length, (double)CopiesOfGap * longest);
        return samples + (sizeof(double) * numbers);
    }

    private static int CountGaps(ReadOnlySpan<double> signal, int parts) => Gaps.IsKnown(signal, parts).AsSpan().Count(false);
}
