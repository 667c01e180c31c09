using HpSparse.Kernels;

namespace HpSparse.Filters.Kalman;

/// <summary>Runs a steady Kalman filter beside a scout, and hands weights over between them.</summary>
internal sealed class KalmanLearner<V, T> : BlockLearner<T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The variances that a path starts with add up to this many times the echo's gain; after a restart, to the second.</summary>
    private const double FirstDoubt = 2, RenewedDoubt = 4;

    /// <summary>
    /// A steady path that leaves less than this share of the microphone drifts that much less, and so can go on improving.
    /// </summary>
    private const double FineResidual = 1e-3;

    private readonly InputSpectra<V, T> _input;
    private readonly PathPair<V, T> _paths;
    private EchoGain _gain;
    private Handover _handover;

    public KalmanLearner(Partitioning parts)
        : base(parts)
    {
        var fourier = new BlockFourier<T>(parts.Block);
        _input = new(parts, fourier);
        _paths = new(parts, fourier);
        _handover = new(parts.Pace, hasLearned: false);
    }

    public override ReadOnlySpan<T> Weights => Steady.Weights.Values;

    private KalmanPath<V, T> Steady => _paths.Steady;

    private KalmanPath<V, T> Scout => _paths.Scout;

    [MethodImpl(Jit.Hot)]
    public override void Finish(SampleBlock<T> block, bool learns)
    {
        _input.Push(block.Inputs, block.Input.Energy);

        // A muted microphone says nothing of the path.
        if (learns && block.Desired.Energy > 0)
        {
            bool isCredible = _gain.Hear(block.Desired.Variance(Parts.Block), Parts.Count);
            if (isCredible && _input.Unit > Samples<T>.SilentEnergy / Parts.Taps)
            {
                Learn(block);
                Judge(block);
            }
        }

        _input.Advance();
        Prepare();
    }

    public override void Load(ReadOnlySpan<T> weights)
    {
        double energy = 0;
        Steady.Weights.Values.Clear();
        for (int tap = 0; tap < weights.Length; tap++)
        {
            T weight = Steady.Weights.Values[Parts.PlaceOf(tap)] = Samples<T>.Clean(weights[tap]);
            energy += Math.Pow(Real<T>.ToDouble(weight), 2);
        }

        Steady.Restart(energy);
        Scout.CopyFrom(Steady);
        _gain = default;
        _handover = new(Parts.Pace, hasLearned: energy > 0);
        Prepare();
    }

    public override void Reset()
    {
        _input.Clear();
        Load([]);
    }

    [MethodImpl(Jit.Hot)]
    private void Learn(SampleBlock<T> block)
    {
        bool hasLearned = _handover.HasLearned;
        double power = _input.FindPowers(), rise = power > 0 ? _gain.Update(power, hasLearned, Math.Pow(Samples<T>.Largest, 2)) : 0;
        _paths.Analyze(block.Errors);
        Scout.AddedVariance += FirstDoubt * rise / Parts.Count;
        Scout.Update(_input, block.ScoutError.Energy, _gain.Value, drift: 1);

        // In a long pause noise passes for the echo's gain. Weights that have proved themselves must not hear of that.
        if (hasLearned)
        {
            Steady.Update(_input, block.SteadyError.Energy, echoGain: 0, drift: Math.Min(1, _handover.Residual / FineResidual));
        }
        else
        {
            Steady.AddedVariance += FirstDoubt * rise / Parts.Count;
            Steady.Update(_input, block.SteadyError.Energy, _gain.Value, drift: 1);
        }

        _paths.Step(_input);
    }

    [MethodImpl(Jit.Hot)]
    private void Judge(SampleBlock<T> block)
    {
        switch (_handover.Judge(new(Loss(block.SteadyError), Loss(block.ScoutError), Loss(block.Desired))))
        {
            case Move.ToSteady:
                Steady.CopyFrom(Scout);
                break;
            case Move.ToScout:
                Scout.CopyWeightsFrom(Steady);
                break;
            case Move.Restart:
                Scout.Weights.Values.Clear();
                Scout.Restart(energy: 0);
                Scout.AddedVariance = RenewedDoubt * _gain.Value / Parts.Count;
                Steady.CopyFrom(Scout);
                break;
        }

        double Loss(SampleBlock<T>.Moments signal) => signal.Variance(Parts.Block) + Math.Pow(Samples<T>.Smallest, 2);
    }

    [MethodImpl(Jit.Hot)]
    private void Prepare()
    {
        _paths.Predict(_input, Echo.Echoes);
        Span<T> steady = Steady.Weights.Values, scout = Scout.Weights.Values, head = Echo.Head;
        for (int i = 0, place = 0, columns = Parts.Columns; i < head.Length; i += 2, place += columns)
        {
            head[i] = steady[place];
            head[i + 1] = scout[place];
        }
    }
}
