using System.CommandLine;
using HpSparse.Cli.Formats;
using HpSparse.Cli.Formats.Pictures;
using HpSparse.Cli.Plots;

namespace HpSparse.Cli.Commands;

internal enum Precision
{
    Double,
    Single,
}

/// <summary><c>hpsparse solve</c>: checks everything that can be checked, then solves, writes and reports.</summary>
internal sealed class SolveCommand : Verb
{
    private readonly Argument<string> _matrix = MatrixSource.Argument();
    private readonly Argument<string> _measurements = new("MEASUREMENTS") { Description = "y: a vector, or one problem in each column." };
    private readonly Option<string?> _output = Flags.File("--output", "Where the estimate goes; the extension chooses the format.", "-o");
    private readonly Option<BasisKind?> _basis =
        Flags.Choice<BasisKind>("--basis", "The basis in which the signal is sparse, if it is not sparse itself; auto for any picture or recording.");
    private readonly Option<bool> _coefficients =
        new("--coefficients") { Description = "Write the coefficients in that basis, not the signal." };
    private readonly Option<bool> _real = new("--real") { Description = "The signal is real, though the data is complex." };
    private readonly Option<string?> _coils = Flags.File("--coils", "With 'fourier': the coils' sensitivities, in the shape of the grid.");
    private readonly Option<ImageShape?> _shape = Flags.Shape("The signal is one image of this size.");
    private readonly Option<string?> _truth = Flags.File("--truth", "The true signal, to print the SNR against and to plot.");
    private readonly Option<string?> _plot = Flags.File("--plot", "Draw the estimate and the convergence as SVG.");
    private readonly Option<Precision?> _precision = Flags.Choice<Precision>("--precision", "The solver's arithmetic. [default: double]");
    private readonly Option<int?> _threads =
        Flags.Whole("--threads", "Threads for set-up, batches and large problems. [default: 1]", "N", most: 1024);
    private readonly Option<double?> _timeLimit =
        Flags.NotNegative("--time-limit", "Stop iterating after this long, for all problems together.", "SECONDS");
    private readonly SolverFlags _solver = new();

    public SolveCommand()
        : base("solve", "Recover a sparse signal from its measurements.")
    {
        _matrix.Description += " With 'fourier', MEASUREMENTS is a centred grid of Fourier samples.";
        Add(_matrix);
        Add(_measurements);
        Declare([_output, _basis, _coefficients, _real, _coils, _shape, _truth, _plot, _precision, _threads, _timeLimit, Json, .. _solver.All]);
    }

    public override Report Execute(ParseResult parsed, Run run)
    {
        SolverOptions options = _solver.Read(parsed);
        CheckFlags(parsed);
        OutputFile? output = ArrayWriter.Prepare(parsed.GetValue(_output), ".png");
        OutputFile? plot = PreparePlot(parsed.GetValue(_plot));
        OutputFile.RequireApart(
            [output, plot], [parsed.GetValue(_matrix), parsed.GetValue(_measurements), parsed.GetValue(_truth), parsed.GetValue(_coils)]);
        if (output?.Extension == ".png" && !parsed.IsGiven(_shape) && !IsFourier(parsed))
        {
            throw new InputException($"{output.Name}: an image needs --shape HxW.");
        }

        SolveRequest request = ReadRequest(parsed, options, run);
        ImageShape? shape = request.Shape;
        bool writesCoefficients = parsed.GetValue(_coefficients);
        Signals? truth = parsed.GetValue(_truth) is { } path ? ReadTruth(path, request, InputsOf(parsed, run)) : null;
        int parts = writesCoefficients ? request.CoefficientParts : request.SignalParts;
        int depth = shape is null ? 1 : request.Measurements.Count;
        ArrayWriter.CheckFits(output, (long)request.Measurements.Count * request.Matrix.Columns, parts, depth);

        Solution solution = request.Precision == Precision.Single
            ? Solving<float>.Solve(request, run)
            : Solving<double>.Solve(request, run);
        if (output is not null)
        {
            DenseArray result = writesCoefficients ? solution.Coefficients : solution.Signals;
            Write(output, shape?.Arrange(result) ?? request.Measurements.LayOut(result), writesCoefficients ? 's' : 'x', run);
        }

        run.Begin("Summing up");
        plot?.Write(SolveFigure.Draw(solution.Signals, solution.Start, truth?.Table, shape, solution.Watch.Trace).Write);
        Report report = SolveReport.Create(_solver.MethodOf(parsed), request.Summary, solution, truth?.Table);
        report.SayWritten(output, plot);
        report.RemindOfOutput(isIdle: output is null && plot is null && truth is null);
        return report;
    }

