using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Survey;

/// <summary>For each prior, the number of entries at which half of the signals come back exact, found by bisection.</summary>
internal static class ReachTable
{
    private const int Rows = 200, Columns = 1000, Signals = 100, Joint = 8;

    public static IEnumerable<string> Lines()
    {
        DenseMatrix<double> real = SensingOperator.Gaussian<double>(Rows, Columns, seed: 1);
        double[] pairs = Call.Noise(new(1), 2 * Rows * Columns, level: 1);
        return
        [
            "| The signal is | Library | Command | Entries recovered |",
            "|---|---|---|--:|",
            $"| Real | | | {Reach(real, new())} |",
            $"| Never negative | `Prior = new() {{ NonNegative = true }}` | `--nonnegative` | "
            + $"{Reach(real, new() { NonNegative = true })} |",
            "| Complex | A complex operator | Complex files | "
            + $"{Reach(ComplexOperator.Dense<double>(new(pairs, Rows, 2 * Columns)), new())} |",
            "| One of eight with the same support | `Prior = new() { JointSignals = 8 }` | `--joint` | "
                + $"{Reach(real, new() { JointSignals = Joint })} |",
            "| Zero or not in whole groups | `Prior = new() { Groups = labels }` | | |",
        ];
    }

    private static int Reach(SensingOperator<double> a, SignalPrior prior)
    {
        var solver = new AutoSolver<double>(a, new() { Prior = prior });
        (int low, int high) = (Rows / 4, Rows);
        while (high - low > 1)
        {
            int middle = (low + high) / 2, exact = Enumerable.Range(0, Signals).AsParallel().Count(seed => IsExact(middle, new(seed)));
            (low, high) = 2 * exact >= Signals ? (middle, high) : (low, middle);
        }

        return low;

        bool IsExact(int entries, Random random)
        {
            int[] places = [.. Enumerable.Range(0, Columns).OrderBy(_ => random.Next()).Take(entries)];
            double[] y = new double[solver.Rows], s = new double[a.Columns];
            for (int signal = 0, parts = a.Columns / Columns; signal < prior.JointSignals; signal++)
            {
                foreach ((int index, double value) in Call.Noise(random, entries * parts, level: 1).Index())
                {
                    s[(places[index / parts] * parts) + (index % parts)] = prior.NonNegative ? Math.Abs(value) : value;
                }

                a.Apply(s, y.AsSpan(signal * a.Rows, a.Rows));
            }

            return solver.Solve(y, new double[solver.Columns]).Status == SolveStatus.Exact;
        }
    }
}
