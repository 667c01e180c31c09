using HpSparse.Filters;
using HpSparse.Filters.Kalman;
using HpSparse.Kernels;

namespace HpSparse;

/// <summary>
/// Cancels an echo, or identifies a system, and is told only its length. It learns from speech in a second or two, holds its weights
/// under a second talker, follows a change of path and clocks that drift, and ignores offsets. It is a partitioned frequency-domain Kalman
/// filter with zero attraction.
/// </summary>
/// <remarks>
/// It adds no delay. Processing allocates nothing, and gives the same bits however the stream is cut into calls. The weights move once
/// in a block of 16 samples or more, so the call that ends a block takes the longest. Use it from one thread at a time.
/// </remarks>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class AutoFilter<T> : IAdaptiveFilter<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly BlockLearner<T> _learner;
    private readonly SampleBlock<T> _block;
    private readonly T[] _weights;
    private OutputLimiter _limiter;

    /// <summary>For how many more samples a skipped input lies in the delay line.</summary>
    private int _spoiltFor;
    private bool _isBlockSpoilt;

    /// <summary>Creates a filter with all weights zero.</summary>
    /// <param name="length">The number of taps, from 1 to 2²⁸. It must cover the longest delay.</param>
    /// <exception cref="ArgumentOutOfRangeException">The length is out of range.</exception>
    public AutoFilter(int length)
    {
        Samples<T>.CheckLength(length);
        _learner = BlockLearner<T>.Create(length);
        _block = new SampleBlock<T>(_learner.Parts.Block);
        _limiter = new OutputLimiter(_learner.Parts);
        _weights = new T[length];
    }

    /// <inheritdoc/>
    public int Length => _weights.Length;

    /// <inheritdoc/>
    public ReadOnlySpan<T> Weights
    {
        get
        {
            ReadOnlySpan<T> plane = _learner.Weights;
            for (int tap = 0; tap < _weights.Length; tap++)
            {
                _weights[tap] = plane[_learner.Parts.PlaceOf(tap)];
            }

            return _weights;
        }
    }

    /// <inheritdoc/>
    public bool IsFrozen { get; set; }

    /// <summary>
    /// True by default: while the predicted echo would make the output louder than the desired signal, as after a change of path, less of
    /// it is subtracted. Set it to false for the plain error d − xᵀw, less the echo of any offset in x. The weights are the same
    /// either way.
    /// </summary>
    public bool LimitsOutput { get; set; } = true;

    /// <inheritdoc/>
    public long SkippedSamples { get; private set; }

    /// <summary>
    /// By how many parts per million the input's clock runs faster than the desired signal's. It is positive if the echo comes ever
    /// earlier, and the weights slide along with it. It is 0 until a drift is beyond doubt, and always with fewer than 64 taps.
    /// </summary>
    /// <remarks>It means something only while the echo is being cancelled. <see cref="Load"/> starts it anew.</remarks>
    public double ClockDriftPpm => 1e6 * _learner.ClockDrift;

    /// <summary>Feeds one sample into the delay line, and takes the predicted echo out of the desired value.</summary>
    /// <param name="input">The system's newest input x(n), such as the far talker.</param>
    /// <param name="desired">The system's output d(n), such as the microphone.</param>
    /// <returns>The error, which is always finite: 0 if <paramref name="desired"/> is skipped.</returns>
    [MethodImpl(Jit.Hot)]
    public T Process(T input, T desired)
    {
        T error = T.Zero;
        ProcessWithinBlock(new(in input), new(in desired), new(ref error));
        return error;
    }

    /// <inheritdoc/>
    [MethodImpl(Jit.Hot)]
    public void Process(ReadOnlySpan<T> input, ReadOnlySpan<T> desired, Span<T> error = default)
    {
        Samples<T>.CheckBlock(input, desired, error);
        for (int start = 0, count; start < input.Length; start += count)
        {
            count = Math.Min(_block.Room, input.Length - start);
            ProcessWithinBlock(input.Slice(start, count), desired.Slice(start, count), error.IsEmpty ? [] : error.Slice(start, count));
        }
    }

    /// <inheritdoc/>
    public void Load(ReadOnlySpan<T> weights)
    {
        Samples<T>.CheckWeights(weights, Length);
        _learner.Load(weights);
        _learner.Echo.Add(start: 0, _block.Inputs[.._block.Count]);
        _limiter = new OutputLimiter(_learner.Parts);
        _isBlockSpoilt = _block.Count > 0;
    }

    /// <summary>Forgets all samples and weights, and unfreezes. <see cref="LimitsOutput"/> stays as it is.</summary>
    public void Reset()
    {
        _block.Count = 0;
        _learner.Reset();
        _limiter = new OutputLimiter(_learner.Parts);
        _spoiltFor = 0;
        _isBlockSpoilt = IsFrozen = false;
        SkippedSamples = 0;
    }

    [MethodImpl(Jit.Inline)]
    private void ProcessWithinBlock(ReadOnlySpan<T> input, ReadOnlySpan<T> desired, Span<T> error)
    {
        int start = _block.Count;
        Span<T> inputs = _block.Inputs.Slice(start, input.Length), desiredValues = _block.DesiredValues.Slice(start, input.Length);
        Admit(input, desired, inputs, desiredValues);
        _learner.Echo.Add(start, inputs);
        Subtract(desiredValues, _learner.Echo.Echoes[(2 * start)..], error);
        _block.Count += input.Length;
        if (_block.Room == 0)
        {
            _learner.Finish(_block, learns: !_isBlockSpoilt, slides: !IsFrozen);
            _block.Count = 0;
            _isBlockSpoilt = false;
        }
    }

    /// <summary>Copies the samples into the block, and counts those that are out of range.</summary>
    [MethodImpl(Jit.Hot)]
    private void Admit(ReadOnlySpan<T> input, ReadOnlySpan<T> desired, Span<T> inputs, Span<T> desiredValues)
    {
        _isBlockSpoilt |= IsFrozen || _spoiltFor > 1;
        _spoiltFor = Math.Max(0, _spoiltFor - input.Length);
        for (int n = 0; n < input.Length; n++)
        {
            bool isInputValid = Samples<T>.IsValid(input[n]), isDesiredValid = Samples<T>.IsValid(desired[n]);
            inputs[n] = Samples<T>.Clean(input[n]);
            desiredValues[n] = isDesiredValid ? Samples<T>.Clean(desired[n]) : T.NaN;
            if (!isInputValid || !isDesiredValid)
            {
                SkippedSamples++;
                _isBlockSpoilt = true;
                _spoiltFor = isInputValid ? _spoiltFor : Math.Max(0, Length - (input.Length - 1 - n));
            }
        }
    }

    /// <summary>Takes out the echo less its offset, or as much of that as the limiter allows.</summary>
    [MethodImpl(Jit.Hot)]
    private void Subtract(ReadOnlySpan<T> desiredValues, ReadOnlySpan<T> echoes, Span<T> error)
    {
        (double desiredLevel, double echoLevel, double removedLevel) = _learner.Levels;
        for (int n = 0; n < desiredValues.Length; n++)
        {
            double desired = Real<T>.ToDouble(desiredValues[n]), output = 0;
            if (!double.IsNaN(desired))
            {
                double echo = Samples<T>.CleanWide(Real<T>.ToDouble(echoes[2 * n])) - echoLevel;
                double share = _limiter.Share(desired - desiredLevel, echo);
                output = desired - removedLevel - (LimitsOutput ? share * echo : echo);
            }

            if (!error.IsEmpty)
            {
                error[n] = Real<T>.From(output);
            }
        }
    }
}
