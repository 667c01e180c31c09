using HpSparse.Kernels;

namespace HpSparse.Filters.Tuning;

/// <summary>
/// Chooses the step from the data. It keeps the usual value of e²/xᵀx, which has the units of a squared weight. A sample
/// far above that carries more noise than news, as when the input falls quiet or a second talker starts, and its
/// step is cut in proportion, unless the <see cref="ChangeDetector{T}"/> finds that the input explains the error.
/// </summary>
internal sealed class StepControl<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Keeps decaying averages normal and divisors above zero.</summary>
    private const double Tiny = 1e-300;

    private const double ErrorSmoothing = 1.0 / 32;

    /// <summary>How many times its usual value e²/xᵀx may be before the step is cut.</summary>
    private const double Slack = 3;

    /// <summary>Weights do harm once the error has this many times the energy of the desired signal. A new path gives 2.</summary>
    private const double HarmfulError = 4;

    /// <summary>Weights have shown some worth once the error has less than this share of that energy.</summary>
    private const double HelpfulError = 0.8;

    /// <summary>Input this many times below its usual energy is a pause. As far above, it shows that all before was one.</summary>
    private const double LevelJump = 100;

    /// <summary>
    /// Trusted weights are taken to be wrong by no more than this share of their energy, until the input proves otherwise.
    /// </summary>
    private const double TrustedError = 0.01;

    private readonly StepSchedule<T> _schedule;
    private readonly ChangeDetector<T> _detector;
    private readonly double _peakDecay;
    private readonly double _fall;
    private readonly double _rise;
    private readonly int _warmUp;
    private double _errorPower;
    private double _usualEnergy;
    private double _leastUsualEnergy;
    private double _errorSum;
    private double _desiredSum;
    private double _warmUpErrors;
    private double _ramp;
    private double _ratioCeiling = double.MaxValue;
    private int _age;

    // The samples of full excitation that must still pass before the weights are judged.
    private double _trust;

    public StepControl(int length, int window)
    {
        _schedule = new StepSchedule<T>(length);
        _detector = new ChangeDetector<T>(length);
        _warmUp = 2 * Math.Max(length, 128);
        _peakDecay = 1 - (1.0 / Math.Max(_warmUp / 2, 4 * window));

        // Memories outlast a syllable however short the filter is, and good news is believed sooner than bad.
        _fall = 1.0 / Math.Max(length, 2048);
        _rise = _fall / 4;
    }

    /// <summary>The normalised step size.</summary>
    public double Mu => _schedule.Mu * _ramp;

    /// <summary>The recent peak of xᵀx.</summary>
    public double PeakEnergy { get; private set; } = Tiny;

    /// <summary>The usual e²/xᵀx.</summary>
    public double UsualRatio { get; private set; }

    /// <summary>e²/xᵀx over the last few samples, but no more than is tolerated.</summary>
    public double PresentRatio { get; private set; }

    /// <summary>From 0 to 1: how much of a full step the newest sample deserves.</summary>
    public double Excitation { get; private set; }

    /// <summary>
    /// What to divide a step by: <paramref name="energy"/>, or if that is too little, the energy at which the present error would be usual.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public double Divisor(double energy)
    {
        // A branch, not a maximum: once predicted, it lets the division start before the error is known.
        double tolerated = (Slack * UsualRatio) + Tiny;
        if (_errorPower <= tolerated * energy)
        {
            return energy;
        }

        // The slack is there for the swings of speech. In a pause it would only let noise in, so it is taken back.
        double needed = _errorPower / tolerated;
        return energy * LevelJump < _usualEnergy ? energy + (Slack * (needed - energy)) : needed;
    }

    [MethodImpl(Jit.Inline)]
    public void TrackPeak(double energy) => PeakEnergy = double.MaxNative(energy, double.MaxNative(PeakEnergy * _peakDecay, Tiny));

    /// <summary>Takes one sample whose xᵀx is above zero.</summary>
    /// <returns>False if weights of zero would do better than these, as after learning from noise alone.</returns>
    [MethodImpl(Jit.Inline)]
    public bool Observe(double error, double desired, Regressors<T> regressors, DeferredWeights<T> weights)
    {
        double energy = regressors.Energy;
        bool isWorthless = energy > LevelJump * _leastUsualEnergy && _age > 0 && !SurviveSurge(energy, weights.Current);
        double square = (error * error) + Tiny;
        _errorPower += ErrorSmoothing * (square - _errorPower);
        if (_age < _warmUp)
        {
            WarmUp(energy, square);
        }

        double divisor = Divisor(energy);
        Excitation = divisor == energy ? 1 : energy / divisor;
        PresentRatio = _errorPower / divisor;
        Remember(energy, square, (desired * desired) + Tiny);
        _schedule.Advance(Excitation, weights);
        if (_detector.IsAwake(isErrorUnusual: Excitation < 1) && _detector.Observe(error, regressors[0], energy, PeakEnergy, _usualEnergy))
        {
            UsualRatio = _detector.ErrorRatio;
            _schedule.Restart(weights.Current, isSettled: false);
        }

        return !isWorthless && (_trust > 0 || _errorSum <= HarmfulError * _desiredSum);
    }

    /// <summary>
    /// Forgets the data. Trusted weights start with the smallest step, and are not judged until there has been input to judge them by.
    /// </summary>
    public void Restart(ReadOnlySpan<T> weights, bool trustsWeights)
    {
        _schedule.Restart(weights, trustsWeights);
        _detector.Restart();
        _trust = trustsWeights ? _warmUp : 0;
        _ratioCeiling = trustsWeights ? TrustedRatio(weights) : double.MaxValue;
        _age = 0;
        _errorPower = _usualEnergy = _errorSum = _desiredSum = _warmUpErrors = _ramp = 0;
        UsualRatio = PresentRatio = Excitation = 0;
        PeakEnergy = Tiny;
    }

    private static double TrustedRatio(ReadOnlySpan<T> weights) => TrustedError * Math.Pow(Scaling<T>.Norm(weights), 2) / weights.Length;

    /// <summary>Forgets the averages of a pause, and returns whether the weights have earned their keep.</summary>
    [MethodImpl(Jit.Hot)]
    private bool SurviveSurge(double energy, ReadOnlySpan<T> weights)
    {
        bool areKept = _trust > 0 || (_age == _warmUp && _errorSum < HelpfulError * _desiredSum);
        bool areSettled = areKept && UsualRatio <= TrustedRatio(weights);
        Restart(weights, areKept);
        _schedule.Restart(weights, areSettled);
        TrackPeak(energy);
        return areKept;
    }

    /// <summary>Until the averages have seen enough to be trusted, they are plain means.</summary>
    [MethodImpl(Jit.Inline)]
    private void WarmUp(double energy, double squaredError)
    {
        _age++;
        _usualEnergy += (energy - _usualEnergy) / _age;
        _leastUsualEnergy = _usualEnergy;
        _warmUpErrors += squaredError;
        UsualRatio = Math.Min(_warmUpErrors / _age / _usualEnergy, _ratioCeiling);

        // A full step on the first few samples would put all their noise into a few weights.
        _ramp = Math.Min(8.0 * _age / _warmUp, 1);
    }

    /// <summary>Memory fades with the excitation, not with time, so a pause forgets next to nothing.</summary>
    [MethodImpl(Jit.Inline)]
    private void Remember(double energy, double squaredError, double squaredDesired)
    {
        _trust -= Excitation;
        double fading = _rise * Excitation;
        double change = PresentRatio + Tiny - UsualRatio;
        UsualRatio += double.MinNative(change * fading, change * _fall * Excitation);
        _usualEnergy += fading * (energy - _usualEnergy);

        // A surge is measured from here, because the average itself would keep up with a signal that fades in.
        _leastUsualEnergy = double.MinNative(_leastUsualEnergy, _usualEnergy);
        _errorSum += (Excitation * squaredError) - (fading * _errorSum);
        _desiredSum += (Excitation * squaredDesired) - (fading * _desiredSum);
    }
}
