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

    public static Problem ReadMatrix(string matrixArgument, string path, ModelDescription described, Inputs inputs, Action<string> note)
    {
        ImageShape? shape = described.Shape;
        (MatrixSource matrix, DenseArray file) = MatrixArgument.Open(matrixArgument, path, described.BytesPerEntry, Fit, inputs);
        matrix.RequirePixels(shape);
        var measurements = Signals.Measurements(path, file, matrix);
        if (matrix.Entries is { } a && Regression.RemarkOnTargetIn(a, measurements) is { } remark)
        {
            note(remark);
        }

        return IsOneImageIfAny(measurements.Count)
            ? new(described.ToModel(matrix, measurements.Count, file.IsComplex), path, measurements)
            : throw new InputException($"{path} holds {measurements.Count} problems, and --shape is for one image or its three colours.");

        bool Fit(Axes a, Axes y) =>
            Signals.Fit(y, a.Rows) && (shape?.Pixels ?? a.Columns) == a.Columns && IsOneImageIfAny(y.Count / a.Rows);

        bool IsOneImageIfAny(long problems) => shape is null || problems is 1 or Pixels.Colours;
    }

    public static Problem ReadKSpace(string path, string? maps, ModelDescription described, Inputs inputs)
    {
        DenseArray grid = inputs.Read(path, _ => true, Role.SignalWithGaps);
        var kSpace = new KSpace(path, grid, maps is null ? null : (maps, inputs.Read(maps, grid.Axes.Equals)));
        SolveModel model = described.ToModel(new MatrixSource(kSpace), problems: 1, isComplex: true);

        // With nothing missing, the image is the inverse transform.
        model = kSpace.IsComplete && model.Options is AutoOptions auto
            ? model with { Options = auto with { Noise = auto.Noise ?? 0 } }
            : model;
        return new(model, path, new(kSpace.Samples));
    }

    public static Problem ReadTable(string path, string target, ModelDescription described, Inputs inputs, Action<string> note)
    {
        NumberArray table = inputs.Open(path, Role.Matrix, target).Choose(_ => true);
        Regression regression = InputException.About(path, () => Regression.Of(table, target));
        if (!described.Solver.Intercept && !regression.HasConstantColumn)
        {
            note($"no constant is fitted, so {InputException.Quote(target)} is taken to be 0 where all other columns are. "
                + "If it is not, add --intercept or a column of ones.");
        }

        SolveModel model = described.ToModel(new(path, generator: null, regression.A), problems: 1, table.IsComplex);
        return new(model, path, Signals.Measurements(path, regression.Y, model.Matrix)) { Predictors = regression.Predictors };
    }

    public Signals ReadTruth(string path, Inputs inputs)
    {
        (long length, int problems) = (Model.Matrix.Columns, Measurements.Count);
        DenseArray file = inputs.Read(path, shape => Signals.Fit(shape, length, Model.Shape) && shape.Count == length * problems);
        var truth = Signals.Unknowns(path, file, Model.Matrix, Model.Shape);
        return truth.Count == problems
            ? truth
            : throw new InputException(
                $"{path} holds {Plural.Of(truth.Count, "signal")}; it must hold {problems}, one for each problem.");
    }

    /// <summary>Lays out results, one signal in each row, as the picture or as the measurements were.</summary>
    public DenseArray LayOut(DenseArray results) => Model.Shape?.Arrange(results) ?? Measurements.LayOut(results);
}
