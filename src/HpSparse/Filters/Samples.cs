using HpSparse.Kernels;

namespace HpSparse.Filters;

/// <summary>The range of numbers that a filter works with: those whose squares are normal.</summary>
internal static class Samples<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public const int MostEntries = 1 << 28;

    public static double Smallest
    {
        [MethodImpl(Jit.Inline)]
        get => Real<T>.Negligible;
    }

    public static double SmallestPower
    {
        [MethodImpl(Jit.Inline)]
        get => Smallest * Smallest;
    }

    public static double Largest
    {
        [MethodImpl(Jit.Inline)]
        get => typeof(T) == typeof(float) ? 1e18 : 1e150;
    }

    /// <summary>Below this xᵀx, the samples that <see cref="Clean"/> drops are no longer negligible beside the rest.</summary>
    public static double SilentEnergy
    {
        [MethodImpl(Jit.Inline)]
        get => 1e10 * SmallestPower;
    }

    /// <summary>False for NaN, the infinities and anything above <see cref="Largest"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static bool IsValid(T value) => Math.Abs(Real<T>.ToDouble(value)) <= Largest;

    /// <summary>The value itself, or zero if it is invalid or below <see cref="Smallest"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Clean(T value) => IsValid(value) && Math.Abs(Real<T>.ToDouble(value)) >= Smallest ? value : T.Zero;

    /// <summary>The same for a statistic that is kept in double precision.</summary>
    [MethodImpl(Jit.Inline)]
    public static double CleanWide(double value) => Math.Abs(value) <= Largest && Math.Abs(value) >= Smallest ? value : 0;

    /// <summary>Requires spans of one length, of which the errors' may be empty or the very same as another.</summary>
    public static void CheckBlock(ReadOnlySpan<T> input, ReadOnlySpan<T> desired, Span<T> error)
    {
        Guard.Length(desired.Length, input.Length, nameof(desired), "one for each input sample");
        if (!error.IsEmpty)
        {
            Guard.Length(error.Length, input.Length, nameof(error), "one for each input sample");
            Guard.Apart(input == error ? default : input, error, nameof(input), nameof(error));
            Guard.Apart(desired == error ? default : desired, error, nameof(desired), nameof(error));
        }
    }

    public static void CheckLength(int length)
    {
        Guard.Precision<T>();
        Guard.Range(length is >= 1 and <= MostEntries, length, $"from 1 to {MostEntries}");
    }

    public static void CheckWeights(ReadOnlySpan<T> weights, int length)
    {
        Guard.Length(weights.Length, length, nameof(weights), "one for each tap");
        for (int i = 0; i < weights.Length; i++)
        {
            if (!IsValid(weights[i]))
            {
                throw new ArgumentException(
                    FormattableString.Invariant($"weights[{i}] is {weights[i]}; it must be finite and at most {Largest:0e0} in size."),
                    nameof(weights));
            }
        }
    }
}
