using System.Runtime.InteropServices;

namespace HpSparse.Benchmarks.Workloads;

/// <summary>The example's scan, from a quarter of its lines. More coils than one are simulated, on a ring and with noise.</summary>
internal sealed class HeadScan
{
    public const int Side = 256;

    private const int Pixels = Side * Side, HeaderBytes = 128;
    private const double RingRadius = 1.5, NoiseWidth = 7;

    private readonly Complex[] _image = Load("image.npy");
    private readonly bool[] _isSampled = Array.ConvertAll(Load("kspace.npy"), point => point != 0);

    public HeadScan(int coils)
    {
        Coils = coils;
        Maps = [.. coils == 1 ? Array.ConvertAll(_image, _ => Complex.One).AsPairs() : Ring(coils).AsPairs()];
        Grid = new double[Maps.Length];
        ComplexOperator.KSpace<double>(new(Array.ConvertAll(_isSampled, _ => true), Side, Side), Maps).Apply(_image.AsPairs(), Grid);
        var random = new Random(1);
        for (int part = 0; part < Grid.Length; part++)
        {
            Grid[part] = IsSampled(part) ? Grid[part] + (coils == 1 ? 0 : NoiseWidth * (random.NextDouble() - 0.5)) : 0;
        }
    }

    public int Coils { get; }

    public double[] Maps { get; }

    /// <summary>Each coil's k-space, with zeros where nothing was sampled.</summary>
    public double[] Grid { get; }

    /// <summary>Builds the operator and the solver, and solves.</summary>
    public Workload Reconstruction<T>()
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T[] y = [.. Grid.Where((_, part) => IsSampled(part)).Select(T.CreateChecked)], image = new T[2 * Pixels];
        T[] maps = Coils == 1 ? [] : Array.ConvertAll(Maps, T.CreateChecked);
        var options = new AutoOptions { Prior = new() { Form = SignalForm.Picture(Side, Side) }, Concurrency = 1 };
        return new(
            () => new AutoSolver<T>(ComplexOperator.KSpace<T>(new(_isSampled, Side, Side), maps), options).Solve(y, image),
            units: 1,
            () => Workload.Widen<T>(image));
    }

    /// <summary>The PSNR of the magnitudes.</summary>
    public double Decibels(double[] pairs)
    {
        double error = _image.Select((pixel, i) => pixel.Magnitude - double.Hypot(pairs[2 * i], pairs[(2 * i) + 1])).Average(d => d * d);
        return 20 * Math.Log10(_image.Max(pixel => pixel.Magnitude) / Math.Sqrt(error));
    }

    private static Complex[] Load(string name)
    {
        byte[] file = File.ReadAllBytes(Repository.Find("docs/examples/head", name));
        float[] parts = [.. MemoryMarshal.Cast<byte, float>(file.AsSpan(HeaderBytes))];
        return [.. parts.Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];
    }

    /// <summary>Sensitivities that fall with the square of the distance, scaled to unit length at each pixel.</summary>
    private static Complex[] Ring(int coils)
    {
        var maps = new Complex[coils * Pixels];
        for (int pixel = 0; pixel < Pixels; pixel++)
        {
            Complex place = (new Complex(pixel % Side, pixel / Side) * 2 / (Side - 1)) - new Complex(1, 1);
            Complex[] gains =
            [
                .. from coil in Enumerable.Range(0, coils)
                   let offset = place - Complex.FromPolarCoordinates(RingRadius, Math.Tau * coil / coils)
                   select 1 / (offset * offset.Magnitude),
            ];
            double length = Math.Sqrt(gains.Sum(gain => gain.Magnitude * gain.Magnitude));
            for (int coil = 0; coil < coils; coil++)
            {
                maps[(coil * Pixels) + pixel] = gains[coil] / length;
            }
        }

        return maps;
    }

    private bool IsSampled(int part) => _isSampled[part / 2 % Pixels];
}
