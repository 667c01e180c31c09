using System.CommandLine;
using HpSparse.Cli.Options;
using HpSparse.Cli.Plots;
using HpSparse.Cli.Reports;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Verbs;

/// <summary><c>hpsparse solve</c>: checks everything that can be checked, then solves, writes and reports.</summary>
internal sealed class SolveCommand : Verb
{
    private readonly Argument<string> _matrix = MatrixArgument.Create();

    private readonly Argument<string?> _measurements = new("MEASUREMENTS")
    {
        Description = "y: a vector, or one problem in each column. Left out with --target.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> _target =
        new("--target") { Description = "MATRIX is a table with a header: this column is y, and the others are A.", HelpName = "NAME" };

    private readonly Option<string?> _output = Flags.File("--output", "Where the estimate goes; the extension chooses the format.", "-o");
    private readonly Option<string?> _deviation = Flags.File("--deviation", "Where each entry's standard deviation goes. [auto]");
    private readonly Option<string?> _probability = Flags.File("--probability", "Where each entry's chance of being present goes. [auto]");
    private readonly Option<string?> _truth = Flags.File("--truth", "The true signal, to print the SNR against and to plot.");
    private readonly Option<string?> _plot = Flags.File("--plot", "Draw the estimate and the convergence as SVG.");

    private readonly Option<int?> _threads =
        Flags.Whole("--threads", "Threads for set-up, batches and large problems. [default: 1]", "N", most: 1024);

    private readonly InstrumentFlags _instrument = new();
    private readonly DamageFlags _damage = new();
    private readonly ModelFlags _model = new();

    public SolveCommand()
        : base("solve", "Recover a sparse signal from its measurements.")
    {
        _matrix.Description += " Or what took MEASUREMENTS: 'blur' for a blurred picture or recording, 'radon' for a sinogram with one "
            + "view in each row, 'fourier' for a centred grid of Fourier samples.";
        Add(_matrix);
        Add(_measurements);
        Declare(
            [_target, _output, _deviation, _probability, .. _instrument.All, _truth, _plot, _threads, Json, .. _damage.All, .. _model.All]);
    }

    public override Report Execute(ParseResult parsed, Run run)
    {
        (string matrix, string? measurements) = (parsed.GetRequiredValue(_matrix), parsed.GetValue(_measurements));
        InstrumentKind? instrument = parsed.IsGiven(_target) ? null : InstrumentFlags.KindOf(matrix);
        ModelDescription described = _model.Read(parsed);
        described.Check(instrument);
        DamageDescription declared = _damage.Read(parsed);
        declared.Check(described.Solver.Method);
        CheckUsage(parsed, described);
        string? details = _instrument.Read(parsed, instrument);
        SolveOutputs outputs = PrepareOutputs(parsed, described.Shape, instrument);

        Inputs inputs = InputsOf(parsed, run, declared.AllowsMissing);
        string? weights = parsed.GetValue(_damage.Weights);
        Problem problem = measurements is null ? Problem.ReadTable(matrix, parsed.GetValue(_target)!, weights, described, inputs, run.Note)
            : instrument is { } kind ? Problem.ReadInstrument(kind, measurements, details, weights, described, inputs, run.Note)
            : Problem.ReadMatrix(matrix, measurements, weights, described, inputs, run.Note);
        Damage damage = problem.Assess(declared);
        DenseArray? truth = parsed.GetValue(_truth) is { } path ? problem.ReadTruth(path, inputs) : null;
        outputs.CheckAgainst(problem, run.Note);

        SolveModel model = problem.ModelFor(damage);
        bool isPlotted = outputs.Plot is not null, hasBand = isPlotted && SolveFigure.HasBand(model);
        var request = new SolveRequest(model, problem.MeasurementsName, damage)
        {
            Threads = parsed.GetValue(_threads) ?? 1,
            TimeLimit = described.TimeLimit,
            IsObserved = run.ShowsProgress || isPlotted,
            ShowsStart = isPlotted && problem.Frame is null && model is { Basis: BasisKind.Auto, Shape: not null },
            WantsUncertainty = outputs.UncertaintyFlag is not null || hasBand || problem.Predictors is not null,
        };
        Solution solution = model.Precision == Precision.Single ? Solving<float>.Solve(request, run) : Solving<double>.Solve(request, run);
        foreach ((OutputFile file, DenseArray rows, char symbol) in outputs.Arrays(model, solution))
        {
            Write(file, problem.LayOut(rows), symbol, run);
        }

        run.Begin("Summing up");
        NamedEntry[]? entries = problem.Predictors is { } columns ? NamedEntry.Of(columns, solution) : null;
        outputs.Plot?.Write(Draw(problem, solution, entries, truth).Write);
        Report report = SolveReport.Create(described.Solver.Method, ProblemSummary.Of(model), solution, truth, entries);
        report.SayWritten(outputs.All);
        report.RemindOfOutput(isIdle: Array.TrueForAll(outputs.All, file => file is null) && truth is null && entries is null);
        return report;
    }

    private static Figure Draw(Problem problem, Solution solution, NamedEntry[]? entries, DenseArray? truth)
    {
        Backdrop? backdrop = problem.Frame is not null ? new(problem.Measurements.Table, IsBlurred: true)
            : solution.Start is { } start ? new(start)
            : null;
        DenseArray? deviations = SolveFigure.HasBand(problem.Model) ? solution.Uncertainty?.Deviation : null;
        return entries is { Length: <= EntryFigure.MostEntries }
            ? EntryFigure.Draw(entries, truth, solution.Watch.Trace)
            : SolveFigure.Draw(solution.Signals, backdrop, truth, problem.Model.CroppedShape, solution.Watch.Trace, deviations);
    }

    private void CheckUsage(ParseResult parsed, ModelDescription described)
    {
        string? fault = (parsed.GetValue(_target), parsed.GetValue(_measurements)) switch
        {
            (null, null) => "Required argument missing: MEASUREMENTS. If y is a column of the table, name it with --target NAME.",
            (not null, { } file) =>
                $"--target takes y from the table, so leave out {InputException.Quote(file)}. Put a name with spaces in quotes.",
            (not null, _) when described.Basis is not (null or BasisKind.None) =>
                "--basis does not go with --target, whose unknowns are the named columns.",
            (not null, _) when described.Shape is not null => "--shape does not go with --target, whose unknowns are the named columns.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    private SolveOutputs PrepareOutputs(ParseResult parsed, ImageShape? shape, InstrumentKind? instrument)
    {
        var outputs = new SolveOutputs(
            ArrayWriter.Prepare(parsed.GetValue(_output), instrument == InstrumentKind.Blur ? [".png", ".wav"] : [".png"]),
            ArrayWriter.Prepare(parsed.GetValue(_deviation)),
            ArrayWriter.Prepare(parsed.GetValue(_probability)),
            PreparePlot(parsed.GetValue(_plot)));
        Option<string?>[] files = [_truth, _damage.Weights, .. _instrument.All];
        OutputFile.RequireApart(outputs.All, [parsed.GetValue(_matrix), parsed.GetValue(_measurements), .. files.Select(parsed.GetValue)]);
        return outputs.Estimate?.Extension == ".png" && shape is null && instrument is null
            ? throw new InputException($"{outputs.Estimate.Name}: an image needs --shape HxW.")
            : outputs;
    }
}
