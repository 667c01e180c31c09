using System.Diagnostics.CodeAnalysis;

namespace HpSparse;

/// <summary>
/// What <see cref="AutoFilter{T}"/>, <see cref="AdaptiveFilter{T}"/> and <see cref="ComplexFilter{T}"/> have in common: each learns a
/// linear system from a stream. For the last, every span holds real and imaginary parts in turn.
/// </summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public interface IAdaptiveFilter<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The number of taps.</summary>
    int Length { get; }

    /// <summary>
    /// The weights after every sample so far; tap i multiplies the input from i samples ago. The span is the filter's
    /// own memory: read the property again after further samples, and copy what you want to keep.
    /// </summary>
    ReadOnlySpan<T> Weights { get; }

    /// <summary>While true, samples are filtered but the weights stay as they are.</summary>
    bool IsFrozen { get; set; }

    /// <summary>
    /// How many samples were skipped because the input or the desired value was NaN, infinite or too large to square (above 1e18 in
    /// <see cref="float"/>, 1e150 in <see cref="double"/>). Nothing is learned for as long as such a value would take part in a step.
    /// </summary>
    long SkippedSamples { get; }

    /// <summary>Feeds samples into the delay line, predicts each desired value and learns from the miss.</summary>
    /// <param name="input">The system's input, the oldest first.</param>
    /// <param name="desired">The system's output, one value for each input.</param>
    /// <param name="error">
    /// Receives the errors, 0 for a skipped value. It may be the very same span as either of the others, or empty to discard them.
    /// </param>
    /// <exception cref="ArgumentException">The lengths differ, or <paramref name="error"/> partly overlaps another span.</exception>
    [SuppressMessage("Naming", "CA1716", Justification = "The filters have always called it error, and callers name it.")]
    void Process(ReadOnlySpan<T> input, ReadOnlySpan<T> desired, Span<T> error = default);

    /// <summary>Continues from the given weights, such as those saved from an earlier run. The delay line keeps its samples.</summary>
    /// <param name="weights">As many as <see cref="Weights"/> holds.</param>
    /// <exception cref="ArgumentException">
    /// <paramref name="weights"/> has the wrong length or an invalid entry. The filter is unchanged.
    /// </exception>
    void Load(ReadOnlySpan<T> weights);

    /// <summary>Forgets all samples and weights, and unfreezes.</summary>
    void Reset();
}
