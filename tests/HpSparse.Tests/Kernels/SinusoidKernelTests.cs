using HpSparse.Kernels;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Kernels;

public sealed class SinusoidKernelTests
{
    /// <summary>The frequency is a power of two, so that the expected angle is exact however many turns it has.</summary>
    [Theory]
    [InlineData(0.5)]
    [InlineData(-1048576)]
    public void Write_gives_the_cosine_and_minus_the_sine(double frequency) => KernelBench<double>.AtEveryLength(bench =>
    {
        double[] times = bench.Draw(), phases = [.. times.Select((_, point) => -0.25 * (point % 2))];
        double[] halfTurns = [.. times.Zip(phases, (time, phase) => 2 * ((frequency * time % 1) + phase))];
        Span<double> inPhase = bench.Place(bench.Draw()), quadrature = bench.Place(bench.Draw());

        SinusoidKernel.Write(frequency, bench.Place(times), bench.Place(phases), inPhase, quadrature);

        Expect.Close<double>(Array.ConvertAll(halfTurns, double.CosPi), inPhase, 4e-15);
        Expect.Close<double>(Array.ConvertAll(halfTurns, angle => -double.SinPi(angle)), quadrature, 4e-15);
    });
}
