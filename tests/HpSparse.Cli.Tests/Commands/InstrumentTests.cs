using System.Numerics;
using HpSparse.Cli.Reports;
using HpSparse.Cli.Tests.Support;
using HpSparse.Formats;

namespace HpSparse.Cli.Tests.Commands;

/// <summary><c>blur</c>, <c>radon</c>, and <c>fourier</c> without maps, from file to file.</summary>
public sealed class InstrumentTests : IDisposable
{
    private const int Height = 30, Width = 36, Pixels = Height * Width;

    private readonly Folder _folder = new();

    private static DenseArray Disc => Draw(Height, Width, (row, column) => Scene(row, column));

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 5)]
    [InlineData(4, 2)]
    [InlineData(1, 6)]
    public void A_blur_is_undone_in_place_up_to_the_edges(int rows, int columns)
    {
        DenseArray kernel = Ramp(rows, columns);
        _folder.Write("k.npy", kernel);
        _folder.Write("y.npy", Blurred(kernel, (row, column) => Scene(row, column)));

        Outcome outcome = _folder.Run("solve blur y.npy --kernel k.npy -o x.npy").AssertExit(0);

        Assert.Equal("30x36", _folder.Read("x.npy").Shape);
        double before = Math.Min(Decibels.SignalToError(Disc.Values, _folder.Read("y.npy").Values), 25);
        Assert.InRange(Decibels.SignalToError(Disc.Values, _folder.Read("x.npy").Values), before + 6, double.PositiveInfinity);
        Assert.DoesNotContain("k.npy", outcome.Error);
    }

    [Fact]
    public void Zeros_around_a_kernel_cost_nothing_and_keep_its_centre()
    {
        DenseArray kernel = Draw(9, 8, (row, column) => (row, column) is (2, 5) or (3, 6) ? 0.5 : 0);
        _folder.Write("k.npy", kernel);
        _folder.Write("y.npy", Blurred(kernel, (row, column) => (row, column) is (9, 20) or (17, 4) ? 7 : 0));

        Outcome outcome = _folder.Run("solve blur y.npy --kernel k.npy --basis none -o x.npy --probability p.npy --json").AssertExit(0);

        Assert.Equal(32 * 38, (int)outcome.Json["columns"]!);
        DenseArray spikes = Draw(Height, Width, (row, column) => (row, column) is (9, 20) or (17, 4) ? 7 : 0);
        Planted.AssertClose(spikes, _folder.Read("x.npy"), 1e-9);
        Assert.Equal(spikes.Values.Select(value => value > 0), _folder.Read("p.npy").Values.Select(chance => chance > 0.9));
    }

    [Fact]
    public void The_error_of_spikes_is_that_of_the_frame()
    {
        // The bell's tails hide the margin, where the solver must allow for bright spikes.
        _folder.Write("k.npy", DenseArray.Flat([.. Enumerable.Range(-6, 13).Select(t => Math.Exp(-t * t / 3.0))]));
        _folder.Write("t.npy", DenseArray.Flat([.. Enumerable.Range(0, 120).Select(t => t % 23 == 11 ? 100.0 + t : 0)]));
        _folder.Run("measure blur t.npy --kernel k.npy --noise 0.1 --seed 1 -o y.npy").AssertExit(0);

        Outcome outcome = _folder.Run("solve blur y.npy --kernel k.npy --basis none --truth t.npy --json").AssertExit(0);

        double error = Math.Pow(10, -(double)outcome.Json["results"]![0]!["snrDb"]! / 20);
        Assert.InRange((double)outcome.Json["results"]![0]!["estimatedError"]!, error / 4, 4 * error);
    }

    [Fact]
    public void Measuring_a_scene_gives_its_frame_and_the_scene_serves_as_the_truth()
    {
        DenseArray kernel = Ramp(4, 3);
        _folder.Write("k.npy", kernel);
        _folder.Write("t.npy", Colours(colour => Draw(Height + 3, Width + 2, (row, column) => Scene(row - 1, column - 1, colour))));

        _folder.Run("measure blur t.npy --kernel k.npy -o y.npy").AssertExit(0);
        Outcome outcome = _folder.Run("solve blur y.npy --kernel k.npy --truth t.npy --json").AssertExit(0);

        Planted.AssertClose(Colours(colour => Blurred(kernel, (row, column) => Scene(row, column, colour))), _folder.Read("y.npy"), 1e-12);
        Assert.InRange((double)outcome.Json["results"]![2]!["snrDb"]!, 25, 400);
    }

    [Theory]
    [InlineData("blur row.csv --kernel row.csv", "10.0\n")]
    [InlineData("blur long.csv --kernel row.csv", "10.0,16.0\n")]
    [InlineData("radon square.csv --angles angles.csv", "12.0,15.0,18.0\n24.0,15.0,6.0\n")]
    public void Measurements_are_printed_in_the_layout_of_the_instrument(string arguments, string expected)
    {
        _folder.Write("row.csv", "1,2,3\n");
        _folder.Write("long.csv", "1,2,3,4\n");
        _folder.Write("square.csv", "1,2,3\n4,5,6\n7,8,9\n");
        _folder.Write("angles.csv", "0\n90\n");
        Assert.Equal(expected, _folder.Run($"measure {arguments}").AssertExit(0).Output);
    }

    [Fact]
    public void A_colour_picture_and_a_picture_of_its_kernel_give_a_colour_picture_and_a_figure()
    {
        DenseArray drawn = Draw(3, 3, (row, column) => row == column ? 255 : 51), kernel = Scaled(drawn);
        _folder.Write("k.png", drawn);
        _folder.Write("y.png", Colours(colour => Blurred(kernel, (row, column) => Scene(row, column, colour))));
        _folder.Write("t.png", Colours(colour => Draw(Height, Width, (row, column) => Scene(row, column, colour))));

        Outcome outcome = _folder.Run("solve blur y.png --kernel k.png -o x.png --truth t.png --plot p.svg --json").AssertExit(0);

        Assert.Equal(3, outcome.Json["results"]!.AsArray().Count);
        Assert.InRange(Decibels.SignalToError(_folder.Read("t.png").Values, _folder.Read("x.png").Values), 27, double.PositiveInfinity);
        Assert.Contains("scaled to a sum of 1", outcome.Error);
        Assert.All(["Truth", "Measured", "Estimate"], title => Assert.Contains(title, File.ReadAllText(_folder["p.svg"])));
    }

    [Theory]
    [InlineData("wav", false)]
    [InlineData("npy", false)]
    [InlineData("npy", true)]
    public void Each_channel_of_a_recording_is_restored_and_written_as_it_came(string format, bool isInRows)
    {
        static double Tone(int time, int channel) => 0.5 * Math.Sin((0.5 + channel) * time);
        DenseArray Saved(DenseArray columns) => isInRows ? columns.Transpose() : columns with { SampleRate = 8000, Bits = 16 };
        _folder.Write("k.csv", "0.6\n0.1\n0.3\n");
        _folder.Write(
            $"y.{format}", Saved(Draw(400, 2, (t, side) => (0.6 * Tone(t + 1, side)) + (0.1 * Tone(t, side)) + (0.3 * Tone(t - 1, side)))));

        _folder.Run($"solve blur y.{format} --kernel k.csv -o x.{format} --plot p.svg").AssertExit(0);

        DenseArray restored = _folder.Read($"x.{format}"), truth = Saved(Draw(400, 2, Tone));
        Assert.Equal((truth.Shape, format == "wav" ? 8000 : null), (restored.Shape, restored.SampleRate));
        Assert.InRange(Decibels.SignalToError(truth.Values, restored.Values), 25, double.PositiveInfinity);
        Assert.Contains("Measured", File.ReadAllText(_folder["p.svg"]));
    }

    [Fact]
    public void A_complex_picture_stays_complex_and_coefficients_cover_the_scene()
    {
        DenseArray kernel = Ramp(3, 3), blurred = Blurred(kernel, (row, column) => Scene(row, column));
        static DenseArray Turned(DenseArray real) =>
            real with { Values = [.. real.Values.SelectMany(x => new[] { x, -2 * x })], Parts = 2 };
        _folder.Write("k.npy", kernel);
        _folder.Write("y.npy", Turned(blurred));
        _folder.Write("real.npy", blurred);

        _folder.Run("solve blur y.npy --kernel k.npy -o x.npy --precision single").AssertExit(0);
        _folder.Run("solve blur real.npy --kernel k.npy --basis haar --coefficients -o s.npy --max-iterations 0");

        Assert.InRange(Decibels.SignalToError(Turned(Disc).Values, _folder.Read("x.npy").Values), 25, double.PositiveInfinity);
        Assert.Equal("32x38", _folder.Read("s.npy").Shape);
    }

    [Theory]
    [InlineData("--missing", double.NaN)]
    [InlineData("--weights shared.npy", 1e9)]
    [InlineData("--weights each.npy", 1e9)]
    public void Dead_pixels_are_left_out(string flags, double standIn)
    {
        DenseArray kernel = Ramp(3, 3), weights = Draw(Height, Width, (row, column) => (row + (3 * column)) % 17 == 0 ? 0 : 1);
        DenseArray seen = Blurred(kernel, (row, column) => Scene(row, column));
        _folder.Write("k.npy", kernel);
        _folder.Write("shared.npy", weights);
        _folder.Write("each.npy", Colours(_ => weights));
        _folder.Write("y.npy", Colours(_ => seen with { Values = [.. seen.Values.Select((y, i) => weights.Values[i] > 0 ? y : standIn)] }));

        _folder.Run($"solve blur y.npy --kernel k.npy -o x.npy {flags}").AssertExit(0);

        Assert.InRange(Decibels.SignalToError(Colours(_ => Disc).Values, _folder.Read("x.npy").Values), 25, double.PositiveInfinity);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_sinogram_gives_its_picture(int colours)
    {
        // The chords of a disc that lies 4 pixels above the centre and 5 to its right.
        const int Side = 40, Views = 16;
        static double Degrees(int view) => 11.25 * view;
        static double Offset(int view) => (5 * double.CosPi(Degrees(view) / 180)) + (4 * double.SinPi(Degrees(view) / 180));
        DenseArray chords = Draw(Views, Side, (view, d) => 2 * Math.Sqrt(Math.Max(0, 100 - Math.Pow(d - 20 - Offset(view), 2))));
        DenseArray disc = Draw(Side, Side, (row, column) => Math.Clamp(10.5 - double.Hypot(row - 16, column - 25), 0, 1));
        _folder.Write("a.csv", "angle\n" + string.Concat(Enumerable.Range(0, Views).Select(view => $"{Degrees(view)}\n")));
        _folder.Write("y.npy", colours == 1 ? chords : Colours(_ => chords));
        _folder.Write("t.npy", colours == 1 ? disc : Colours(_ => disc));

        Outcome outcome = _folder.Run("solve radon y.npy --angles a.csv -o x.npy --truth t.npy --plot p.svg").AssertExit(0);

        Assert.Equal(_folder.Read("t.npy").Shape, _folder.Read("x.npy").Shape);
        Assert.InRange(Decibels.SignalToError(_folder.Read("t.npy").Values, _folder.Read("x.npy").Values), 17, 100);
        Assert.DoesNotContain("radians", outcome.Error);
        Assert.All(["Truth", "Start", "Estimate"], title => Assert.Contains(title, File.ReadAllText(_folder["p.svg"])));
    }

    [Theory]
    [InlineData("", 1, null)]
    [InlineData("--missing", double.NaN, "Points that are lost or clipped do not count")]
    [InlineData("--clipped 1e8", 1e9, "Points that are lost or clipped do not count")]
    public void Coils_without_maps_give_the_root_sum_of_squares_unless_their_middle_is_damaged(string flags, double fault, string? cause)
    {
        const int Coils = 4;
        static Complex Gain(int i) =>
            30 / (new Complex((i % Width) - 18, (i % Pixels / Width) - 15) - Complex.FromPolarCoordinates(40, i / Pixels * 1.5));
        Complex[] maps = [.. Enumerable.Range(0, Coils * Pixels).Select(Gain)];
        DenseArray body = Draw(Height, Width, (row, column) => double.Hypot(row - 15, column - 18) < 13 ? Scene(row, column) : 0);
        var grid = DenseArray.Allocate(new Axes(Coils, Height, Width), parts: 2);
        ComplexOperator.KSpace<double>(new([.. Enumerable.Repeat(true, Pixels)], Height, Width), maps.AsPairs())
            .Apply(body.Widen(2).Values, grid.Values);
        for (int part = 0; part < grid.Values.Length; part++)
        {
            grid.Values[part] *= part / 2 % Width is var column && (column % 2 == 0 || Math.Abs(column - 18) < 7) ? 1 : 0;
        }

        grid.At(1, (15 * Width) + 19)[0] *= fault;
        _folder.Write("k.npy", grid);

        Outcome outcome = _folder.Run($"solve fourier k.npy -o x.npy {flags}".Trim());

        if (cause is not null)
        {
            outcome.AssertRefused(cause);
            return;
        }

        double Length(int pixel) => Math.Sqrt(Enumerable.Range(0, Coils).Sum(coil => Math.Pow(maps[(coil * Pixels) + pixel].Magnitude, 2)));
        double[] expected = [.. body.Values.Select((value, pixel) => value * Length(pixel))];
        Assert.InRange(Decibels.SignalToError(expected, _folder.Read("x.npy").Plotted().Values), 30, 400);
    }

    [Theory]
    [InlineData(16, "3x16")]
    [InlineData(17, "5x15")]
    public void A_few_named_columns_are_recordings_and_many_are_a_picture(int columns, string blurred)
    {
        string Line(Func<int, string> cell) => string.Join(',', Enumerable.Range(0, columns).Select(cell)) + "\n";
        _folder.Write("x.csv", Line(column => $"c{column}") + string.Concat(Enumerable.Repeat(Line(_ => "0.5"), 5)));
        _folder.Write("k.npy", Ramp(1, 3));

        _folder.Run("measure blur x.csv --kernel k.npy -o y.npy").AssertExit(0);

        Assert.Equal(blurred, _folder.Read("y.npy").Shape);
    }

    [Theory]
    [InlineData("sums to 9", "solve blur ones.npy --kernel square.npy")]
    [InlineData("was taken as a column", "solve blur ones.npy --kernel line.npy")]
    [InlineData("the 2 columns of", "solve blur slender.npy --kernel line.npy")]
    [InlineData("If they are radians", "solve radon ones.npy --angles line.npy")]
    public void A_likely_mistake_gets_a_note(string note, string command)
    {
        WriteSamples();
        Assert.Contains(note, _folder.Run(command).AssertExit(0).Error);
    }

    [Theory]
    [InlineData("'blur' needs --kernel FILE", "solve blur ones.npy")]
    [InlineData("'radon' needs --angles FILE", "solve radon ones.npy")]
    [InlineData("--kernel needs 'blur'", "solve radon ones.npy --angles line.npy --kernel line.npy")]
    [InlineData("--angles needs 'radon'", "solve dct:4x8:1 line.npy --angles line.npy")]
    [InlineData("empty.csv", "solve blur ones.npy --kernel empty.csv")]
    [InlineData("the kernel is all zero", "solve blur ones.npy --kernel zeros.npy")]
    [InlineData("nan.npy: row 1, column 1 is NaN", "solve blur ones.npy --kernel nan.npy")]
    [InlineData("add --missing", "solve blur nan.npy --kernel square.npy")]
    [InlineData("the kernel is complex", "solve blur ones.npy --kernel complex.npy")]
    [InlineData("with two axes", "solve blur ones.npy --kernel cube.npy")]
    [InlineData("no larger than the picture", "solve blur ones.npy --kernel six.npy")]
    [InlineData("no larger than the picture", "solve blur square.npy --kernel wide.npy")]
    [InlineData("no longer than the recording", "solve blur line.npy --kernel six.npy")]
    [InlineData("its kernel must be a vector", "solve blur six.npy --kernel square.npy")]
    [InlineData("as the signal is", "solve blur ones.npy --kernel square.npy --truth square.npy")]
    [InlineData("a weight for each measurement: 4x6", "solve blur ones.npy --kernel square.npy --weights square.npy")]
    [InlineData("--shape does not go with 'blur'", "solve blur ones.npy --kernel square.npy --shape 4x6")]
    [InlineData("add --basis none", "solve blur ones.npy --kernel square.npy --sparsity 2")]
    [InlineData("the default for 'blur'", "solve blur ones.npy --kernel square.npy --deviation d.npy")]
    [InlineData("--basis none has no --coefficients", "solve blur ones.npy --kernel square.npy --basis none --coefficients")]
    [InlineData("is a recording, and no picture", "solve blur six.npy --kernel line.npy -o x.png")]
    [InlineData("no sound with a sample rate", "solve blur six.npy --kernel line.npy -o x.wav")]
    [InlineData("square.npy", "solve blur ones.npy --kernel square.npy -o square.npy")]
    [InlineData("has 4 angles and", "solve radon square.npy --angles line.npy")]
    [InlineData("Its transpose would fit", "solve radon ones.npy --angles six.npy")]
    [InlineData("it must be a vector", "solve radon ones.npy --angles square.npy")]
    [InlineData("the angles are complex", "solve radon ones.npy --angles complex.npy")]
    [InlineData("and the image is 6x6", "solve radon ones.npy --angles line.npy --truth ones.npy")]
    [InlineData("takes a square picture", "measure radon ones.npy --angles six.npy")]
    [InlineData("--shape does not go with 'blur'", "measure blur ones.npy --kernel square.npy --shape 4x6")]
    [InlineData("--kernel needs 'blur'", "measure dct:4x6:1 six.npy --kernel square.npy")]
    [InlineData("The coils come first", "solve fourier cube.npy")]
    public void Bad_input_is_named(string cause, string command)
    {
        WriteSamples();
        _folder.Run(command).AssertRefused(cause);
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>A disc that reaches beyond the frame, beside a step.</summary>
    private static double Scene(int row, int column, int colour = 0) =>
        double.Hypot(row - 8, column - 27 + (6 * colour)) < 11 ? 200 : row < 21 ? 50 : 110;

    private static DenseArray Draw(int rows, int columns, Func<int, int, double> entry) =>
        new(rows, columns, [.. Enumerable.Range(0, rows * columns).Select(i => entry(i / columns, i % columns))]);

    private static DenseArray Scaled(DenseArray taps) => taps with { Values = [.. taps.Values.Select(tap => tap / taps.Values.Sum())] };

    private static DenseArray Ramp(int rows, int columns) =>
        Scaled(Draw(rows, columns, (row, column) => 1 + (2 * row) + (column * column)));

    private static DenseArray Blurred(DenseArray kernel, Func<int, int, double> scene)
    {
        (int rows, int columns) = (kernel.Rows, kernel.Columns);
        return Draw(Height, Width, (row, column) =>
            kernel.Values.Select((tap, i) => tap * scene(row + (rows / 2) - (i / columns), column + (columns / 2) - (i % columns))).Sum());
    }

    private static DenseArray Colours(Func<int, DenseArray> plane)
    {
        DenseArray[] planes = [plane(0), plane(1), plane(2)];
        return Draw(planes[0].Rows, 3 * planes[0].Columns, (row, i) => planes[i % 3].At(row, i / 3)[0]) with { Depth = 3 };
    }

    private void WriteSamples()
    {
        _folder.Write("empty.csv", "");
        _folder.Write("ones.npy", Draw(4, 6, (_, _) => 1));
        _folder.Write("square.npy", Draw(3, 3, (_, _) => 1));
        _folder.Write("wide.npy", Draw(1, 4, (_, _) => 1));
        _folder.Write("slender.npy", Draw(16, 2, (_, _) => 1));
        _folder.Write("zeros.npy", Draw(3, 3, (_, _) => 0));
        _folder.Write("nan.npy", Draw(3, 3, (_, _) => double.NaN));
        _folder.Write("cube.npy", Draw(3, 4, (_, _) => 1) with { Depth = 2 });
        _folder.Write("line.npy", DenseArray.Flat([0.1, 0.2, 0.3, 0.4]));
        _folder.Write("six.npy", DenseArray.Flat([10, 20, 30, 40, 50, 60]));
        _folder.Write("complex.npy", DenseArray.Flat([1, 0, 2, 0, 3, 1, 4, 0], parts: 2));
    }
}
