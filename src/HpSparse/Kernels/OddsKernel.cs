namespace HpSparse.Kernels;

/// <summary>The sweeps with which the sampler weighs every column that could join a support.</summary>
internal static class OddsKernel
{
    /// <summary>
    /// Turns each squared correlation q² into the misfit that its column would explain, q²/(room + 1/slab), and writes the price of
    /// that freedom, ln(1 + slab·room).
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static void Weigh(ReadOnlySpan<double> room, double slab, Span<double> gains, Span<double> volumes)
    {
        if (Jit.IsWide)
        {
            Weigh<Wide<double>>(room, slab, gains, volumes);
        }
        else
        {
            Weigh<Native<double>>(room, slab, gains, volumes);
        }
    }

    /// <summary>logs = scale·ln(1 − gains/misfit), where at least the share <paramref name="floor"/> of the misfit is left.</summary>
    [MethodImpl(Jit.Inline)]
    public static void LogsOfRest(ReadOnlySpan<double> gains, double misfit, double floor, double scale, Span<double> logs)
    {
        if (Jit.IsWide)
        {
            LogsOfRest<Wide<double>>(gains, misfit, floor, scale, logs);
        }
        else
        {
            LogsOfRest<Native<double>>(gains, misfit, floor, scale, logs);
        }
    }

    /// <summary>logs += weight·volumes + one of two priors, the first where the pull is positive.</summary>
    [MethodImpl(Jit.Inline)]
    public static void AddPriors(
        ReadOnlySpan<double> volumes, double weight, ReadOnlySpan<double> pulls, double ifPositive, double otherwise, Span<double> logs)
    {
        if (Jit.IsWide)
        {
            AddPriors<Wide<double>>(volumes, weight, pulls, ifPositive, otherwise, logs);
        }
        else
        {
            AddPriors<Native<double>>(volumes, weight, pulls, ifPositive, otherwise, logs);
        }
    }

    /// <summary>Writes exp(logs − peak), where the peak is the largest of the logs.</summary>
    [MethodImpl(Jit.Inline)]
    public static (double Peak, double Sum) Exponentiate(ReadOnlySpan<double> logs, Span<double> odds)
    {
        double peak = Jit.IsWide ? Peak<Wide<double>>(logs) : Peak<Native<double>>(logs);
        return (peak, Jit.IsWide ? Exponentiate<Wide<double>>(logs, peak, odds) : Exponentiate<Native<double>>(logs, peak, odds));
    }

    /// <summary>The first place at which the running sum of the odds exceeds <paramref name="level"/>, or else the last.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Locate(ReadOnlySpan<double> odds, double level) =>
        Math.Min(odds.Length - 1, Jit.IsWide ? Locate<Wide<double>>(odds, level) : Locate<Native<double>>(odds, level));

    [MethodImpl(Jit.Hot)]
    private static void Weigh<V>(ReadOnlySpan<double> room, double slab, Span<double> gains, Span<double> volumes)
        where V : struct, ILanes<V, double>
    {
        gains = gains[..room.Length];
        volumes = volumes[..room.Length];
        int whole = V.Whole(room.Length);
        V variance = V.Broadcast(slab), one = V.Broadcast(1);
        for (nint i = 0; i < whole; i += V.Count)
        {
            V spread = V.MultiplyAdd(variance, V.Max(V.Load(room, i), V.Zero), one);
            V.Store(V.Load(gains, i) * variance / spread, gains, i);
            V.Store(Exponential<V, double>.Logarithm(spread), volumes, i);
        }

        if (whole < room.Length)
        {
            Weigh<Scalar<double>>(room[whole..], slab, gains[whole..], volumes[whole..]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void LogsOfRest<V>(ReadOnlySpan<double> gains, double misfit, double floor, double scale, Span<double> logs)
        where V : struct, ILanes<V, double>
    {
        logs = logs[..gains.Length];
        int whole = V.Whole(gains.Length);
        V share = V.Broadcast(-1 / misfit), one = V.Broadcast(1), least = V.Broadcast(floor), factor = V.Broadcast(scale);
        for (nint i = 0; i < whole; i += V.Count)
        {
            V.Store(factor * Exponential<V, double>.Logarithm(V.Max(V.MultiplyAdd(V.Load(gains, i), share, one), least)), logs, i);
        }

        if (whole < gains.Length)
        {
            LogsOfRest<Scalar<double>>(gains[whole..], misfit, floor, scale, logs[whole..]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void AddPriors<V>(
        ReadOnlySpan<double> volumes, double weight, ReadOnlySpan<double> pulls, double ifPositive, double otherwise, Span<double> logs)
        where V : struct, ILanes<V, double>
    {
        volumes = volumes[..logs.Length];
        pulls = pulls[..logs.Length];
        int whole = V.Whole(logs.Length);
        V scale = V.Broadcast(weight), first = V.Broadcast(ifPositive), second = V.Broadcast(otherwise);
        for (nint i = 0; i < whole; i += V.Count)
        {
            V prior = V.IfLess(V.Zero, V.Load(pulls, i), first, second);
            V.Store(V.MultiplyAdd(scale, V.Load(volumes, i), prior + V.Load(logs, i)), logs, i);
        }

        if (whole < logs.Length)
        {
            AddPriors<Scalar<double>>(volumes[whole..], weight, pulls[whole..], ifPositive, otherwise, logs[whole..]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static double Peak<V>(ReadOnlySpan<double> logs)
        where V : struct, ILanes<V, double>
    {
        int whole = V.Whole(logs.Length);
        V peaks = V.Broadcast(double.MinValue);
        for (nint i = 0; i < whole; i += V.Count)
        {
            peaks = V.Max(peaks, V.Load(logs, i));
        }

        double peak = V.Largest(peaks);
        return whole == logs.Length ? peak : double.MaxNative(peak, Peak<Scalar<double>>(logs[whole..]));
    }

    [MethodImpl(Jit.Hot)]
    private static double Exponentiate<V>(ReadOnlySpan<double> logs, double peak, Span<double> odds)
        where V : struct, ILanes<V, double>
    {
        odds = odds[..logs.Length];
        int whole = V.Whole(logs.Length);
        V most = V.Broadcast(peak), toBase2 = V.Broadcast(1 / Math.Log(2)), sums = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V value = Exponential<V, double>.RoughlyBase2((V.Load(logs, i) - most) * toBase2);
            V.Store(value, odds, i);
            sums += value;
        }

        double sum = V.Sum(sums);
        return whole == logs.Length ? sum : sum + Exponentiate<Scalar<double>>(logs[whole..], peak, odds[whole..]);
    }

    [MethodImpl(Jit.Hot)]
    private static int Locate<V>(ReadOnlySpan<double> odds, double level)
        where V : struct, ILanes<V, double>
    {
        int whole = V.Whole(odds.Length), place = 0;
        for (; place < whole; place += V.Count)
        {
            double rest = level - V.Sum(V.Load(odds, place));
            if (rest < 0)
            {
                break;
            }

            level = rest;
        }

        return typeof(V) == typeof(Scalar<double>) ? place : place + Locate<Scalar<double>>(odds[place..], level);
    }
}
