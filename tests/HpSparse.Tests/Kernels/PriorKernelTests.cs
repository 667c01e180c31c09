using HpSparse.Attraction;
using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Reference;
using HpSparse.Solvers.Vamp.Denoisers;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Kernels;

public sealed class PriorKernelTestsInSingle : PriorKernelTests<float>;

public sealed class PriorKernelTestsInDouble : PriorKernelTests<double>;

/// <summary>The kernels and denoisers of signs, groups and complex entries, against their twins.</summary>
public abstract class PriorKernelTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly double[] Weights = [0.85, 0.05, 0.05, 0.05];
    private static readonly double[] Variances = [0, 0.1, 0.7, 2.2];

    [Fact]
    public void The_half_mixture_gives_the_posterior_mean_and_variance()
    {
        const double Error = 0.09;
        Quartet weights = default, variances = default;
        Weights.CopyTo(weights);
        Variances.CopyTo(variances);
        double[] grid = [.. Enumerable.Range(-24, 49).Select(step => step / 8.0)];
        (double Mean, double Variance)[] exact =
            Array.ConvertAll(grid, r => ReferencePosterior.OfNonNegative(r, Error, Weights, Variances));

        KernelBench<T>.AtEveryLength(bench =>
        {
            int[] picks = [.. Enumerable.Range(0, bench.Length).Select(i => 11 * i % grid.Length)];
            Span<T> s = bench.Place(bench.Draw());
            Quartet mass = default, power = default;

            double sum =
                HalfMixtureKernel<T>.Sweep(bench.Place([.. picks.Select(i => grid[i])]), Error, weights, variances, s, ref mass, ref power);

            Expect.Close<T>([.. picks.Select(i => exact[i].Mean)], s, 1e-3);
            Expect.Close(picks.Sum(i => exact[i].Variance), sum, 2e-4 * bench.Length);
            Expect.Close(bench.Length, mass[0] + mass[1] + mass[2] + mass[3], 1e-5 * bench.Length);
        });
    }

    [Theory]
    [InlineData(2)]
    [InlineData(8)]
    [InlineData(150)]
    public void A_group_gets_its_posterior_mean(int size)
    {
        const int Groups = 37;
        const double Error = 0.01;
        var random = new Random(size);
        double[][] groups = [.. Enumerable.Range(0, Groups).Select(group => random.Gaussians(size, 0.1 + (group % 9 * 0.04)))];
        T[] r = [.. Plain.Transpose(groups).SelectMany(signal => signal.To<T>())], s = new T[r.Length];
        var denoiser = new GroupDenoiser<T>(Grouping.Of(CoefficientLayout.Flat(Groups), signals: size)!, isJoint: false, workers: null);
        (double[] Mean, double Variance)[] exact =
            Array.ConvertAll(groups, group => ReferencePosterior.OfGroup(group, Error, Weights, Variances));

        denoiser.Reset(r, Error, signalVariance: 0.15, new Density(0.15, IsFixed: false));
        double slope = denoiser.Denoise(r, Error, s);

        Expect.Close<T>([.. Plain.Transpose([.. exact.Select(group => group.Mean)]).SelectMany(signal => signal)], s, 1e-3);
        Expect.Close(exact.Sum(group => group.Variance) / (Error * r.Length), slope, 2e-3);
    }

    [Fact]
    public void Pairs_are_attracted_by_their_magnitudes() => KernelBench<T>.AtEveryLength(bench =>
    {
        double[] pairs = [.. bench.Draw(bench.Length / 2 * 2).Select((value, i) => i / 2 % 7 == 0 ? 0 : value)];
        Span<T> attracted = bench.Place(pairs), sizes = bench.Place(pairs);

        Recursions<T>.For(Attractor.PiecewiseLinear, isComplex: true).Attract(attracted, Pull<T>.WithStride(0.5, 0.125));
        ComplexPairs<T>.ToMagnitudes(sizes);

        Expect.Close<T>(
            pairs.Joined().Select(z => z + ReferenceComplex.Pull(new(0.5, 0.25), z)).Pairs(), attracted, 16 * Numbers.Epsilon<T>());
        Expect.Close<T>([.. pairs.Joined().SelectMany(z => new[] { z.Magnitude, z.Magnitude })], sizes, 16 * Numbers.Epsilon<T>());
    });
}
