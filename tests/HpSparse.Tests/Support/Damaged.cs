using HpSparse.Reference;

namespace HpSparse.Tests.Support;

[Flags]
public enum Harm
{
    None = 0,
    Lost = 1,
    Uneven = 2,
    Wild = 4,
    Clipped = 8,
    All = Lost | Uneven | Wild | Clipped,
}

/// <summary>Measurements that have come to some harm, and the control that declares it.</summary>
internal sealed class Damaged<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <param name="clean">As.</param>
    /// <param name="noise">σ of one entry, over the entries' root mean square.</param>
    /// <param name="harm">An eighth is lost, weights spread over two decades, one in 25 is wild, and a tenth is clipped.</param>
    /// <param name="seed">For the draws. The noise is the same whatever the harm.</param>
    /// <param name="parts">2 if the measurements are complex.</param>
    /// <param name="wildness">The size of an outlier, over the root mean square.</param>
    public Damaged(double[] clean, double noise, Harm harm, int seed = 1, int parts = 1, double wildness = 10)
    {
        var random = new Random(3000 + seed);
        double size = Plain.Norm(clean) / Math.Sqrt(clean.Length);
        double[] draws = random.Gaussians(clean.Length);
        Noise = noise * size * Math.Sqrt(parts);
        Weights = [.. Draw(0.125).Select(isLost => isLost && harm.HasFlag(Harm.Lost) ? 0
            : harm.HasFlag(Harm.Uneven) ? Math.Pow(10, (2 * random.NextDouble()) - 1)
            : 1)];
        IsWild = [.. Draw(0.04).Select((isWild, row) => isWild && harm.HasFlag(Harm.Wild) && Weights[row] > 0)];
        Level = harm.HasFlag(Harm.Clipped) ? clean.Select(Math.Abs).Order().ElementAt(clean.Length * 9 / 10) : double.PositiveInfinity;
        Y = [.. clean.Select((value, i) => Weights[i / parts] == 0 ? double.NaN : Math.Clamp(
            value + (noise * size * draws[i] / Math.Sqrt(Weights[i / parts])) + (IsWild[i / parts] ? Gross() : 0), -Level, Level))];
        Outliers = new bool[IsWild.Length];
        Control = new SolveControl<T>
        {
            Weights = (harm & (Harm.Lost | Harm.Uneven)) == 0 ? default : Weights.To<T>(),
            AllowOutliers = harm.HasFlag(Harm.Wild),
            Outliers = harm.HasFlag(Harm.Wild) ? Outliers : default,
            ClipLevel = harm.HasFlag(Harm.Clipped) ? Level : null,
        };

        bool[] Draw(double share) => [.. Enumerable.Range(0, clean.Length / parts).Select(_ => random.NextDouble() < share)];

        double Gross() => wildness * size * (0.5 + random.NextDouble()) * ((2 * random.Next(2)) - 1);
    }

    public double[] Y { get; }

    public double[] Weights { get; }

    public bool[] IsWild { get; }

    /// <summary>Where the control has the solver write its outliers.</summary>
    public bool[] Outliers { get; }

    /// <summary>σ of a measurement of weight 1.</summary>
    public double Noise { get; }

    public double Level { get; }

    public SolveControl<T> Control { get; }

    public Answer Solve(SparseSolver<T> solver) => solver.Run(Y, Control);

    /// <summary>The rows that are neither lost nor wild, each times the root of its weight.</summary>
    public (double[][] A, double[] Y) GoodRows(double[][] a)
    {
        int[] rows = [.. Enumerable.Range(0, a.Length).Where(row => Weights[row] > 0 && !IsWild[row])];
        return ([.. rows.Select(row => a[row].Times(Math.Sqrt(Weights[row])))], [.. rows.Select(row => Y[row] * Math.Sqrt(Weights[row]))]);
    }
}
