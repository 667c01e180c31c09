using HpSparse.Memory;

namespace HpSparse.Kernels;

/// <summary>For each measurement, the log likelihood ℓ of its prediction z, ∂ℓ/∂z, and −∂²ℓ/∂z².</summary>
internal readonly struct Scores(int length)
{
    private readonly Matrix<double> _rows = new(3, length, zeroed: false);

    public Span<double> Logs => _rows[0];

    public Span<double> Slopes => _rows[1];

    public Span<double> Curvatures => _rows[2];
}

/// <summary>The sweeps of the likelihoods. A miss is a measurement less its prediction.</summary>
internal static class LikelihoodKernel
{
    /// <summary>For misses of variance error + noise/weight.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Gaussian(ReadOnlySpan<double> misses, ReadOnlySpan<double> weights, double error, double noise, in Scores scores)
    {
        int done = Jit.IsWide
            ? Gaussian<Wide<double>>(0, misses, weights, error, noise, scores)
            : Gaussian<Native<double>>(0, misses, weights, error, noise, scores);
        Gaussian<Scalar<double>>(done, misses, weights, error, noise, scores);
    }

    /// <summary>Turns Gaussian scores into those of any value beyond, where the side is ±1.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Censor(ReadOnlySpan<double> sides, in Scores scores)
    {
        int done = Jit.IsWide ? Censor<Wide<double>>(0, sides, scores) : Censor<Native<double>>(0, sides, scores);
        Censor<Scalar<double>>(done, sides, scores);
    }

    /// <summary>
    /// Mixes a second component into the scores. A curvature that would be negative, between the two, is taken for none.
    /// </summary>
    /// <param name="odds">The posterior log odds of the second going in, and its probability coming out.</param>
    /// <param name="second">Its scores. Its slopes become p·slope², and its curvatures p·curvature.</param>
    /// <param name="scores">Those of the first, whose logs are left as they are.</param>
    [MethodImpl(Jit.Inline)]
    public static void Mix(Span<double> odds, in Scores second, in Scores scores)
    {
        int done = Jit.IsWide ? Mix<Wide<double>>(0, odds, second, scores) : Mix<Native<double>>(0, odds, second, scores);
        Mix<Scalar<double>>(done, odds, second, scores);
    }

    [MethodImpl(Jit.Hot)]
    private static int Gaussian<V>(
        int first, ReadOnlySpan<double> misses, ReadOnlySpan<double> weights, double error, double noise, in Scores scores)
        where V : struct, ILanes<V, double>
    {
        Span<double> logs = scores.Logs[..misses.Length], slopes = scores.Slopes, curvatures = scores.Curvatures;
        weights = weights[..misses.Length];
        int whole = V.Whole(misses.Length);
        V errors = V.Broadcast(error), noises = V.Broadcast(noise), half = V.Broadcast(0.5), least = V.Broadcast(1e-300);
        for (nint i = first; i < whole; i += V.Count)
        {
            V weight = V.Load(weights, i), miss = V.Load(misses, i);
            V precision = weight / V.MultiplyAdd(weight, errors, noises), slope = precision * miss;
            V.Store(half * (Exponential<V, double>.Logarithm(V.Max(precision, least)) - (slope * miss)), logs, i);
            V.Store(slope, slopes, i);
            V.Store(precision, curvatures, i);
        }

        return whole;
    }

    /// <summary>The likelihood is Φ(x), where the prediction lies x deviations beyond the level. Its hazard is φ(x)/Φ(x).</summary>
    [MethodImpl(Jit.Hot)]
    private static int Censor<V>(int first, ReadOnlySpan<double> sides, in Scores scores)
        where V : struct, ILanes<V, double>
    {
        Span<double> logs = scores.Logs[..sides.Length], slopes = scores.Slopes, curvatures = scores.Curvatures;
        int whole = V.Whole(sides.Length);
        V one = V.Broadcast(1), peak = V.Broadcast(1 / Math.Sqrt(2 * Math.PI)), least = V.Broadcast(1e-300);
        for (nint i = first; i < whole; i += V.Count)
        {
            V side = V.Load(sides, i), slope = V.Load(slopes, i), precision = V.Load(curvatures, i);
            V root = V.Sqrt(V.Max(precision, least)), x = V.Zero - (side * slope / root), exponent = V.Broadcast(-0.5) * x * x;
            V excess = Exponential<V, double>.MillsExcess(V.Abs(x)), density = peak * Exponential<V, double>.Of(exponent);
            V mass = one - (density / (V.Abs(x) + excess));
            V hazard = V.IfLess(x, V.Zero, excess - x, density / mass), lift = V.IfLess(x, V.Zero, excess, x + hazard);
            V log = Exponential<V, double>.Logarithm(V.IfLess(x, V.Zero, peak / hazard, mass)) + V.IfLess(x, V.Zero, exponent, V.Zero);
            V.Store(V.IfLess(V.Zero, V.Abs(side), log, V.Load(logs, i)), logs, i);
            V.Store(V.IfLess(V.Zero, V.Abs(side), side * root * hazard, slope), slopes, i);
            V.Store(V.IfLess(V.Zero, V.Abs(side), precision * hazard * lift, precision), curvatures, i);
        }

        return whole;
    }

    [MethodImpl(Jit.Hot)]
    private static int Mix<V>(int first, Span<double> odds, in Scores second, in Scores scores)
        where V : struct, ILanes<V, double>
    {
        Span<double> slopes = scores.Slopes[..odds.Length], curvatures = scores.Curvatures;
        Span<double> otherSlopes = second.Slopes[..odds.Length], otherCurvatures = second.Curvatures;
        int whole = V.Whole(odds.Length);
        V one = V.Broadcast(1);
        for (nint i = first; i < whole; i += V.Count)
        {
            V log = V.Load(odds, i), lesser = Exponential<V, double>.Of(V.Zero - V.Abs(log)), greater = one / (one + lesser);
            V p = V.IfLess(log, V.Zero, lesser * greater, greater), rest = V.IfLess(log, V.Zero, greater, lesser * greater);
            V slope = V.Load(slopes, i), other = V.Load(otherSlopes, i), curvature = p * V.Load(otherCurvatures, i);
            V mixed = V.MultiplyAdd(rest, V.Load(curvatures, i), curvature) - (p * rest * (slope - other) * (slope - other));
            V.Store(p, odds, i);
            V.Store(V.MultiplyAdd(rest, slope, p * other), slopes, i);
            V.Store(V.Max(mixed, V.Zero), curvatures, i);
            V.Store(p * other * other, otherSlopes, i);
            V.Store(curvature, otherCurvatures, i);
        }

        return whole;
    }
}
