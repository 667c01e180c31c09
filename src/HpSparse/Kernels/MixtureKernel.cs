namespace HpSparse.Kernels;

/// <summary>Four numbers, one for each component of a mixture, from the narrowest to the widest.</summary>
[InlineArray(4)]
internal struct Quartet
{
    private double _first;
}

/// <summary>What one sweep of <see cref="MixtureKernel{T}"/> adds up, where p is a component's posterior probability.</summary>
internal struct MixtureSums
{
    /// <summary>Σ p.</summary>
    public Quartet Mass;

    /// <summary>Σ p·r².</summary>
    public Quartet Energy;

    /// <summary>Σ (r − s)².</summary>
    public double Shrinkage;

    public void Add(in MixtureSums other)
    {
        Vectors<double>.Axpy(1, other.Mass, Mass);
        Vectors<double>.Axpy(1, other.Energy, Energy);
        Shrinkage += other.Shrinkage;
    }
}

/// <summary>
/// The default solver's denoiser: the posterior mean s of each noisy entry r under a mixture of four zero-mean Gaussians.
/// </summary>
internal static class MixtureKernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Up to these log₂ odds, every probability and product stays normal in float. Larger ones take a slower way.</summary>
    public const double MostOdds = 43;

    /// <param name="r">The noisy entries.</param>
    /// <param name="offsets">With <paramref name="slopes"/>: a component's log₂ odds against the widest are offset + slope·r².</param>
    /// <param name="slopes">At most 0.</param>
    /// <param name="shrinks">The share of r that each component takes away.</param>
    /// <param name="s">Receives the posterior means.</param>
    /// <param name="sums">Is added to.</param>
    [MethodImpl(Jit.Inline)]
    public static void Sweep(ReadOnlySpan<T> r, in Quartet offsets, in Quartet slopes, in Quartet shrinks, Span<T> s, ref MixtureSums sums)
    {
        if (Jit.IsWide)
        {
            Sweep<Wide<T>>(r, offsets, slopes, shrinks, s, ref sums);
        }
        else
        {
            Sweep<Native<T>>(r, offsets, slopes, shrinks, s, ref sums);
        }
    }

    /// <summary>As <see cref="Sweep"/>, in single precision whatever <typeparamref name="T"/> is.</summary>
    [SkipLocalsInit]
    [MethodImpl(Jit.Hot)]
    public static void SweepInSingle(
        ReadOnlySpan<T> r, in Quartet offsets, in Quartet slopes, in Quartet shrinks, Span<T> s, ref MixtureSums sums)
    {
        Span<float> buffer = stackalloc float[1024];
        for (int start = 0; start < r.Length; start += buffer.Length)
        {
            Span<float> part = buffer[..Math.Min(buffer.Length, r.Length - start)];
            SinglePrecision<T>.Narrow(r.Slice(start, part.Length), T.Zero, T.One, part);
            MixtureKernel<float>.Sweep(part, offsets, slopes, shrinks, part, ref sums);
            SinglePrecision<T>.Widen(part, s[start..]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Sweep<V>(
        ReadOnlySpan<T> r, in Quartet offsets, in Quartet slopes, in Quartet shrinks, Span<T> s, ref MixtureSums sums)
        where V : struct, ILanes<V, T>
    {
        s = s[..r.Length];
        int whole = V.Whole(r.Length);
        V offset0 = Spread<V>(offsets[0]), offset1 = Spread<V>(offsets[1]), offset2 = Spread<V>(offsets[2]);
        V slope0 = Spread<V>(slopes[0]), slope1 = Spread<V>(slopes[1]), slope2 = Spread<V>(slopes[2]);
        V shrink1 = Spread<V>(shrinks[1]), shrink2 = Spread<V>(shrinks[2]), shrink3 = Spread<V>(shrinks[3]);
        bool isSteep = Math.Max(offsets[0], Math.Max(offsets[1], offsets[2])) > MostOdds;
        V mass1 = V.Zero, mass2 = V.Zero, mass3 = V.Zero, shrinkage = V.Zero;
        V energy0 = V.Zero, energy1 = V.Zero, energy2 = V.Zero, energy3 = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V value = V.Load(r, i);
            V square = value * value;
            V odds0 = V.MultiplyAdd(square, slope0, offset0), odds1 = V.MultiplyAdd(square, slope1, offset1);
            V odds2 = V.MultiplyAdd(square, slope2, offset2), p3 = Spread<V>(1);
            if (isSteep)
            {
                V most = V.Max(V.Max(odds0, odds1), V.Max(odds2, V.Zero));
                odds0 -= most;
                odds1 -= most;
                odds2 -= most;
                p3 = Exponential<V, T>.RoughlyBase2(V.Zero - most);
            }

            V p0 = Exponential<V, T>.RoughlyBase2(odds0), p1 = Exponential<V, T>.RoughlyBase2(odds1);
            V p2 = Exponential<V, T>.RoughlyBase2(odds2);
            V norm = Spread<V>(1) / (p0 + p1 + (p2 + p3));
            p0 *= norm;
            p1 *= norm;
            p2 *= norm;
            p3 *= norm;
            mass1 += p1;
            mass2 += p2;
            mass3 += p3;
            energy0 = V.MultiplyAdd(p0, square, energy0);
            energy1 = V.MultiplyAdd(p1, square, energy1);
            energy2 = V.MultiplyAdd(p2, square, energy2);
            energy3 = V.MultiplyAdd(p3, square, energy3);

            // The narrowest component is exactly zero, and takes all of r away.
            V taken = value * V.MultiplyAdd(p1, shrink1, V.MultiplyAdd(p2, shrink2, V.MultiplyAdd(p3, shrink3, p0)));
            shrinkage = V.MultiplyAdd(taken, taken, shrinkage);
            V.Store(value - taken, s, i);
        }

        sums.Mass[0] += whole - Total(mass1 + mass2 + mass3);
        sums.Mass[1] += Total(mass1);
        sums.Mass[2] += Total(mass2);
        sums.Mass[3] += Total(mass3);
        sums.Energy[0] += Total(energy0);
        sums.Energy[1] += Total(energy1);
        sums.Energy[2] += Total(energy2);
        sums.Energy[3] += Total(energy3);
        sums.Shrinkage += Total(shrinkage);
        if (whole < r.Length && typeof(V) == typeof(Wide<T>))
        {
            // Each entry of a tail costs as much as a register of them.
            Sweep<Native<T>>(r[whole..], offsets, slopes, shrinks, s[whole..], ref sums);
        }
        else if (whole < r.Length)
        {
            Sweep<Scalar<T>>(r[whole..], offsets, slopes, shrinks, s[whole..], ref sums);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static V Spread<V>(double value)
        where V : struct, ILanes<V, T> => V.Broadcast(Real<T>.From(value));

    [MethodImpl(Jit.Inline)]
    private static double Total<V>(V lanes)
        where V : struct, ILanes<V, T> => Real<T>.ToDouble(V.Sum(lanes));
}