    private static Signals ReadTruth(string path, SolveRequest request, Inputs inputs)
    {
        long entries = (long)request.Matrix.Columns * request.Measurements.Count;
        DenseArray file = inputs.Read(path, shape => Signals.Fit(shape, request.Matrix.Columns, request.Shape) && shape.Count == entries);
        var truth = Signals.Unknowns(path, file, request.Matrix, request.Shape);
        return truth.Count == request.Measurements.Count
            ? truth
            : throw new InputException(
                $"{path} holds {Report.Count(truth.Count, "signal")}; it must hold {request.Measurements.Count}, one for each problem.");
    }

    private bool IsFourier(ParseResult parsed) => MatrixSource.IsFourier(parsed.GetRequiredValue(_matrix));

    private BasisKind? BasisOf(ParseResult parsed) =>
        parsed.GetValue(_basis) ?? (IsFourier(parsed) && _solver.MethodOf(parsed) == Method.Auto ? BasisKind.Auto : null);

    private void CheckFlags(ParseResult parsed)
    {
        BasisKind? basis = BasisOf(parsed);
        string? conflict = true switch
        {
            _ when parsed.GetValue(_coefficients) && basis is null => "--coefficients needs --basis.",
            _ when parsed.GetValue(_coefficients) && basis == BasisKind.Auto => "--basis auto has no --coefficients; it solves for the signal.",
            _ when basis == BasisKind.Auto && _solver.ThatNeedsSparsity(parsed) is { } flag => $"{flag} does not go with --basis auto.",
            _ when _solver.IsNonNegative(parsed) && basis is not (null or BasisKind.Auto) =>
                "--nonnegative does not go with --basis, whose coefficients take either sign, unless that is auto.",
            _ when parsed.IsGiven(_coils) && !IsFourier(parsed) => "--coils needs 'fourier' in place of a matrix.",
            _ when parsed.IsGiven(_shape) && IsFourier(parsed) => "--shape does not go with 'fourier': the grid has the image's shape.",
            _ => null,
        };
        if (conflict is not null)
        {
            throw new InputException(conflict);
        }
    }

    private SolveRequest ReadRequest(ParseResult parsed, SolverOptions options, Run run)
    {
        // A limit beyond any run is no limit, and must not overflow.
        double? seconds = parsed.GetValue(_timeLimit);
        SolveRequest request = (IsFourier(parsed) ? ReadKSpace(parsed, options, run) : ReadProblem(parsed, options, run)) with
        {
            Precision = parsed.GetValue(_precision) ?? Precision.Double,
            Basis = BasisOf(parsed),
            IsReal = parsed.GetValue(_real) || _solver.IsNonNegative(parsed),
            IsJoint = _solver.IsJoint(parsed),
            Threads = parsed.GetValue(_threads) ?? 1,
            TimeLimit = seconds < int.MaxValue ? TimeSpan.FromSeconds(seconds.Value) : null,
            IsObserved = run.ShowsProgress || parsed.IsGiven(_plot),
        };
        return request is { IsReal: true, HasComplexData: true, Basis: BasisKind.Fourier }
            ? throw new InputException("--real does not go with --basis fourier on complex data. Leave it out, or use --basis dct.")
            : request with { ShowsStart = parsed.IsGiven(_plot) && request is { Basis: BasisKind.Auto, Shape: not null } };
    }

    private SolveRequest ReadProblem(ParseResult parsed, SolverOptions options, Run run)
    {
        ImageShape? shape = parsed.GetValue(_shape);
        string path = parsed.GetRequiredValue(_measurements);
        (MatrixSource matrix, DenseArray file) = MatrixSource.Open(
            parsed.GetRequiredValue(_matrix),
            path,
            parsed.GetValue(_precision) == Precision.Single ? sizeof(float) : sizeof(double),
            (a, y) => Signals.Fit(y, a.Rows) && (shape is null || (shape.Value.Pixels == a.Columns && y.Count / a.Rows is 1 or Pixels.Colours)),
            InputsOf(parsed, run));
        matrix.RequirePixels(shape);
        var measurements = Signals.Measurements(path, file, matrix);
        return shape is not null && measurements.Count is not (1 or Pixels.Colours)
            ? throw new InputException($"{path} holds {measurements.Count} problems, and --shape is for one image or its three colours.")
            : new(matrix, path, measurements, options) { Shape = shape };
    }

    private SolveRequest ReadKSpace(ParseResult parsed, SolverOptions options, Run run)
    {
        string path = parsed.GetRequiredValue(_measurements);
        Inputs inputs = InputsOf(parsed, run);
        DenseArray grid = inputs.Read(path, _ => true, Role.SignalWithGaps);
        var kSpace = new KSpace(path, grid, parsed.GetValue(_coils) is { } maps ? (maps, inputs.Read(maps, grid.Axes.Equals)) : null);

        // With nothing missing, the image is the inverse transform.
        options = kSpace.IsComplete && options is AutoOptions auto ? auto with { Noise = auto.Noise ?? 0 } : options;
        return new(new MatrixSource(kSpace), path, new Signals(kSpace.Samples), options) { Shape = kSpace.Shape };
    }
}
