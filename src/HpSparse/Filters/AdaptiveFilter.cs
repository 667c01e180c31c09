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
public abstract partial class AdaptiveFilter<T> : IAdaptiveFilter<T>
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

    /// <inheritdoc/>
    public int Length { get; }

    /// <inheritdoc/>
    public ReadOnlySpan<T> Weights => _weights.Current;

    /// <inheritdoc/>
    public bool IsFrozen { get; set; }

    /// <inheritdoc/>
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

    /// <inheritdoc/>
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

    /// <inheritdoc/>
    public void Load(ReadOnlySpan<T> weights)
    {
        Samples<T>.CheckWeights(weights, Length);
        weights.CopyTo(_weights.Current);
        int nonzero = Vectors<T>.Flush(_weights.Current, Real<T>.From(Samples<T>.Smallest));
        Retune(trustsWeights: nonzero > 0);
        HasDiverged = false;
    }

    /// <inheritdoc/>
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
