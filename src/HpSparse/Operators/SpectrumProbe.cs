using System.Runtime.InteropServices;
using HpSparse.Kernels;

namespace HpSparse.Operators;

/// <summary>
/// Finds out from its products whether a complex operator measures points of a picture's spectrum, the same ones coil after coil. The
/// points may come in any order, and with any scale and convention of phase.
/// </summary>
/// <remarks>
/// Moving a point of light by a pixel turns each measurement by its frequency. A row of the operator is its coil's map times a wave.
/// </remarks>
internal sealed class SpectrumProbe<T>(Probe<T> probe, int height, int width)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Each coil costs a product.</summary>
    private const int MostCoils = 256;

    /// <summary>Well above the rounding of a transform in float, which the operator may be inside whatever its type.</summary>
    private const double Tolerance = 1e-4;

    private SensingOperator<T> A => probe.Operator;

    private int Pixels => height * width;

    /// <summary>The operator with its pattern and its shading, or null if it does anything else.</summary>
    public SensingOperator<T>? Recognise()
    {
        int[] frequencies = A.IsComplex ? FindFrequencies() : [];
        int coils = A.Rows / 2 / Math.Max(1, frequencies.Length);
        if (frequencies.Length < 2 || coils > MostCoils)
        {
            return null;
        }

        var signal = new T[A.Columns];
        new SeededSource(seed: 1).FillGaussian<T>(signal, divisor: 1);
        Complex[] measured = Measure(signal);
        SensingOperator<T> twin = FourierOperator<T>.Plain(height, width, frequencies);
        double[] gains = new double[A.Columns];
        Complex down = 0, across = 0;
        for (int first = 0; first < measured.Length; first += frequencies.Length)
        {
            Complex[] row = Row(first);
            if (!Agrees(twin, signal, measured.AsSpan(first, frequencies.Length)))
            {
                return null;
            }

            for (int pixel = 0; pixel < Pixels; pixel++)
            {
                gains[2 * pixel] = gains[(2 * pixel) + 1] = double.Hypot(gains[2 * pixel], Math.Sqrt(Pixels) * row[pixel].Magnitude);
                down += row[Shift(pixel, 1, 0)] * Complex.Conjugate(row[pixel]);
                across += row[Shift(pixel, 0, 1)] * Complex.Conjugate(row[pixel]);
            }
        }

        // Maps are smooth, so the mean turn of the first rows is their frequency.
        int origin = Shift(0, height / 2, width / 2), firstPoint = Shift(origin, Steps(down, height), Steps(across, width));
        int[] points = Array.ConvertAll(frequencies, frequency => Shift(firstPoint, frequency / width, frequency % width));
        return new PatternedOperator<T>(A, new(points, Pixels, origin), A.HasOrthonormalRows ? null : gains);
    }

    /// <summary>The frequency of a wave that turns by so much in a pixel.</summary>
    private static int Steps(Complex turn, int period) => ((int)Math.Round(turn.Phase / Math.Tau * period) + period) % period;

    private static Complex[] Join(T[] pairs) =>
        [.. MemoryMarshal.Cast<double, Complex>(Array.ConvertAll(pairs, Real<T>.ToDouble))];

    /// <summary>Those of the first coil, less the first of them. The coil ends where a size changes or a frequency repeats.</summary>
    private int[] FindFrequencies()
    {
        double[] sizes = Array.ConvertAll(Row(0), entry => entry.Magnitude);
        int pixel = Enumerable.Range(0, Pixels).MaxBy(at => Math.Min(sizes[at], Math.Min(sizes[Shift(at, 1, 0)], sizes[Shift(at, 0, 1)])));
        Complex[] here = Column(pixel), below = Column(Shift(pixel, 1, 0)), beside = Column(Shift(pixel, 0, 1));
        List<int> frequencies = [];
        bool[] isTaken = new bool[Pixels];
        for (int row = 0; row < here.Length && Math.Abs((here[row] / here[0]).Magnitude - 1) < Tolerance; row++)
        {
            Complex turn = here[row] / here[0];
            int frequency = Shift(0, Steps(turn * below[0] / below[row], height), Steps(turn * beside[0] / beside[row], width));
            if (isTaken[frequency])
            {
                break;
            }

            isTaken[frequency] = true;
            frequencies.Add(frequency);
        }

        return [.. frequencies.Take(Enumerable.Range(1, frequencies.Count).LastOrDefault(count => here.Length % count == 0))];
    }

    /// <summary>Whether a coil's measurements of a signal have the sizes that the latest <see cref="Row"/> predicts.</summary>
    private bool Agrees(SensingOperator<T> twin, T[] signal, ReadOnlySpan<Complex> measured)
    {
        var spectrum = new T[twin.Rows];
        ComplexPairs<T>.Multiply(signal, probe.Signal, probe.Signal, conjugates: true);
        twin.Apply(probe.Signal, spectrum);
        double gap = 0, size = 0;
        foreach ((int row, Complex value) in Join(spectrum).Index())
        {
            gap = double.Hypot(gap, (Math.Sqrt(Pixels) * value.Magnitude) - measured[row].Magnitude);
            size = double.Hypot(size, measured[row].Magnitude);
        }

        return gap <= Tolerance * size;
    }

    /// <summary>The conjugate of a row, which is also left in the probe's signal.</summary>
    private Complex[] Row(int measurement)
    {
        Array.Clear(probe.Image);
        probe.Image[2 * measurement] = T.One;
        A.ApplyAdjoint(probe.Image, probe.Signal, probe.Scratch);
        return Join(probe.Signal);
    }

    private Complex[] Column(int pixel)
    {
        Array.Clear(probe.Signal);
        probe.Signal[2 * pixel] = T.One;
        return Measure(probe.Signal);
    }

    private Complex[] Measure(T[] signal)
    {
        A.Apply(signal, probe.Image, probe.Scratch);
        return Join(probe.Image);
    }

    private int Shift(int point, int down, int across) =>
        (((point / width) + down) % height * width) + (((point % width) + across) % width);
}
