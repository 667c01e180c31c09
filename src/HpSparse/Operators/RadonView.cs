using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Operators;

/// <summary>One view, whose rays cross the rows at 45° or more.</summary>
/// <remarks>
/// Shifting each row so that the rays stand upright, and adding the rows up, gives a profile. That is filtered with the footprint of a
/// pixel, at the even phases, and the detectors interpolate those. Only the first step takes time for each pixel, and it needs no gather.
/// </remarks>
internal sealed class RadonView<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Phases = RadonGrid<T>.Phases, Spread = RadonGrid<T>.Spread;

    private readonly RadonGrid<T> _grid;
    private readonly double _spacing;
    private readonly double _shear;
    private readonly int _reach;
    private readonly T[] _footprint;

    /// <summary>The footprint at even distances, and at odd ones.</summary>
    private readonly T[][] _halves;

    /// <summary>For each phase, the rows that are shifted onto it: where each then meets the axis.</summary>
    private readonly int[][] _rows;

    /// <param name="grid">The layout.</param>
    /// <param name="index">Which view of the sinogram it is.</param>
    /// <param name="along">How far a pixel's shadow on the detectors moves from one pixel of a row to the next.</param>
    /// <param name="across">How far it moves from row to row, which is no further.</param>
    public RadonView(RadonGrid<T> grid, int index, double along, double across)
    {
        (_grid, Index, _spacing, _shear) = (grid, index, 1 / along, across / along);
        _reach = Buffer<T>.PadToLine(grid.Reach(_spacing) + Spread);
        int half = (int)Math.Ceiling(Phases * (1 + Math.Abs(_shear))) - 1;
        _footprint = [.. Enumerable.Range(-half, (2 * half) + 1).Select(sample => Real<T>.From(Footprint((double)sample / Phases)))];
        _halves = [.. Enumerable.Range(half, 2).Select(centre => _footprint.Where((_, tap) => (tap + centre) % 2 == 0).ToArray())];
        ILookup<int, int> rows = Enumerable.Range(0, grid.Side).ToLookup(
            row => Shift(row) & (Phases - 1), row => (row * grid.Stride) + (grid.Side / 2) - (Shift(row) >> RadonGrid<T>.PhaseBits));
        _rows = [.. Enumerable.Range(0, Phases).Select(phase => rows[phase].ToArray())];
    }

    public int Index { get; }

    /// <summary>Where the first pixel of a row falls in a profile.</summary>
    public int PlaceOfRow(int row) => _grid.PlaceOf(Shift(row) - (Phases * (_grid.Side / 2)));

    /// <param name="picture">In the layout of the grid.</param>
    /// <param name="ones">As many as there are rows.</param>
    /// <param name="detectors">Receives the view.</param>
    /// <param name="profile">Room for one.</param>
    /// <param name="filtered">Room for another.</param>
    [MethodImpl(Jit.Hot)]
    public void Project(ReadOnlySpan<T> picture, ReadOnlySpan<T> ones, Span<T> detectors, Span<T> profile, Span<T> filtered)
    {
        for (int phase = 0; phase < Phases; phase++)
        {
            Seen(profile, phase).Clear();
            TapKernel<T>.Add(ones, _rows[phase], picture, _grid.Margin - _reach, Seen(profile, phase));
        }

        for (int phase = 0; phase < Phases; phase += 2)
        {
            Seen(filtered, phase).Clear();
            Filter(_footprint, _grid.Neighbours[phase], profile, Seen(filtered, phase));
        }

        for (int detector = 0; detector < detectors.Length; detector++)
        {
            (int below, int above, T part) = Locate(detector);
            detectors[detector] = filtered[below] + (part * (filtered[above] - filtered[below]));
        }
    }

    /// <summary>The adjoint of <see cref="Project"/>, short of adding the profile to each row.</summary>
    [MethodImpl(Jit.Hot)]
    public void Smear(ReadOnlySpan<T> detectors, Span<T> profile, Span<T> filtered)
    {
        profile.Clear();
        for (int detector = 0; detector < detectors.Length; detector++)
        {
            // Detectors lie a pixel apart or more, so no two share a sample.
            (int below, int above, T part) = Locate(detector);
            profile[above] = part * detectors[detector];
            profile[below] = (T.One - part) * detectors[detector];
        }

        filtered.Clear();
        for (int phase = 0; phase < Phases; phase++)
        {
            Filter(_halves[phase % 2], _grid.EvenNeighbours[phase], profile, Seen(filtered, phase));
        }
    }

    /// <summary>Adds the nearest of the neighbours, as many as there are weights.</summary>
    [MethodImpl(Jit.Inline)]
    private void Filter(T[] weights, int[] neighbours, ReadOnlySpan<T> profile, Span<T> sums) =>
        TapKernel<T>.Add(weights, neighbours.AsSpan((neighbours.Length - weights.Length) / 2, weights.Length), profile, -_reach, sums);

    /// <summary>The part of a phase that has to do with the detectors. What is filtered within its last pixels reaches none.</summary>
    [MethodImpl(Jit.Inline)]
    private Span<T> Seen(Span<T> profile, int phase) => profile.Slice(_grid.PlaceOf(phase) - _reach, 2 * _reach);

    /// <summary>The two even samples of a profile that a detector lies between, and how far from the first.</summary>
    [MethodImpl(Jit.Inline)]
    private (int Below, int Above, T Part) Locate(int detector)
    {
        double position = Phases / 2 * _spacing * (detector - (_grid.Detectors / 2)), floor = Math.Floor(position);
        int sample = 2 * double.ConvertToIntegerNative<int>(floor);
        return (_grid.PlaceOf(sample), _grid.PlaceOf(sample + 2), Real<T>.From(position - floor));
    }

    /// <summary>In phases.</summary>
    private int Shift(int row) => (int)Math.Round(Phases * _shear * (row - (_grid.Side / 2)));

    /// <summary>
    /// The line integral of a pixel of bilinear interpolation, at a distance along its row: a unit tent, whose three corners are rounded
    /// by a tent as wide as the shear.
    /// </summary>
    private double Footprint(double distance)
    {
        double width = Math.Abs(_shear);
        double Rounding(double corner) =>
            Math.Abs(distance - corner) < width ? width / 6 * Math.Pow(1 - (Math.Abs(distance - corner) / width), 3) : 0;
        return Math.Abs(_spacing) * (Math.Max(0, 1 - Math.Abs(distance)) + (Rounding(-1) + Rounding(1)) - (2 * Rounding(0)));
    }
}
