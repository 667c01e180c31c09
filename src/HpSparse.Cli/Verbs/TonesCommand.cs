using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using HpSparse.Cli.Options;
using HpSparse.Cli.Plots;
using HpSparse.Cli.Reports;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Verbs;

/// <summary><c>hpsparse tones</c>: finds the frequencies, amplitudes and phases of the tones in a signal.</summary>
internal sealed class TonesCommand : Verb
{
    private static readonly ValueSyntax<double> Frequency = new("F", "a number", text =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null);

    private readonly Argument<string> _signal = new("SIGNAL") { Description = "Real or complex. NaN or an empty cell was not sampled." };
    private readonly Option<string?> _at = Flags.File("--at", "The position of each entry. [default: 0, 1, 2, ...]");
    private readonly Option<double?> _min = Flags.Of("--min-frequency", "Where the search starts, in cycles a sample or unit.", Frequency);
    private readonly Option<double?> _max = Flags.Of("--max-frequency", "Where it ends. [default: half the sampling rate]", Frequency);
    private readonly Option<int?> _maxTones = Flags.Whole("--max-tones", "The most tones to report. [default: 32]", "K", most: 1024);
    private readonly Option<bool> _snapshots = new("--snapshots") { Description = "The columns are signals with the same tones." };
    private readonly Option<string?> _output = Flags.File("--output", "Where the fit goes; the extension chooses the format.", "-o");
    private readonly Option<string?> _plot = Flags.File("--plot", "Draw the tones over the periodogram, as SVG.");

    public TonesCommand()
        : base("tones", "Find the tones in a signal, at frequencies that lie on no grid.")
    {
        Add(_signal);
        Declare(_at, _min, _max, _maxTones, _snapshots, _output, _plot, Json);
    }

    public override Report Execute(ParseResult parsed, Run run)
    {
        string path = parsed.GetRequiredValue(_signal);
        string? at = parsed.GetValue(_at);
        OutputFile? output = ArrayWriter.Prepare(parsed.GetValue(_output), ".wav"), plot = PreparePlot(parsed.GetValue(_plot));
        OutputFile.RequireApart([output, plot], [path, at]);
        var samples = ToneSamples.Read(path, at, parsed.GetValue(_snapshots), InputsOf(parsed, run));
        ArrayWriter.CheckFits(output, samples.File);

        run.Begin("Preparing the solver");
        var watch = new SolveWatch(run, problems: 1, Stopwatch.GetTimestamp());
        ToneSolver<double> solver = Prepare(parsed, samples, at ?? path);
        var tones = new Tone[samples.Values.Rows * solver.Capacity];
        watch.BeginSolving();
        run.Begin("Solving");
        watch.Results[0] = solver.Solve(samples.Values.Values, tones, new() { CancellationToken = run.Stopping });
        var found = new FoundTones(solver, tones, watch.Results[0]);

        Report report = TonesReport.Create(samples, found, watch);
        report.Warnings.AddRange(samples.Doubts(isBandGiven: parsed.IsGiven(_min) || parsed.IsGiven(_max), solver.MaxFrequency));
        if (output is not null)
        {
            Write(output, samples.LayOut(found.Evaluate(samples.AllPositions, samples.File.Parts)), 'x', run);
        }

        plot?.Write(TonesFigure.Draw(samples, found).Write);
        report.SayWritten(output, plot);
        return report;
    }

    /// <summary>The library's refusals are said in the command's words.</summary>
    private ToneSolver<double> Prepare(ParseResult parsed, ToneSamples samples, string source)
    {
        var options = new ToneOptions { MinFrequency = parsed.GetValue(_min), Snapshots = samples.Values.Rows, Concurrency = 1 };
        options = options with
        {
            MaxFrequency = parsed.GetValue(_max) ?? samples.HalfMedianRate,
            MaxTones = parsed.GetValue(_maxTones) ?? options.MaxTones,
        };
        try
        {
            return new ToneSolver<double>(samples.Positions, samples.File.IsComplex, options);
        }
        catch (ArgumentException error) when (error.Data["Fault"] is string fault)
        {
            string subject = error.ParamName switch
            {
                nameof(options.MinFrequency) or nameof(options.MaxFrequency) when parsed.IsGiven(_min) => _min.Name,
                nameof(options.MinFrequency) or nameof(options.MaxFrequency) => parsed.IsGiven(_max) ? _max.Name : $"{source}: its spacing",
                nameof(options.Snapshots) => $"{source}: the number of columns",
                _ => $"{source}: the list of sampled positions",
            };
            throw new InputException($"{subject} {fault}");
        }
    }
}
