using System.CommandLine;
using System.Numerics.Tensors;
using HpSparse.Cli.Options;
using HpSparse.Cli.Reports;
using HpSparse.Formats;
using HpSparse.Formats.Models;
using HpSparse.Formats.Pictures;
using HpSparse.Formats.Text;

namespace HpSparse.Cli.Verbs;

/// <summary><c>hpsparse measure</c>: y = Φx, with noise if asked.</summary>
internal sealed class MeasureCommand : Verb
{
    private readonly Argument<string> _matrix = MatrixArgument.Create();
    private readonly Argument<string> _signal = new("SIGNAL") { Description = "x: a vector, one signal in each column, or an image." };
    private readonly Option<string?> _output =
        Flags.File("--output", "Where y goes; the extension chooses the format. By default it is printed.", "-o");
    private readonly Option<ImageShape?> _shape =
        Flags.Of("--shape", "SIGNAL is one image of this size. A picture file needs no such notice.", ValueSyntax.Shape);
    private readonly Option<double?> _noise = Flags.NotNegative("--noise", "Add Gaussian noise of this standard deviation.", "SIGMA");
    private readonly Option<int?> _seed = Flags.Whole("--seed", "Make the noise the same on every run.", "N", least: 0);
    private readonly InstrumentFlags _instrument = new();

    public MeasureCommand()
        : base("measure", "Take measurements y = Phi x of a signal.")
    {
        _matrix.Description += " Or 'blur' or 'radon'.";
        Add(_matrix);
        Add(_signal);
        Declare(_output, _instrument.Kernel, _instrument.Angles, _shape, _noise, _seed, Json);
    }

    public override Report Execute(ParseResult parsed, Run run)
    {
        double? noise = parsed.GetValue(_noise);
        if (noise is null && parsed.IsGiven(_seed))
        {
            throw new InputException("--seed needs --noise. A generated matrix has its own seed, as in gaussian:200x1000:SEED.");
        }

        (string name, string path) = (parsed.GetRequiredValue(_matrix), parsed.GetRequiredValue(_signal));
        InstrumentKind? instrument = InstrumentFlags.KindOf(name) is { } kind and not InstrumentKind.Fourier ? kind : null;
        string? details = _instrument.Read(parsed, instrument);
        OutputFile? output = ArrayWriter.Prepare(parsed.GetValue(_output), instrument == InstrumentKind.Blur ? [".png", ".wav"] : []);
        OutputFile.RequireApart([output], [name, path, details]);
        (MatrixSource matrix, Signals signals, ChannelLayout? layout) = (instrument, parsed.GetValue(_shape)) switch
        {
            (null, var shape) => ReadMatrix(name, path, shape, InputsOf(parsed, run)),
            ({ } named, null) => ReadInstrument(named, path, details!, InputsOf(parsed, run), run.Note),
            _ => throw new InputException($"--shape does not go with '{name}', which takes SIGNAL in its own shape."),
        };
        int parts = Math.Max(matrix.Parts, signals.Table.Parts);
        ArrayWriter.CheckFits(output, (long)signals.Count * matrix.Rows, parts);

        run.Begin("Building the matrix");
        DenseArray y = Measure(matrix.Build<double>(parts), signals.Table.Widen(parts), run);
        if (noise is { } sigma)
        {
            AddNoise(y.Values, sigma / Math.Sqrt(parts), parsed.GetValue(_seed) is { } seed ? new Random(seed) : new Random());
        }

        if (!TensorPrimitives.IsFiniteAll<double>(y.Values))
        {
            throw new InputException("the measurements are too large for double precision. Scale the signal or the matrix down.");
        }

        DenseArray result = layout?.LayOut(y) ?? signals.LayOut(y);
        Write(output, result, 'y', run);

        var report = new Report();
        report.Json["rows"] = matrix.Rows;
        report.Json["columns"] = matrix.Columns;
        report.Json["signals"] = signals.Count;
        report.Json["noise"] = noise ?? 0;
        report.Listing = output is null ? writer => TableWriter.Write(writer, result, ',') : null;
        report.Say("Measured",
            $"{Plural.Of(signals.Count, "signal")} of {matrix.Columns} samples, with {Plural.Of(matrix.Rows, "measurement")}");
        report.SayWritten(output);
        return report;
    }

    private static Subject ReadMatrix(string name, string path, ImageShape? shape, Inputs inputs)
    {
        (MatrixSource matrix, DenseArray file) = MatrixArgument.Open(
            name, path, sizeof(double), (a, x) => Signals.Fit(x, a.Columns, shape) && (shape?.Pixels ?? a.Columns) == a.Columns, inputs);
        shape ??= file.IsImage || file.Depth == Pixels.Colours ? new ImageShape(file.Rows, file.Columns / file.Depth) : null;
        matrix.RequirePixels(shape);
        return new(matrix, Signals.Unknowns(path, file, matrix, shape), Layout: null);
    }

    private static Subject ReadInstrument(InstrumentKind kind, string path, string details, Inputs inputs, Action<string> note)
    {
        if (kind == InstrumentKind.Blur)
        {
            (Blur blur, ChannelLayout scene) = BlurFiles.Read(path, Role.Signal, details, inputs, note);
            return new(new(blur), new(scene.Split(scene.File)), scene.Resize(blur.Frame));
        }

        (Instrument projection, ChannelLayout picture) = RadonFiles.ReadPicture(path, details, inputs, note);
        int side = picture.File.Rows;
        return new(new(projection), new(picture.Split(picture.File)), picture.Resize(new(projection.Rows / side, side)));
    }

    private static DenseArray Measure(SensingOperator<double> phi, DenseArray signals, Run run)
    {
        var y = DenseArray.Allocate(signals.Rows, phi.Rows / signals.Parts, signals.Parts);
        double[] scratch = new double[phi.ScratchLength];
        int done = 0;
        run.Begin(() => new("Measuring", (double)done / signals.Rows));
        for (; done < signals.Rows; done++)
        {
            phi.Apply(signals.Row(done), y.Row(done), scratch);
        }

        return y;
    }

    /// <summary>Box and Muller's transform.</summary>
    private static void AddNoise(Span<double> values, double sigma, Random random)
    {
        foreach (ref double value in values)
        {
            double radius = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()));
            value += sigma * radius * double.CosPi(2 * random.NextDouble());
        }
    }

    /// <summary>What measures, what is measured, and how an instrument lays its measurements out.</summary>
    private sealed record Subject(MatrixSource Matrix, Signals Signals, ChannelLayout? Layout);
}
