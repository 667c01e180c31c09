namespace HpSparse.Reference;

/// <summary>The annealed loop on some pixels of a picture that have no noise: hold-out, refit and blend, frame after frame.</summary>
public static class ReferenceAnnealing
{
    /// <param name="y">The picture, with NaN where it was not measured.</param>
    /// <param name="width">The length of a row.</param>
    /// <param name="held">The pixels that are held out.</param>
    /// <returns>The estimate, and how many steps it took.</returns>
    public static (double[] Estimate, int Steps) Solve(double[] y, int width, int[] held)
    {
        double[] rest = [.. y.Select((value, i) => held.Contains(i) ? double.NaN : value)];
        double[] start = Fit([.. y.Select(_ => y.Where(double.IsFinite).Average())], rest);
        double startLevel = Misses(start).Average(miss => miss * miss), lowest = double.PositiveInfinity;
        List<(double[] Estimate, double Weight)> refits = [];
        int steps = 0;
        foreach (Func<double[][], double, double[][]> frame in new[] { ReferenceFrames.Cosines, ReferenceFrames.Variation })
        {
            (double[] best, double bestLevel) = HoldOut(frame);
            if (MeanMiss(best) <= 0.99 * lowest)
            {
                (double[] x, double[] previous) = (best, best);
                for (int step = 0; step < 3; step++)
                {
                    (x, previous) = (Step(frame, x, previous, 2 * bestLevel, y), x);
                }

                refits.Add((x, Math.Pow(MeanMiss(best), -4)));
                (start, startLevel, lowest) = (best, 0.5 * Misses(best).Average(miss => miss * miss), MeanMiss(best));
            }
        }

        return ([.. y.Select((_, i) => refits.Sum(refit => refit.Weight * refit.Estimate[i]) / refits.Sum(refit => refit.Weight))], steps);

        (double[] Best, double Level) HoldOut(Func<double[][], double, double[][]> frame)
        {
            (double[] x, double[] previous) = (start, start);
            (double[] Estimate, double Level, double Miss) best = (start, startLevel, double.PositiveInfinity);
            double level = startLevel, latest = MeanMiss(start), milestone = double.PositiveInfinity;
            for (int step = 1, stalls = 0; stalls < 3 || level > 0.3 * best.Miss * best.Miss; step++)
            {
                (x, previous) = (Step(frame, x, previous, level, rest), x);
                double miss = MeanMiss(x);
                best = miss <= best.Miss ? (x, level, miss) : best;
                level *= miss < 0.97 * latest ? Math.Max(0.8, Math.Pow(miss / latest, 2)) : 0.8;
                latest = Math.Min(latest, miss);
                (stalls, milestone) = miss < 0.997 * milestone ? (0, miss) : (stalls + 1, milestone);
                if (step == 4 && best.Miss > 0.99 * lowest)
                {
                    break;
                }
            }

            return (best.Estimate, best.Level);
        }

        double[] Step(Func<double[][], double, double[][]> frame, double[] x, double[] previous, double level, double[] measured)
        {
            steps++;
            double[] ahead = [.. x.Zip(previous, (now, before) => now + (0.8 * (now - before)))];
            return Fit([.. frame([.. ahead.Chunk(width)], level).SelectMany(row => row)], measured);
        }

        IEnumerable<double> Misses(double[] x) => held.Select(i => y[i] - x[i]);

        double MeanMiss(double[] x) => Misses(x).Average(Math.Abs);
    }

    private static double[] Fit(double[] s, double[] measured) =>
        [.. s.Zip(measured, (guess, value) => double.IsNaN(value) ? guess : value)];
}
