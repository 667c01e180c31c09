using HpSparse.Cli.Options;
using HpSparse.Cli.Reports;
using HpSparse.Formats;
using HpSparse.Formats.Models;
using HpSparse.Formats.Pictures;

namespace HpSparse.Cli.Verbs;

/// <summary>A model and its measurements, from any of the ways in which <c>hpsparse solve</c> takes them.</summary>
internal sealed record Problem(SolveModel Model, string MeasurementsName, Signals Measurements)
{
    /// <summary>The columns of A, if the answer goes by their names.</summary>
    public Predictor[]? Predictors { get; init; }

    public WeightsFile? Weights { get; init; }

    /// <summary>That of the measurements, if the answer has it too, as that of a blur does.</summary>
    public ChannelLayout? Frame { get; init; }

    public static Problem ReadMatrix(
        string matrixArgument, string path, string? weights, ModelDescription described, Inputs inputs, Action<string> note)
    {
        ImageShape? shape = described.Shape;
        (MatrixSource matrix, DenseArray file) =
            MatrixArgument.Open(matrixArgument, path, described.BytesPerEntry, Fit, inputs, Role.Measurements);
        matrix.RequirePixels(shape);
        var measurements = Signals.Measurements(path, file, matrix, inputs.AllowsMissing);
        if (matrix.Entries is { } a && Regression.RemarkOnTargetIn(a, measurements) is { } remark)
        {
            note(remark);
        }

        return IsOneImageIfAny(measurements.Count)
            ? new(described.ToModel(matrix, measurements.Count, file.IsComplex), path, measurements)
            {
                Weights = weights is null ? null : WeightsFile.Read(weights, matrix.Rows, measurements.Count, inputs),
            }
            : throw new InputException($"{path} holds {measurements.Count} problems, and --shape is for one image or its three colours.");

        bool Fit(Axes a, Axes y) =>
            Signals.Fit(y, a.Rows) && (shape?.Pixels ?? a.Columns) == a.Columns && IsOneImageIfAny(y.Count / a.Rows);

        bool IsOneImageIfAny(long problems) => shape is null || problems is 1 or Pixels.Colours;
    }

    /// <summary>From what an instrument gave, and the file of its coils, kernel or angles.</summary>
    public static Problem ReadInstrument(
        InstrumentKind kind, string path, string? details, string? weights, ModelDescription described, Inputs inputs, Action<string> note)
    {
        if (kind == InstrumentKind.Fourier)
        {
            return ReadKSpace(path, details, weights, described, inputs);
        }

        (Instrument instrument, ChannelLayout layout) = kind == InstrumentKind.Blur
            ? BlurFiles.Read(path, Role.Measurements, details!, inputs, note)
            : RadonFiles.ReadSinogram(path, details!, inputs, note);
        return new(described.ToModel(new(instrument), layout.Channels, layout.File.IsComplex), path, new(layout.Split(layout.File)))
        {
            Frame = kind == InstrumentKind.Blur ? layout : null,
            Weights = weights is null ? null : WeightsFile.Read(weights, layout, inputs),
        };
    }

    /// <summary>The weights are a file, or else a column of the table. Given as TABLE:NAME, that column is no part of A either.</summary>
    public static Problem ReadTable(
        string path, string target, string? weights, ModelDescription described, Inputs inputs, Action<string> note)
    {
        string? column = weights is not null && !Array.Exists(DataFile.PathsOf(weights), File.Exists) ? weights : null;
        NumberArray table = inputs.Open(path, Role.Matrix, target, column).Choose(_ => true);
        WeightsFile? file = weights is null || column is not null ? null : WeightsFile.Read(weights, table.Rows, problems: 1, inputs);
        column ??= file?.ColumnOf(path, table);
        Regression regression = InputException.About(path, () => Regression.Of(table, target, column, note));
        if (!described.Solver.Intercept && !regression.HasConstantColumn)
        {
            note($"no constant is fitted, so {InputException.Quote(target)} is taken to be 0 where all other columns are. "
                + "If it is not, add --intercept or a column of ones.");
        }

        SolveModel model = described.ToModel(new(path, generator: null, regression.A), problems: 1, table.IsComplex);
        return new(model, path, new(regression.Y.Transpose(), IsFlat: true))
        {
            Predictors = regression.Predictors,
            Weights = file ?? (regression.Weights is { } own ? WeightsFile.Of(path, own) : null),
        };
    }

    /// <summary>Joins the measurements to their weights, and refuses those that cannot be solved.</summary>
    public Damage Assess(DamageDescription described)
    {
        Damage damage = InputException.About(
            Weights?.Name ?? MeasurementsName, () => new Damage(described, Model, Measurements.Table, Weights?.Values ?? []));
        return InputException.About(MeasurementsName, damage.RequireSomeLeft);
    }

    /// <summary>With all of k-space, and nothing wrong with it, the image is the inverse transform.</summary>
    public SolveModel ModelFor(Damage damage) =>
        Model is { Matrix.Instrument: KSpace { IsComplete: true }, Options: AutoOptions { Noise: null } auto }
        && damage is { Weights: [], Described: { AllowsOutliers: false, ClipLevel: null } }
            ? Model with { Options = auto with { Noise = 0 } }
            : Model;

    /// <summary>One signal in each row. That of a blur may be the frame or the whole scene.</summary>
    public DenseArray ReadTruth(string path, Inputs inputs)
    {
        if ((Frame, Model.Matrix.Instrument) is ({ } frame, Blur blur))
        {
            ChannelLayout scene = frame.Resize(blur.Scene);
            DenseArray given = inputs.Read(path, shape => frame.IsAlike(shape) || scene.IsAlike(shape));
            return scene.IsAlike(given.Axes) ? blur.Crop(scene.Split(given)) : frame.Alike(path, given);
        }

        (long length, int problems) = (Model.Matrix.Columns, Measurements.Count);
        DenseArray file = inputs.Read(path, shape => Signals.Fit(shape, length, Model.Shape) && shape.Count == length * problems);
        var truth = Signals.Unknowns(path, file, Model.Matrix, Model.Shape);
        return truth.Count == problems
            ? truth.Table
            : throw new InputException(
                $"{path} holds {Plural.Of(truth.Count, "signal")}; it must hold {problems}, one for each problem.");
    }

    /// <summary>
    /// Lays out results, one signal in each row, as the picture or as the measurements were. A blur's coefficients outnumber its frame.
    /// </summary>
    public DenseArray LayOut(DenseArray results) => Frame is not null && results.Count == Frame.File.Count
        ? Frame.LayOut(results)
        : Model.Shape?.Arrange(results) ?? Measurements.LayOut(results);

    private static Problem ReadKSpace(string path, string? maps, string? weights, ModelDescription described, Inputs inputs)
    {
        DenseArray grid = inputs.Read(path, _ => true, Role.SignalWithGaps);
        var kSpace = new KSpace(path, grid, maps is null ? null : (maps, inputs.Read(maps, grid.Axes.Equals)), inputs.AllowsMissing);
        SolveModel model = described.ToModel(new MatrixSource(kSpace), problems: 1, isComplex: true);
        return new(model, path, new(kSpace.Samples))
        {
            Weights = weights is null ? null : WeightsFile.Read(weights, grid.Axes, kSpace, inputs),
        };
    }
}
