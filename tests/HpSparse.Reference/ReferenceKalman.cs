using System.Numerics;

namespace HpSparse.Reference;

/// <summary>
/// The foreground Kalman filter of the echo canceller as it runs until its weights have proved themselves, on a path that is still and an
/// input that varies without glitches: plain DFTs, a plain convolution, and no units.
/// </summary>
public sealed class ReferenceKalman(int taps, int block)
{
    private const int Stretches = 16;

    private readonly int _count = (taps + block - 1) / block;
    private readonly double _pace = Math.Min(1, block / 128.0);

    /// <summary>
    /// The weights after some slides towards tap 0. The path is kept at twice the rate, and is zero beyond the filter's ends.
    /// </summary>
    public static double[] Slide(double[] weights, params double[] leads)
    {
        double[] fine =
            [.. Enumerable.Range(0, 2 * weights.Length).Select(i => i % 2 == 0 ? weights[i / 2] : Lagrange(weights, i / 2.0, 12))];
        foreach (double lead in leads)
        {
            fine = [.. fine.Select((_, i) => Lagrange(fine, i + (2 * lead), 8))];
        }

        return [.. fine.Where((_, i) => i % 2 == 0)];
    }

    /// <summary>The outputs, and the weights after the last whole block.</summary>
    public (double[] Errors, double[] Weights) Run(double[] input, double[] desired)
    {
        double[] errors = new double[input.Length], outputs = new double[input.Length], noise = new double[block + 1];
        double[][] weights = Plain.Build(_count, block, (_, _) => 0), variances = Plain.Build(_count, block + 1, (_, _) => 0);
        double heard = 0, cross = 0, square = 0, gain = 0, energy = 0;
        var offsets = new Offsets(_count, block, _pace);
        for (int now = 0; now < input.Length; now++)
        {
            double sum = weights.Sum(row => row.Sum());
            errors[now] =
                desired[now] - Enumerable.Range(0, Math.Min(taps, now + 1)).Sum(i => weights[i / block][i % block] * input[now - i]);
            outputs[now] = errors[now] + (sum * offsets.Mean) - offsets.Removed(sum);
            int start = now + 1 - block;
            if ((now + 1) % block != 0 || !offsets.Follow(input[start..(now + 1)], errors[start..(now + 1)], sum, gain))
            {
                continue;
            }

            Complex[][] x =
                [.. weights.Select((_, p) => Dft(i => input.ElementAtOrDefault(start - ((p + 1) * block) + i) - offsets.Input))];
            Complex[] error = Dft(i => i < block ? 0 : errors[start + i - block] + (sum * offsets.Mean) - offsets.Desired.Value);
            double[][] powers = Plain.Build(_count, block + 1, (p, k) => Math.Pow(x[p][k].Magnitude, 2));

            double PowerAbout(double level) => desired[start..(now + 1)].Average(d => (d - level) * (d - level));
            double power = powers.Average(row => row.Average()), before = gain;
            heard += (Math.Min(PowerAbout(offsets.Desired.Value), PowerAbout(0)) - heard) / _count;
            cross = (0.9995 * 0.9995 * cross) + (power * heard);
            square = (0.9995 * 0.9995 * square) + (power * power);
            gain = cross / square;

            double most = 2 * Math.Max(gain, energy), added = 4 * Math.Max(0, gain - before) / _count;
            double[][] envelopes = [.. weights.Select(Envelope)];
            double[] sizes = [.. envelopes.Select(row => row.Average(Math.Sqrt))];
            variances = Plain.Build(_count, block + 1, (p, k) => Math.Min(most, variances[p][k] + added));
            double[][] priors = Plain.Build(_count, block + 1, (p, k) => variances[p][k] * (0.4 + (0.6 * sizes[p] / sizes.Average())));
            double[] expected = [.. noise.Select((_, k) => Enumerable.Range(0, _count).Sum(p => priors[p][k] * powers[p][k]))];
            double[] leakage = Leakage([.. noise.Select((_, k) => powers.Sum(row => row[k]))]);
            noise = [.. noise.Select((old, k) => (0.7 * old) + (0.3 * Math.Pow(error[k].Magnitude, 2)))];
            double[] spreads = [.. expected.Select((echo, k) => (echo * leakage[k]) + (1.7 * noise[k]))];

            energy = weights.Sum(row => Plain.Dot(row, row));
            for (int p = 0; p < _count; p++)
            {
                double movement = 5e-8 * _pace * (Plain.Dot(weights[p], weights[p]) + (most / 2 / _count));
                variances[p] =
                    [.. variances[p].Select((old, k) => (old * (1 - (0.63 * priors[p][k] * powers[p][k] / spreads[k]))) + movement)];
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

        return (outputs, [.. weights.SelectMany(row => row).Take(taps)]);
    }

    /// <summary>The polynomial through so many values on either side of a place, at that place.</summary>
    private static double Lagrange(double[] values, double place, int reach)
    {
        int[] nodes = [.. Enumerable.Range((int)Math.Floor(place) - reach + 1, 2 * reach)];
        return nodes.Sum(j => nodes.Where(m => m != j).Aggregate(values.ElementAtOrDefault(j), (term, m) => term * (place - m) / (j - m)));
    }

    /// <summary>What leaks into each frequency through a window of one block, over its own power; or 1, if that is more.</summary>
    private double[] Leakage(double[] powers) =>
    [
        .. from k in Enumerable.Range(0, block + 1)
           let leaked = Enumerable.Range(-block, 2 * block).Where(j => j % 2 != 0)
               .Sum(j => 2 / Math.Pow(Math.PI * j, 2) * powers[block - Math.Abs(block - Math.Abs(k + j))])
           select Math.Max(1, leaked / powers[k]),
    ];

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

    private sealed class Level(double pace)
    {
        private double? _variance;
        private double _bias, _noise;

        public double Value { get; private set; }

        public void Follow(double[] samples, double shift)
        {
            _noise = Math.Max(0.9 * _noise, samples.Average(sample => Math.Pow(sample - Value, 2)));
            double miss = samples.Average() - Value, share = _variance / (_variance + _noise) ?? 1;
            _bias += pace / 64 * (((1 - share) * miss) - _bias);
            _variance = (share * _noise) + (pace / 64 * _bias * _bias);
            Value += (share * miss) + shift;
        }
    }

    private sealed class Offsets(int partitions, int block, double pace)
    {
        private double _blocks, _spread;
        private bool _isOwn;

        public double Mean { get; private set; }

        public Level Desired { get; } = new(pace);

        public double Input => 9 * Mean * Mean > _spread ? Mean : 0;

        public double Removed(double sum) =>
            _isOwn ? sum * Mean * Math.Min(1, 9 * _spread / block * Math.Max(1 / _blocks, pace / 256) / (Mean * Mean)) : Desired.Value;

        /// <summary>Returns whether the block is to be learned from.</summary>
        public bool Follow(double[] input, double[] errors, double sum, double gain)
        {
            double move = Math.Max(1 / ++_blocks, pace / 256) * (input.Average() - Mean);
            Desired.Follow([.. errors.Select(error => error + (sum * Mean))], sum * move);
            Mean += move;
            _spread += (input.Average(x => (x - Mean) * (x - Mean)) - _spread) / _blocks;

            double reach = (_isOwn ? 1.5 : 3) * Math.Abs(Mean);
            _isOwn = _blocks <= partitions + 4
                || (reach * reach < _spread && Math.Abs(Desired.Value) > reach * Math.Max(Math.Abs(sum), Math.Sqrt(gain)));
            return _blocks > partitions || Input == 0;
        }
    }
}
