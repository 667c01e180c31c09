using HpSparse.Attraction;
using HpSparse.Filters;
using HpSparse.Filters.Tuning;
using HpSparse.Kernels;

namespace HpSparse;

/// <summary>
/// Learns a sparse linear system, such as an echo path or a channel, from its input x and its output d, one sample at a time.
/// </summary>
/// <remarks>
/// Processing allocates nothing, and gives the same bits however the stream is cut into calls. A filter holds the
/// state of one stream: use it from one thread at a time.
/// </remarks>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public abstract partial class AdaptiveFilter<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private protected AdaptiveFilter(
        int length, AdaptiveFilterOptions options, int window = 1, double forgetting = 1, bool tunesStep = false)
    {
        Samples<T>.CheckLength(length);
        int widest = Samples<T>.MostEntries / Math.Max(length, 16);
        Guard.Range(window >= 1 && window <= widest, window, $"from 1 to {widest}", "options.Window");
        Guard.Range(forgetting is > 0 and <= 1, forgetting, "above 0 and at most 1", "options.Forgetting");
        Guard.Positive(options.Mu);

        Recursions<T> recursions = Recursions<T>.For(options.Attractor, options.IsComplex);
        Length = length;
        _window = window;
        _attraction = new AttractionControl<T>(length, options, recursions);
        _regressors = new Regressors<T>(length, window);
        _weights = new DeferredWeights<T>(length, window, forgetting, attracts: options.Kappa > 0, recursions, _regressors);
        _control = new StepControl<T>(length, window);
        _isMuLiteral = options.Mu is not null;
        _isTuned = tunesStep || !_isMuLiteral || !_attraction.IsLiteral;
    }

    /// <summary>The number of taps.</summary>
    public int Length { get; }

    /// <summary>
    /// The weights after every sample so far; entry i multiplies the input from i samples ago. The span is the filter's
    /// own memory: read the property again after further samples, and copy what you want to keep.
    /// </summary>
    public ReadOnlySpan<T> Weights => _weights.Current;

    /// <summary>While true, samples are filtered but the weights stay as they are.</summary>
    public bool IsFrozen { get; set; }

    /// <summary>
    /// How many samples were skipped because the input or the desired value was NaN, infinite or too large to square (above 1e18 in
    /// <see cref="float"/>, 1e150 in <see cref="double"/>). The weights rest for as long as such a value would take part in a step.
    /// </summary>
    public long SkippedSamples { get; private set; }

    /// <summary>
    /// Whether the <see cref="AdaptiveFilterOptions.Mu"/> that was set proved too large for the input. The weights are then
    /// zero and stay so, with each error equal to its desired value, until <see cref="Reset"/> or <see cref="Load"/>.
    /// </summary>
    public bool HasDiverged { get; private set; }

    /// <summary>Feeds one sample into the delay line, predicts the desired value and learns from the miss.</summary>
    /// <param name="input">The system's newest input x(n).</param>
    /// <param name="desired">The system's output d(n).</param>
    /// <returns>The error d − xᵀw before learning, which is always finite: 0 if <paramref name="desired"/> is skipped.</returns>
    [MethodImpl(Jit.Hot)]
    public T Process(T input, T desired) => Step(_regressors.Push(input), desired);

    /// <summary>Does <see cref="Process(T, T)"/> for each sample of a block.</summary>
    /// <param name="input">The system's input, the oldest first.</param>
    /// <param name="desired">The system's output, one value for each input.</param>
    /// <param name="error">Receives the errors. It may be the very same span as either of the others, or empty to discard them.</param>
    /// <exception cref="ArgumentException">The lengths differ, or <paramref name="error"/> partly overlaps another span.</exception>
    [MethodImpl(Jit.Hot)]
    public void Process(ReadOnlySpan<T> input, ReadOnlySpan<T> desired, Span<T> error = default)
    {
        Samples<T>.CheckBlock(input, desired, error);
        for (int n = 0; n < input.Length; n++)
        {
            T miss = Process(input[n], desired[n]);
            if (!error.IsEmpty)
            {
                error[n] = miss;
            }
        }
    }

    /// <summary>Learns from one measurement d = rowᵀw, given its whole row. The delay line is neither used nor changed.</summary>
    /// <param name="row">One entry for each weight.</param>
    /// <param name="desired">The measured value.</param>
    /// <returns>The error d − rowᵀw before learning, which is always finite: 0 if <paramref name="desired"/> is skipped.</returns>
    /// <exception cref="ArgumentException"><paramref name="row"/> has the wrong length.</exception>
    [MethodImpl(Jit.Hot)]
    public T ProcessRow(ReadOnlySpan<T> row, T desired)
    {
        Guard.Length(row.Length, Length, nameof(row), "one for each weight");
        return Step(_regressors.Push(row), desired);
    }

    /// <summary>Continues from the given weights, such as those saved from an earlier run. The delay line keeps its samples.</summary>
    /// <param name="weights">One entry for each tap.</param>
    /// <exception cref="ArgumentException">
    /// <paramref name="weights"/> has the wrong length or an invalid entry. The filter is unchanged.
    /// </exception>
    public void Load(ReadOnlySpan<T> weights)
    {
        Samples<T>.CheckWeights(weights, Length);
        weights.CopyTo(_weights.Current);
        int nonzero = Vectors<T>.Flush(_weights.Current, Real<T>.From(Samples<T>.Smallest));
        Retune(trustsWeights: nonzero > 0);
        HasDiverged = false;
    }

    /// <summary>Returns the filter to the state it was created in, unfrozen.</summary>
    public void Reset()
    {
        _weights.Clear();
        _regressors.Clear();
        Retune(trustsWeights: false);
        _stepsUntilWhole = 0;
        _peakDesired = 0;
        SkippedSamples = 0;
        HasDiverged = false;
        IsFrozen = false;
    }
}
