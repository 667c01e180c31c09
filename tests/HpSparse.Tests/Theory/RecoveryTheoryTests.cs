using System.Numerics.Tensors;
using HpSparse.Reference;
using HpSparse.Tests.Support;
using Xunit.Abstractions;

namespace HpSparse.Tests.Theory;

/// <summary>Each formula against a seeded simulation with the independent Gaussian rows that it assumes.</summary>
public class RecoveryTheoryTests(ITestOutputHelper output)
{
    private const int Rows = 8;
    private const int Columns = 32;
    private const double NoiseVariance = 1e-4;
    private const double Alpha = 10;

    private static readonly double[] Signal = [0.8, -0.6, 0.05, .. new double[Columns - 3]];

    [Theory]
    [InlineData(0.9, false)]
    [InlineData(1.1, true)]
    public void The_step_size_bound_parts_convergence_from_divergence(double share, bool diverges)
    {
        var random = new Random(1);
        var filter = new LmsFilter<double>(Columns, new() { Mu = share * RecoveryTheory.StepSizeBound(Rows, Columns), Kappa = 0 });
        for (int n = 0; n < 20_000; n++)
        {
            Measure(filter, random);
        }

        Assert.Equal(diverges, filter.HasDiverged);
        Assert.Equal(diverges, TensorPrimitives.Distance<double>(filter.Weights, Signal) > 0.5);
    }

    [Theory]
    [InlineData(0.1, 0, Attractor.PiecewiseLinear)]
    [InlineData(0.3, 0, Attractor.PiecewiseLinear)]
    [InlineData(0.1, 5e-6, Attractor.PiecewiseLinear)]
    [InlineData(0.3, 1e-4, Attractor.PiecewiseLinear)]
    [InlineData(0.2, 2e-5, Attractor.Exponential)]
    [InlineData(0.2, 2e-5, Attractor.Rational)]
    public void Theorem_1_gives_the_steady_state_and_corollary_1_bounds_it(double mu, double kappa, Attractor attractor)
    {
        const int Settle = 3000, Steps = 150_000;
        var random = new Random(2);
        var filter = new LmsFilter<double>(Columns, new() { Mu = mu, Kappa = kappa, Alpha = Alpha, Attractor = attractor });
        var reference = new ReferenceFilter(Columns)
        {
            Mu = mu,
            Alpha = Alpha,
            Attractor = Enum.Parse<ReferenceFilter.Shape>(
            attractor.ToString())
        };
        double deviation = 0, alignment = 0, energy = 0;
        for (int n = -Settle; n < Steps; n++)
        {
            Measure(filter, random);
            for (int i = 0; n >= 0 && i < Columns; i++)
            {
                double miss = filter.Weights[i] - Signal[i], pull = reference.G(filter.Weights[i]);
                deviation += miss * miss / Steps;
                alignment += miss * pull / Steps;
                energy += pull * pull / Steps;
            }
        }

        double predicted = RecoveryTheory.SteadyStateDeviation(Rows, Columns, mu, NoiseVariance, kappa, alignment, energy);
        double bound = RecoveryTheory.DeviationBound(Rows, Columns, mu, NoiseVariance, kappa, Alpha, Signal.Sum(Math.Abs));
        output.WriteLine($"μ {mu}, κ {kappa}, {attractor}: simulated {deviation:E2}, Theorem 1 {predicted:E2}, Corollary 1 {bound:E2}");
        Expect.Close(deviation, predicted, 0.04 * deviation);
        Assert.True(deviation <= 1.04 * bound);
    }

    [Fact]
    public void The_formulas_give_values_worked_out_from_the_paper()
    {
        // M = 4, N = 6 and μ = 1/2 give C = 8.
        Expect.Close(1, RecoveryTheory.StepSizeBound(4, 6), 1e-15);
        Expect.Close(8 * (-0.175 + 0.03 + 0.75), RecoveryTheory.SteadyStateDeviation(4, 6, 0.5, 2, 0.1, -1, 3), 1e-13);
        Expect.Close(8 * ((0.175 * 16) + 0.24 + 0.75), RecoveryTheory.DeviationBound(4, 6, 0.5, 2, 0.1, 2, 5), 1e-13);
        Assert.Equal(double.PositiveInfinity, RecoveryTheory.DeviationBound(4, 6, 1, 2, 0.1, 2, 5));
        Assert.Equal(double.PositiveInfinity, RecoveryTheory.ExactZapNoiseGain(6, 6));
    }

    [Theory]
    [InlineData(4, 200)]
    [InlineData(10, 50)]
    [InlineData(10, 20)]
    public void The_noise_gain_of_zap_is_the_papers_only_for_few_rows(int rows, int columns)
    {
        var random = new Random(3);
        double gain = Enumerable.Range(0, 4000).Average(_ => PseudoInverseEnergy(random, rows, columns)) / rows;
        output.WriteLine($"{rows} × {columns}: simulated {gain:F4}");
        Expect.Close(gain, RecoveryTheory.ExactZapNoiseGain(rows, columns), 0.04 * gain);
        Expect.Close(1 - ((rows + 1.0) / columns), RecoveryTheory.ZapNoiseGain(rows, columns) / gain, 0.04);
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        Assert.Throws<ArgumentOutOfRangeException>("rows", () => RecoveryTheory.StepSizeBound(0, 5));
        Assert.Throws<ArgumentOutOfRangeException>("columns", () => RecoveryTheory.StepSizeBound(5, -1));
        Assert.Throws<ArgumentOutOfRangeException>("rows", () => RecoveryTheory.ZapNoiseGain(6, 5));
        Assert.Throws<ArgumentOutOfRangeException>("mu", () => RecoveryTheory.SteadyStateDeviation(4, 6, 0, 1, 0, 0, 0));
        Assert.Throws<ArgumentOutOfRangeException>(
            "attractionAlignment", () => RecoveryTheory.SteadyStateDeviation(4, 6, 0.1, 1, 0, double.NaN, 0));
        Assert.Throws<ArgumentOutOfRangeException>("alpha", () => RecoveryTheory.DeviationBound(4, 6, 0.1, 1, 0, -1, 1));
    }

    private static void Measure(LmsFilter<double> filter, Random random)
    {
        double[] row = random.Gaussians(Columns, Math.Sqrt(1.0 / Rows));
        filter.ProcessRow(row, TensorPrimitives.Dot<double>(row, Signal) + (Math.Sqrt(NoiseVariance) * random.Gaussian()));
    }

    /// <summary>‖A⁺v‖² for a fresh A and v. Making the rows orthonormal, and doing the same to v, leaves it as ‖v‖².</summary>
    private static double PseudoInverseEnergy(Random random, int rows, int columns)
    {
        var done = new List<(double[] Row, double Noise)>();
        while (done.Count < rows)
        {
            double[] row = random.Gaussians(columns, Math.Sqrt(1.0 / rows));
            double noise = random.Gaussian();
            foreach ((double[] earlier, double earlierNoise) in done)
            {
                double overlap = TensorPrimitives.Dot<double>(row, earlier);
                TensorPrimitives.MultiplyAdd<double>(earlier, -overlap, row, row);
                noise -= overlap * earlierNoise;
            }

            double norm = TensorPrimitives.Norm<double>(row);
            TensorPrimitives.Divide(row, norm, row);
            done.Add((row, noise / norm));
        }

        return done.Sum(entry => entry.Noise * entry.Noise);
    }
}
