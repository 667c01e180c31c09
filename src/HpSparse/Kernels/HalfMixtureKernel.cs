namespace HpSparse.Kernels;

/// <summary>The posterior mean s of each noisy entry r, if s is zero or drawn from the positive half of one of three Gaussians.</summary>
/// <remarks>
/// Given a component, s is a Gaussian of mean gain·r and deviation w = √(gain·error), cut at zero. With z = gain·r/w and R = Φ(z)/φ(z),
/// its odds against zero are proportional to R, its mean is w·(z + 1/R), and its variance w²·(1 − (z + 1/R)/R). Where r is positive all
/// odds are scaled by exp(−z²/2) of the widest component, so that none overflows.
/// </remarks>
internal static class HalfMixtureKernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// Adds each component's Σ p to the mass and its Σ p·E(s²) to the power, and returns the sum of the posterior variances.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static double Sweep(
        ReadOnlySpan<T> r, double error, in Quartet weights, in Quartet variances, Span<T> s, ref Quartet mass, ref Quartet power) =>
        Jit.IsWide
            ? Sweep<Wide<T>>(r, error, weights, variances, s, ref mass, ref power)
            : Sweep<Native<T>>(r, error, weights, variances, s, ref mass, ref power);

    [SkipLocalsInit]
    [MethodImpl(Jit.Hot)]
    private static double Sweep<V>(
        ReadOnlySpan<T> r, double error, in Quartet weights, in Quartet variances, Span<T> s, ref Quartet mass, ref Quartet power)
        where V : struct, ILanes<V, T>
    {
        s = s[..r.Length];
        int whole = V.Whole(r.Length);
        double widest = Math.Max(variances[1], Math.Max(variances[2], variances[3])) + error;
        InlineArray3<Component<V>> components = default;
        for (int c = 0; c < 3; c++)
        {
            components[c] = new Component<V>(weights[c + 1] / weights[0], variances[c + 1], error, widest);
        }

        V zeroSlope = Of<V>(((0.5 / widest) - (0.5 / error)) / Math.Log(2)), zeroMass = V.Zero, uncertainty = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V value = V.Load(r, i), positive = V.Max(value, V.Zero);
            V scale = Exponential<V, T>.RoughlyBase2(positive * positive * zeroSlope), total = scale;
            foreach (ref Component<V> component in components)
            {
                total += component.Weigh(value, scale);
            }

            // The spread of the components' means is taken about the positive part of r, where it does not cancel.
            V norm = Of<V>(1) / total, zero = scale * norm;
            V mean = V.Zero, offset = zero * positive, spread = offset * positive;
            foreach (ref Component<V> component in components)
            {
                component.Add(norm, ref mean, ref offset, ref spread);
            }

            zeroMass += zero;
            uncertainty += spread - (offset * offset);
            V.Store(mean, s, i);
        }

        mass[0] += Real<T>.ToDouble(V.Sum(zeroMass));
        for (int c = 0; c < 3; c++)
        {
            mass[c + 1] += Real<T>.ToDouble(V.Sum(components[c].Mass));
            power[c + 1] += Real<T>.ToDouble(V.Sum(components[c].Power));
        }

        double sum = Real<T>.ToDouble(V.Sum(uncertainty));
        return whole == r.Length ? sum : sum + Sweep<Scalar<T>>(r[whole..], error, weights, variances, s[whole..], ref mass, ref power);
    }

    [MethodImpl(Jit.Inline)]
    private static V Of<V>(double value)
        where V : struct, ILanes<V, T> => V.Broadcast(Real<T>.From(value));

    private struct Component<V>(double odds, double variance, double error, double widest)
        where V : struct, ILanes<V, T>
    {
        public V Mass = V.Zero;
        public V Power = V.Zero;

        private readonly V _prior = Of<V>(odds * Math.Sqrt(2 / Math.PI * error / (variance + error)));
        private readonly V _shrink = Of<V>(error / (variance + error));
        private readonly V _width = Of<V>(Math.Sqrt(variance * error / (variance + error)));
        private readonly V _toScore = Of<V>(Math.Sqrt(variance / (variance + error) / error));
        private readonly V _slope = Of<V>(((0.5 / widest) - (0.5 / (variance + error))) / Math.Log(2));
        private V _odds, _mean, _offset, _variance;

        /// <summary>Works out this component's posterior, and returns its scaled odds.</summary>
        [MethodImpl(Jit.Hot)]
        public V Weigh(V r, V scale)
        {
            // The excess is 1/R(−x) − x. Far out it no longer matters, and its powers would overflow.
            V one = Of<V>(1), z = r * _toScore, x = V.Saturate(V.Abs(z) * Of<V>(1e-6)) * Of<V>(1e6);
            V excess = Exponential<V, T>.MillsExcess(x);
            V tail = scale / (x + excess);
            V bulk = Exponential<V, T>.RoughlyBase2(r * r * _slope) * Of<V>(Math.Sqrt(2 * Math.PI));
            V ratio = V.IfLess(r, V.Zero, tail, V.Max(bulk - tail, tail)), hazard = scale / ratio;
            V lift = V.IfLess(r, V.Zero, excess, z + hazard);
            _mean = _width * lift;
            _offset = V.IfLess(r, V.Zero, V.Zero - _mean, (_shrink * r) - (_width * hazard));
            _variance = _width * _width * V.Max(one - (hazard * lift), V.Zero);
            return _odds = _prior * ratio;
        }

        [MethodImpl(Jit.Inline)]
        public void Add(V norm, ref V mean, ref V offset, ref V spread)
        {
            V p = _odds * norm;
            mean += p * _mean;
            offset += p * _offset;
            spread += p * V.MultiplyAdd(_offset, _offset, _variance);
            Mass += p;
            Power += p * V.MultiplyAdd(_mean, _mean, _variance);
        }
    }
}
