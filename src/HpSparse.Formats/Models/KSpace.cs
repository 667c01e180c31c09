namespace HpSparse.Formats.Models;

/// <summary>A centred grid of Fourier samples, for one coil or several, taken apart into what was sampled and where.</summary>
internal sealed class KSpace : Instrument
{
    private readonly ImageShape _shape;
    private readonly bool[] _isSampled;
    private readonly string _path;
    private double[] _maps;

    /// <param name="path">The name of the grid's file.</param>
    /// <param name="grid">H×W or C×H×W; exactly zero or NaN where nothing was sampled.</param>
    /// <param name="maps">The coils' sensitivities, in the same shape, and their file's name; null to estimate them.</param>
    /// <param name="allowsMissing">Whether a coil may have lost a point that others have. Its sample is then NaN.</param>
    public KSpace(string path, DenseArray grid, (string Path, DenseArray Array)? maps, bool allowsMissing)
        : base(InstrumentKind.Fourier)
    {
        if (maps is (string mapsPath, DenseArray array) && array.Shape != grid.Shape)
        {
            throw new InputException($"{mapsPath} is {array.Shape} and {path} is {grid.Shape}; each coil needs a map of its grid's size.");
        }

        if (maps is null && grid.Depth > 1 && grid.Rows > grid.Depth)
        {
            throw new InputException(
                $"{path} is {grid.Shape}, which means {grid.Rows} coils. The coils come first; if they do, give their maps with --coils.");
        }

        _shape = grid.Depth > 1 ? new(grid.Columns / grid.Depth, grid.Depth) : new(grid.Rows, grid.Columns);
        DenseArray coils = grid.Widen(2).Reshape((int)(grid.Count / _shape.Pixels), (int)_shape.Pixels);
        (_path, _maps) = (path, maps?.Array.Widen(2).Values ?? []);
        _isSampled = [.. Enumerable.Range(0, coils.Columns).Select(point => IsSampled(path, coils, point, allowsMissing))];
        int[] points = [.. Enumerable.Range(0, coils.Columns).Where(point => _isSampled[point])];
        if (points.Length == 0)
        {
            throw new InputException($"{path}: nothing is sampled: every point is zero or NaN.");
        }

        Samples = DenseArray.Allocate(1, (long)coils.Rows * points.Length, parts: 2);
        Places = new int[Samples.Columns];
        for (int i = 0; i < Samples.Columns; i++)
        {
            Places[i] = (i / points.Length * coils.Columns) + points[i % points.Length];
            coils.Values.AsSpan(2 * Places[i], 2).CopyTo(Samples.At(0, i));
        }
    }

    public override int Rows => Samples.Columns;

    public override int Columns => (int)_shape.Pixels;

    public override ImageShape? Shape => _shape;

    public override int Parts => 2;

    /// <summary>One row: the measurements, coil after coil.</summary>
    public DenseArray Samples { get; }

    /// <summary>Where each of them stands in the grid, with the last axis fastest.</summary>
    public int[] Places { get; }

    public bool IsComplete => !_isSampled.Contains(false);

    public override int PlaceOf(int measurement) => Places[measurement];

    /// <summary>Estimates the maps of several coils that have none, from the points at which no coil's sample is lost or clipped.</summary>
    public override void Calibrate(Damage damage, WorkerPool? workers)
    {
        int points = _isSampled.AsSpan().Count(true);
        if (_maps is not [] || Rows == points)
        {
            return;
        }

        bool[] isSound = [.. _isSampled];
        foreach (int sample in Enumerable.Range(0, Rows).Where(sample => damage.WeightOf(sample) == 0 || damage.IsClipped(sample)))
        {
            isSound[Places[sample % points]] = false;
        }

        Limits.CheckDense(Rows / points, Columns, parts: 2);
        double[] sound = [.. Samples.Values.Where((_, part) => isSound[Places[part / 2 % points]])];
        try
        {
            _maps = CoilMaps.Estimate<double>(new(isSound, _shape.Height, _shape.Width), sound, workers);
        }
        catch (ArgumentException refusal) when (refusal.Data["Fault"] is string fault)
        {
            string damaged = sound.Length < Samples.Values.Length ? " Points that are lost or clipped do not count." : "";
            throw new InputException($"{_path} {fault}{damaged} If it is not centred, apply fftshift; or give the maps with --coils.");
        }
    }

    public override SensingOperator<T> Build<T>() =>
        ComplexOperator.KSpace<T>(new(_isSampled, _shape.Height, _shape.Width), Precisions.Narrow<T>(_maps));

    /// <summary>One coil may measure zero where the others do not.</summary>
    private static bool IsSampled(string path, DenseArray coils, int point, bool allowsMissing)
    {
        bool isSampled = false, isMissing = false;
        for (int coil = 0; coil < coils.Rows; coil++)
        {
            Span<double> parts = coils.At(coil, point);
            bool isNaN = double.IsNaN(parts[0]) || double.IsNaN(parts[1]);
            isMissing |= isNaN;
            isSampled |= !isNaN && (parts[0] != 0 || parts[1] != 0);
        }

        return isSampled && isMissing && !allowsMissing
            ? throw new InputException(
                $"{path}: point {point + 1} is NaN for some coils only. All coils must sample the same points. "
                + "If the measurement is lost, add --missing.")
            : isSampled;
    }
}
