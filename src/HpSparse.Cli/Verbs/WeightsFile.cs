using HpSparse.Cli.Options;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Verbs;

/// <summary>What <c>--weights</c> gave.</summary>
/// <param name="Name">What an error calls it.</param>
/// <param name="Values">Problem after problem, or those of one for all.</param>
internal sealed record WeightsFile(string Name, double[] Values)
{
    /// <summary>The name of its column, if it is a single one of a table with a header.</summary>
    private string? Column { get; init; }

    /// <summary>In the shape of the measurements, or one vector for all problems.</summary>
    public static WeightsFile Read(string path, int rows, int problems, Inputs inputs)
    {
        DenseArray file = Read(path, Fits, inputs);
        if (Fits(file.Axes))
        {
            return Of(path, file.Transpose()) with { Column = file.ColumnNames is [string name] ? name : null };
        }

        string shapes = problems == 1 ? "" : $": {rows}x{problems} as they are, or one column for all problems";
        string hint = file.Axes == new Axes(problems, rows) ? " Its transpose would fit." : "";
        throw new InputException($"{path} is {file.Shape}; it must have a weight for each of the {rows} measurements{shapes}.{hint}");

        bool Fits(Axes shape) => shape == new Axes(rows, problems) || shape == new Axes(rows, 1) || shape == new Axes(1, rows);
    }

    /// <summary>In the shape of the grid, or of one coil's for all. Those of points that were not sampled are of no account.</summary>
    public static WeightsFile Read(string path, Axes grid, KSpace kSpace, Inputs inputs)
    {
        DenseArray file = Read(path, Fits, inputs);
        if (!Fits(file.Axes))
        {
            string shared = grid.Depth > 1 ? $", or {kSpace.Shape} for all coils" : "";
            throw new InputException($"{path} is {file.Shape}; it must have a weight for each point of the grid: {grid}{shared}.");
        }

        double[] all = Of(path, file).Values;
        return new(path, Array.ConvertAll(kSpace.Places, place => all[place % all.Length]));

        bool Fits(Axes shape) => shape == grid || (shape.Depth == 1 && new ImageShape((int)shape.Rows, (int)shape.Columns) == kSpace.Shape);
    }

    /// <summary>In the shape of a picture or a recording, or of one of its channels for all.</summary>
    public static WeightsFile Read(string path, ChannelLayout layout, Inputs inputs)
    {
        DenseArray file = Read(path, shape => layout.IsAlike(shape) || IsShared(shape), inputs);
        return layout.IsAlike(file.Axes) ? Of(path, layout.Split(file))
            : IsShared(file.Axes) ? Of(path, file)
            : throw new InputException($"{path} is {file.Shape}; it must have a weight for each measurement: {layout.File.Shape}"
                + (layout.Channels > 1 ? ", or those of one channel for all." : "."));

        bool IsShared(Axes shape) => layout.Shape is (int height, int width)
            ? shape == new Axes(height, width)
            : shape.IsVector && shape.Count * layout.Channels == layout.File.Count;
    }

    public static WeightsFile Of(string name, DenseArray weights) =>
        new(name, weights.RequireReal($"{name}: the weights are complex. A complex measurement has one weight, which is real.").Values);

    /// <summary>The name of its column in a table, if it was read from that very one.</summary>
    public string? ColumnOf(string path, NumberArray table) =>
        FileOf(Name) == FileOf(path) && table is DenseArray { ColumnNames: { } names } && names.Contains(Column) ? Column : null;

    private static string FileOf(string argument) => Path.GetFullPath(DataFile.PathsOf(argument)[0]);

    /// <summary>The weight of a lost measurement may be a gap too.</summary>
    private static DenseArray Read(string path, Func<Axes, bool> fits, Inputs inputs) =>
        inputs.Read(path, fits, inputs.AllowsMissing ? Role.Measurements : Role.Signal);
}
