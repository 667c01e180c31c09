using System.CommandLine;
using HpSparse.Cli.Options;
using HpSparse.Cli.Plots;
using HpSparse.Cli.Reports;
using HpSparse.Formats;
using HpSparse.Formats.Models;
using HpSparse.Formats.Pictures;

namespace HpSparse.Cli.Verbs;

/// <summary><c>hpsparse solve</c>: checks everything that can be checked, then solves, writes and reports.</summary>
internal sealed class SolveCommand : Verb
{
    private readonly Argument<string> _matrix = MatrixArgument.Create();
    private readonly Argument<string> _measurements = new("MEASUREMENTS") { Description = "y: a vector, or one problem in each column." };
    private readonly Option<string?> _output = Flags.File("--output", "Where the estimate goes; the extension chooses the format.", "-o");
    private readonly Option<string?> _coils = Flags.File("--coils", "With 'fourier': the coils' sensitivities, in the shape of the grid.");
    private readonly Option<string?> _truth = Flags.File("--truth", "The true signal, to print the SNR against and to plot.");
    private readonly Option<string?> _plot = Flags.File("--plot", "Draw the estimate and the convergence as SVG.");

    private readonly Option<int?> _threads =
        Flags.Whole("--threads", "Threads for set-up, batches and large problems. [default: 1]", "N", most: 1024);

    private readonly ModelFlags _model = new();

    public SolveCommand()
        : base("solve", "Recover a sparse signal from its measurements.")
    {
        _matrix.Description += " With 'fourier', MEASUREMENTS is a centred grid of Fourier samples.";
        Add(_matrix);
        Add(_measurements);
        Declare([_output, _coils, _truth, _plot, _threads, Json, .. _model.All]);
    }

    public override Report Execute(ParseResult parsed, Run run)
    {
        bool isKSpace = MatrixArgument.IsFourier(parsed.GetRequiredValue(_matrix));
        ModelDescription described = _model.Read(parsed);
        described.Check(isKSpace);
        if (parsed.IsGiven(_coils) && !isKSpace)
        {
            throw new InputException("--coils needs 'fourier' in place of a matrix.");
        }

        OutputFile? output = ArrayWriter.Prepare(parsed.GetValue(_output), ".png"), plot = PreparePlot(parsed.GetValue(_plot));
        OutputFile.RequireApart(
            [output, plot], [parsed.GetValue(_matrix), parsed.GetValue(_measurements), parsed.GetValue(_truth), parsed.GetValue(_coils)]);
        if (output?.Extension == ".png" && described.Shape is null && !isKSpace)
        {
            throw new InputException($"{output.Name}: an image needs --shape HxW.");
        }

        Inputs inputs = InputsOf(parsed, run);
        (SolveModel model, Signals measurements) =
            isKSpace ? ReadKSpace(parsed, described, inputs) : ReadProblem(parsed, described, inputs);
        Signals? truth = parsed.GetValue(_truth) is { } path ? ReadTruth(path, model, measurements.Count, inputs) : null;
        int depth = model.Shape is null ? 1 : measurements.Count;
        ArrayWriter.CheckFits(output, (long)measurements.Count * model.Matrix.Columns, model.AnswerParts, depth);

        var request = new SolveRequest(model, parsed.GetRequiredValue(_measurements), measurements)
        {
            Threads = parsed.GetValue(_threads) ?? 1,
            TimeLimit = described.TimeLimit,
            IsObserved = run.ShowsProgress || plot is not null,
            ShowsStart = plot is not null && model is { Basis: BasisKind.Auto, Shape: not null },
        };
        Solution solution = model.Precision == Precision.Single ? Solving<float>.Solve(request, run) : Solving<double>.Solve(request, run);
        if (output is not null)
        {
            DenseArray result = model.GivesCoefficients ? solution.Coefficients : solution.Signals;
            Write(output, model.Shape?.Arrange(result) ?? measurements.LayOut(result), model.GivesCoefficients ? 's' : 'x', run);
        }

        run.Begin("Summing up");
        plot?.Write(SolveFigure.Draw(solution.Signals, solution.Start, truth?.Table, model.Shape, solution.Watch.Trace).Write);
        Report report = SolveReport.Create(described.Solver.Method, ProblemSummary.Of(model), solution, truth?.Table);
        report.SayWritten(output, plot);
        report.RemindOfOutput(isIdle: output is null && plot is null && truth is null);
        return report;
    }

    private static Signals ReadTruth(string path, SolveModel model, int problems, Inputs inputs)
    {
        long length = model.Matrix.Columns;
        DenseArray file = inputs.Read(path, shape => Signals.Fit(shape, length, model.Shape) && shape.Count == length * problems);
        var truth = Signals.Unknowns(path, file, model.Matrix, model.Shape);
        return truth.Count == problems
            ? truth
            : throw new InputException(
                $"{path} holds {Plural.Of(truth.Count, "signal")}; it must hold {problems}, one for each problem.");
    }

    private (SolveModel, Signals) ReadProblem(ParseResult parsed, ModelDescription described, Inputs inputs)
    {
        ImageShape? shape = described.Shape;
        string path = parsed.GetRequiredValue(_measurements);
        (MatrixSource matrix, DenseArray file) =
            MatrixArgument.Open(parsed.GetRequiredValue(_matrix), path, described.BytesPerEntry, Fit, inputs);
        matrix.RequirePixels(shape);
        var measurements = Signals.Measurements(path, file, matrix);
        return IsOneImageIfAny(measurements.Count)
            ? (described.ToModel(matrix, measurements.Count, file.IsComplex), measurements)
            : throw new InputException($"{path} holds {measurements.Count} problems, and --shape is for one image or its three colours.");

        bool Fit(Axes a, Axes y) =>
            Signals.Fit(y, a.Rows) && (shape?.Pixels ?? a.Columns) == a.Columns && IsOneImageIfAny(y.Count / a.Rows);

        bool IsOneImageIfAny(long problems) => shape is null || problems is 1 or Pixels.Colours;
    }

    private (SolveModel, Signals) ReadKSpace(ParseResult parsed, ModelDescription described, Inputs inputs)
    {
        string path = parsed.GetRequiredValue(_measurements);
        DenseArray grid = inputs.Read(path, _ => true, Role.SignalWithGaps);
        var kSpace = new KSpace(path, grid, parsed.GetValue(_coils) is { } maps ? (maps, inputs.Read(maps, grid.Axes.Equals)) : null);
        SolveModel model = described.ToModel(new MatrixSource(kSpace), problems: 1, isComplex: true);

        // With nothing missing, the image is the inverse transform.
        model = kSpace.IsComplete && model.Options is AutoOptions auto
            ? model with { Options = auto with { Noise = auto.Noise ?? 0 } }
            : model;
        return (model, new Signals(kSpace.Samples));
    }
}
