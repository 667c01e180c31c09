namespace HpSparse.Formats.Models;

/// <summary>A centred grid of Fourier samples, for one coil or several, taken apart into what was sampled and where.</summary>
internal sealed class KSpace : Instrument
{
    private readonly ImageShape _shape;
    private readonly bool[] _isSampled;
    private readonly DenseArray? _maps;

    /// <param name="path">The name of the grid's file.</param>
    /// <param name="grid">H×W or C×H×W; exactly zero or NaN where nothing was sampled.</param>
    /// <param name="maps">The coils' sensitivities, in the same shape, and their file's name.</param>
    /// <param name="allowsMissing">Whether a coil may have lost a point that others have. Its sample is then NaN.</param>
    public KSpace(string path, DenseArray grid, (string Path, DenseArray Array)? maps, bool allowsMissing)
        : base(InstrumentKind.Fourier)
    {
        if (maps is (string mapsPath, DenseArray array) && array.Shape != grid.Shape)
        {
            throw new InputException($"{mapsPath} is {array.Shape} and {path} is {grid.Shape}; each coil needs a map of its grid's size.");
        }

        if (maps is null && grid.Depth > 1)
        {
            throw new InputException($"{path} is {grid.Shape}, which means {grid.Rows} coils. Give their maps with --coils.");
        }

        _shape = grid.Depth > 1 ? new(grid.Columns / grid.Depth, grid.Depth) : new(grid.Rows, grid.Columns);
        DenseArray coils = grid.Widen(2).Reshape((int)(grid.Count / _shape.Pixels), (int)_shape.Pixels);
        _maps = maps?.Array.Widen(2);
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

    public override SensingOperator<T> Build<T>() =>
        ComplexOperator.KSpace<T>(new(_isSampled, _shape.Height, _shape.Width), _maps is null ? [] : Precisions.Narrow<T>(_maps.Values));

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
