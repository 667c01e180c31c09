using HpSparse.Filters;
using HpSparse.Filters.Kalman;
using HpSparse.Kernels;

namespace HpSparse;

/// <summary>
/// Cancels an echo, or identifies a system, and is told only its length. It learns from speech in a second or two, holds its weights
/// under a second talker, and follows a change of path. It is a partitioned frequency-domain Kalman filter with zero attraction.
/// </summary>
/// <remarks>
/// It adds no delay. Processing allocates nothing, and gives the same bits however the stream is cut into calls. The weights move once
/// in a block of 16 samples or more, so the call that ends a block takes the longest. Use it from one thread at a time.
/// </remarks>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class AutoFilter<T>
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

    /// <inheritdoc cref="AdaptiveFilter{T}.Length"/>
    public int Length => _weights.Length;

    /// <inheritdoc cref="AdaptiveFilter{T}.Weights"/>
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

    /// <inheritdoc cref="AdaptiveFilter{T}.IsFrozen"/>
    public bool IsFrozen { get; set; }

    /// <summary>
    /// True by default: while the predicted echo would make the output louder than the desired signal, as after a change of path, less of
    /// it is subtracted. Set it to false for the plain error d − xᵀw. The weights are the same either way.
    /// </summary>
    public bool LimitsOutput { get; set; } = true;

    /// <inheritdoc cref="AdaptiveFilter{T}.SkippedSamples"/>
    public long SkippedSamples { get; private set; }

    /// <summary>Feeds one sample into the delay line, and takes the predicted echo out of the desired value.</summary>
    /// <param name="input">The system's newest input x(n), such as the far talker.</param>
    /// <param name="desired">The system's output d(n), such as the microphone.</param>
    /// <returns>The error, which is always finite: 0 if <paramref name="desired"/> is skipped.</returns>
    [MethodImpl(Jit.Hot)]
    public T Process(T input, T desired)
    {
        bool isInputValid = Samples<T>.IsValid(input), isDesiredValid = Samples<T>.IsValid(desired);
        SkippedSamples += isInputValid && isDesiredValid ? 0 : 1;
        _spoiltFor = isInputValid ? Math.Max(0, _spoiltFor - 1) : Length;
        _isBlockSpoilt |= IsFrozen || _spoiltFor > 0 || !isDesiredValid;

        input = Samples<T>.Clean(input);
        _learner.Echo.Add(_block.Count, input);
        ReadOnlySpan<T> echoes = _learner.Echo.Echoes.Slice(2 * _block.Count, 2);
        T echo = Samples<T>.Clean(echoes[0]), scouted = Samples<T>.Clean(echoes[1]);
        desired = isDesiredValid ? Samples<T>.Clean(desired) : echo;
        _block.Add(input, desired, desired - echo, desired - scouted);
        if (_block.IsFull)
        {
            _learner.Finish(_block, learns: !_isBlockSpoilt);
            _block.Clear();
            _isBlockSpoilt = false;
        }

        double share = _limiter.Share(Real<T>.ToDouble(desired), Real<T>.ToDouble(echo));
        return desired - (LimitsOutput && isDesiredValid ? Real<T>.From(share) * echo : echo);
    }

    /// <inheritdoc cref="AdaptiveFilter{T}.Process(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T})"/>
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

    /// <inheritdoc cref="AdaptiveFilter{T}.Load"/>
    public void Load(ReadOnlySpan<T> weights)
    {
        Samples<T>.CheckWeights(weights, Length);
        _learner.Load(weights);
        for (int sample = 0; sample < _block.Count; sample++)
        {
            _learner.Echo.Add(sample, _block.Inputs[sample]);
        }

        _limiter = new OutputLimiter(_learner.Parts);
        _isBlockSpoilt = _block.Count > 0;
    }

    /// <summary>Forgets all samples and weights, and unfreezes. <see cref="LimitsOutput"/> stays as it is.</summary>
    public void Reset()
    {
        _block.Clear();
        _learner.Reset();
        _limiter = new OutputLimiter(_learner.Parts);
        _spoiltFor = 0;
        _isBlockSpoilt = IsFrozen = false;
        SkippedSamples = 0;
    }
}
