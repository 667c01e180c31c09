using System.Numerics;

namespace HpSparse.Reference;

/// <summary>
/// The steady Kalman filter of the echo canceller as it runs until its weights have proved themselves: plain DFTs, a plain
/// convolution, and no units.
/// </summary>
public sealed class ReferenceKalman(int taps, int block)
{
    private const int Stretches = 16;

    private readonly int _count = (taps + block - 1) / block;

    /// <summary>The errors, and the weights after the last whole block.</summary>
    public (double[] Errors, double[] Weights) Run(double[] input, double[] desired)
    {
        double[] errors = new double[input.Length], noise = new double[block + 1];
        double[][] weights = Plain.Build(_count, block, (_, _) => 0), variances = Plain.Build(_count, block + 1, (_, _) => 0);
        double heard = 0, cross = 0, square = 0, gain = 0, energy = 0;
        for (int now = 0; now < input.Length; now++)
        {
            errors[now] =
                desired[now] - Enumerable.Range(0, Math.Min(taps, now + 1)).Sum(i => weights[i / block][i % block] * input[now - i]);
            if ((now + 1) % block != 0)
            {
                continue;
            }

            int start = now + 1 - block;
            Complex[][] x = [.. weights.Select((_, p) => Dft(i => input.ElementAtOrDefault(start - ((p + 1) * block) + i)))];
            Complex[] error = Dft(i => i < block ? 0 : errors[start + i - block]);
            double[][] powers = Plain.Build(_count, block + 1, (p, k) => Math.Pow(x[p][k].Magnitude, 2));

            double mean = desired[start..(now + 1)].Average(), power = powers.Average(row => row.Skip(1).Average()), before = gain;
            heard += (desired[start..(now + 1)].Average(d => (d - mean) * (d - mean)) - heard) / _count;
            cross = (0.9995 * 0.9995 * cross) + (power * heard);
            square = (0.9995 * 0.9995 * square) + (power * power);
            gain = cross / square;

            double most = 2 * Math.Max(gain, energy), added = 2 * Math.Max(0, gain - before) / _count;
            double[][] envelopes = [.. weights.Select(Envelope)];
            double[] sizes = [.. envelopes.Select(row => row.Average(Math.Sqrt))];
            variances = Plain.Build(_count, block + 1, (p, k) => Math.Min(most, variances[p][Math.Max(k, 1)] + added));
            double[][] priors = Plain.Build(_count, block + 1, (p, k) => variances[p][k] * (0.4 + (0.6 * sizes[p] / sizes.Average())));
            double[] expected = [.. noise.Select((_, k) => Enumerable.Range(0, _count).Sum(p => priors[p][k] * powers[p][k]))];
            noise = [.. noise.Select((old, k) => (0.7 * old) + (0.3 * Math.Pow(error[k].Magnitude, 2)))];
            double[] spreads = [.. expected.Select((echo, k) => echo + (0.003 * expected.Skip(1).Average()) + (1.7 * noise[k]))];

            energy = weights.Sum(row => Plain.Dot(row, row));
            for (int p = 0; p < _count; p++)
            {
                double drift = 5e-8 * Math.Min(1, block / 128.0) * (Plain.Dot(weights[p], weights[p]) + (most / 2 / _count));
                variances[p] =
                    [.. variances[p].Select((old, k) => (old * (1 - (0.57 * priors[p][k] * powers[p][k] / spreads[k]))) + drift)];
                double[] step = FirstHalf([.. error.Select((e, k) => 1.75 * priors[p][k] / spreads[k] * e * Complex.Conjugate(x[p][k]))]);
                double scatter = step.Average(value => value * value);
                for (int i = 0; i < Math.Min(block, taps - (p * block)); i++)
                {
                    double envelope = envelopes[p][i * Stretches / block];
                    weights[p][i] += step[i] * (0.8 + (0.2 * Math.Sqrt(envelope) / sizes[p]));
                    weights[p][i] *= 1 - (0.6 * scatter / (envelope + (2 * scatter)));
                }
            }
        }

        return (errors, [.. weights.SelectMany(row => row).Take(taps)]);
    }

    private double[] Envelope(double[] weights)
    {
        double[] rough = [.. weights.Chunk(block / Stretches).Select(stretch => stretch.Average(weight => weight * weight))];
        double At(int i) => rough[Math.Clamp(i, 0, Stretches - 1)];
        return [.. rough.Select((_, i) => ((At(i - 2) + At(i + 2)) / 8) + ((At(i - 1) + At(i) + At(i + 1)) / 4) + 1e-200)];
    }

    /// <summary>The lower half of the unitary DFT of two blocks.</summary>
    private Complex[] Dft(Func<int, double> sample) =>
    [
        .. from k in Enumerable.Range(0, block + 1)
           select Enumerable.Range(0, 2 * block)
               .Aggregate(Complex.Zero, (sum, i) => sum + (sample(i) * Turn(-i * k))) / Math.Sqrt(2 * block),
    ];

    /// <summary>The first block of the real signal with this response.</summary>
    private double[] FirstHalf(Complex[] response) =>
    [
        .. from i in Enumerable.Range(0, block)
           select response.Select((value, k) => (k % block == 0 ? 1 : 2) * (value * Turn(i * k)).Real).Sum() / (2 * block),
    ];

    private Complex Turn(int power) => Complex.FromPolarCoordinates(1, Math.PI * power / block);
}
