using HpSparse.Kernels;

namespace HpSparse.Filters.Kalman;

/// <summary>Runs a foreground Kalman filter beside a background one, and hands weights over between them.</summary>
internal sealed class KalmanLearner<V, T> : BlockLearner<T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The variances that a path starts with add up to this many times the echo's gain.</summary>
    private const double Doubt = 4;

    /// <summary>
    /// A foreground that leaves less than this share of the microphone expects that much less movement, and so can go on improving.
    /// </summary>
    private const double FineResidual = 1e-3;

    /// <summary>A filter that was frozen has far to slide. It makes no more slides than this in a block.</summary>
    private const int MostSlides = 16;

    private readonly InputSpectra<V, T> _input;
    private readonly PathPair<V, T> _paths;
    private readonly Mismatch<V, T> _mismatch;
    private readonly Mobility<T> _mobility;

    /// <summary>None in a filter so short that an echo would soon slide out of it. Such a one follows by its mobility.</summary>
    private readonly PathSlider<T>? _slider;
    private Offsets<T> _offsets;
    private ClockDrift _clock;
    private EchoGain _gain;
    private Handover _handover;

    public KalmanLearner(Partitioning parts)
        : base(parts)
    {
        var fourier = new BlockFourier<T>(parts.Block);
        _input = new(parts, fourier);
        _paths = new(parts, fourier);
        _mismatch = new(parts, fourier);
        _mobility = new(parts);
        _slider = parts.Taps >= PathSlider<T>.FewestTaps ? new(parts) : null;
        Restart(energy: 0);
    }

    public override ReadOnlySpan<T> Weights => Foreground.Weights.Values;

    public override double ClockDrift => _clock.Rate;

    private KalmanPath<V, T> Foreground => _paths.Foreground;

    private KalmanPath<V, T> Background => _paths.Background;

    [MethodImpl(Jit.Hot)]
    public override void Finish(SampleBlock<T> block, bool learns, bool slides)
    {
        block.Complete(Echo.Echoes);
        _input.Push(block.Inputs, block.Input.PowerAbout(0));
        if (learns && !_clock.IsBehind(PathSlider<T>.LongestSlide) && IsInformative(block))
        {
            var offsets = (Foreground: _offsets.OfError(_paths.Sums.Foreground), Background: _offsets.OfError(_paths.Sums.Background));
            Losses losses = new(
                Loss(block.ForegroundError.PowerAbout(offsets.Foreground)),
                Loss(block.BackgroundError.PowerAbout(offsets.Background)),
                Loss(_offsets.PowerOf(block.Desired)));
            _paths.Analyze(block.Errors, Real<T>.From(offsets.Foreground), Real<T>.From(offsets.Background));
            Learn(losses);
            Judge(losses);
        }
        else if (!_handover.HasLearned)
        {
            // A path that is not known yet has nothing to fall behind.
            _clock.Absorb(1);
        }

        _clock.Advance();
        for (int i = 0; slides && i < MostSlides && _clock.TakeLead(PathSlider<T>.LongestSlide) is not 0 and double lead; i++)
        {
            _slider?.Slide(lead, Foreground.Weights.Values, Background.Weights.Values);
        }

        _input.Advance();
        Prepare();

        static double Loss(double power) => power + Samples<T>.SmallestPower;
    }

    public override void Load(ReadOnlySpan<T> weights)
    {
        double energy = 0;
        Foreground.Weights.Values.Clear();
        for (int tap = 0; tap < weights.Length; tap++)
        {
            T weight = Foreground.Weights.Values[Parts.PlaceOf(tap)] = Samples<T>.Clean(weights[tap]);
            energy += Math.Pow(Real<T>.ToDouble(weight), 2);
        }

        Restart(energy);
        Prepare();
    }

    public override void Reset()
    {
        _input.Clear();
        Load([]);
    }

    /// <summary>Forgets all but the input and the foreground's weights, which have this energy.</summary>
    private void Restart(double energy)
    {
        RestartPaths(energy, variance: 0);
        _offsets = new(Parts);
        _clock = new(Parts.Block);
        _gain = default;
        _handover = new(Parts.Pace, hasLearned: energy > 0);
    }

    private void RestartPaths(double energy, double variance)
    {
        Foreground.Restart(energy);
        Foreground.AddedVariance = variance;
        Background.CopyFrom(Foreground);
        _mobility.Restart(Foreground.Mobility);
        _slider?.Clear();
    }

    /// <summary>Follows the signals' levels. A muted microphone, a surge in it and a silent input say nothing of the path.</summary>
    private bool IsInformative(SampleBlock<T> block) =>
        _offsets.Follow(block, _paths.Sums.Foreground, _gain.Value, _input.Unit)
        && block.Desired.PowerAbout(0) > 0
        && _gain.Hear(_offsets.PowerOf(block.Desired), Parts.Count)
        && _input.Unit > Samples<T>.SilentEnergy / Parts.Taps;

    [MethodImpl(Jit.Hot)]
    private void Learn(Losses losses)
    {
        bool hasLearned = _handover.HasLearned;
        double power = _input.FindPowers(_offsets.Input);
        double added = power > 0 ? Doubt * _gain.Update(power, hasLearned, Math.Pow(Samples<T>.Largest, 2)) / Parts.Count : 0;
        Background.AddedVariance += added;
        Background.Update(_input, losses.Background, _gain.Value, movement: 1);

        // In a long pause noise passes for the echo's gain. Weights that have proved themselves must not hear of that.
        if (hasLearned)
        {
            Foreground.Update(_input, losses.Foreground, echoGain: 0, movement: Math.Min(1, _handover.Residual / FineResidual));
        }
        else
        {
            Foreground.AddedVariance += added;
            Foreground.Update(_input, losses.Foreground, _gain.Value, movement: 1);
        }

        _mismatch.Find(Foreground, Echo.Echoes, Real<T>.From(_offsets.OfEcho(_paths.Sums.Foreground)), _input.Unit);
        _mobility.Follow(_mismatch.Scores, _mismatch.Information, Foreground.Mobility);
        if (_slider is not null)
        {
            _clock.Observe(_mismatch.Timing);
        }

        _paths.Step(_input);
    }

    [MethodImpl(Jit.Hot)]
    private void Judge(Losses losses)
    {
        switch (_handover.Judge(losses))
        {
            case Move.ToForeground:
                Foreground.CopyFrom(Background);
                break;
            case Move.ToBackground:
                Background.CopyWeightsFrom(Foreground);
                break;
            case Move.Restart:
                Foreground.Weights.Values.Clear();
                RestartPaths(energy: 0, Doubt * _gain.Value / Parts.Count);
                break;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Prepare()
    {
        _paths.Predict(_input, Echo.Echoes);
        Levels = new(_offsets.Desired, _offsets.OfEcho(_paths.Sums.Foreground), _offsets.Removed(_paths.Sums.Foreground));
        Span<T> foreground = Foreground.Weights.Values, background = Background.Weights.Values, head = Echo.Head;
        for (int i = 0, place = 0, columns = Parts.Columns; i < head.Length; i += 2, place += columns)
        {
            head[i] = foreground[place];
            head[i + 1] = background[place];
        }
    }
}
