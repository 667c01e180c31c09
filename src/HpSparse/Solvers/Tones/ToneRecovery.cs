using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Tones;

/// <summary>One thread's memory, and the way of one problem from the caller's units through the pursuit and back.</summary>
internal sealed class ToneRecovery
{
    private readonly TonePlan _plan;
    private readonly Snapshots _y;
    private readonly VariableProjection _projection;
    private readonly Refinement _refinement;
    private readonly Pursuit _pursuit;
    private readonly double[] _start;

    public ToneRecovery(TonePlan plan)
    {
        _plan = plan;
        _y = new Snapshots(plan);
        _projection = new VariableProjection(plan, _y);
        _refinement = new Refinement(plan, _projection);
        _pursuit = new Pursuit(plan, _projection, _refinement);
        _start = new double[plan.Room];
    }

    public SolveResult Solve<T>(ReadOnlySpan<T> y, Span<Tone> tones, bool isWarm, in Limits limits)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadOnlySpan<Tone> given = isWarm ? tones[.._plan.MaxTones] : [];
        if (!Vectors<T>.IsFinite(y) || !AreFinite(given))
        {
            return new SolveResult { Status = SolveStatus.InvalidInput, RelativeResidual = 1 };
        }

        ReadOnlySpan<double> start = ReadStart(given);
        tones.Clear();
        _y.Load(y);
        if (_y.Energy == 0)
        {
            double? level = WriteLevels(fit: null, tones);
            return new SolveResult { Status = SolveStatus.Exact, SupportSize = 0, NoiseLevel = 0, EstimatedError = 0, Intercept = level };
        }

        _refinement.Begin(limits);
        _pursuit.Run(start);
        _refinement.Release();
        SolveResult result = Report(_pursuit.Best, tones);
        if (AreFinite(tones) && double.IsFinite(result.NoiseLevel ?? 0))
        {
            return result;
        }

        tones.Clear();
        return new SolveResult { Status = SolveStatus.Diverged, Iterations = result.Iterations, RelativeResidual = 1 };
    }

    private static bool AreFinite(ReadOnlySpan<Tone> tones)
    {
        bool areFinite = true;
        foreach (Tone tone in tones)
        {
            areFinite &= double.IsFinite(tone.Frequency) && Complex.IsFinite(tone.Amplitude);
        }

        return areFinite;
    }

    private ReadOnlySpan<double> ReadStart(ReadOnlySpan<Tone> tones)
    {
        int count = 0;
        foreach (Tone tone in tones)
        {
            double frequency = _plan.Sampling.ToInner(tone.Frequency);
            if (tone.Amplitude != Complex.Zero && _plan.Sampling.CanPlace(frequency) && count < _start.Length)
            {
                _start[count++] = frequency;
            }
        }

        return _start.AsSpan(0, count);
    }

    private SolveResult Report(ToneFit fit, Span<Tone> tones)
    {
        foreach (ref double frequency in fit.Frequencies)
        {
            frequency = _plan.Band.Fold(frequency);
        }

        _projection.Solve(fit, fit.Ridge);
        NormalEquations information = _refinement.Information(fit);
        int count = WriteTones(fit, information.Variances(), tones);
        SolveStatus status = _refinement.Stop ?? (_pursuit.IsOverfull ? SolveStatus.IterationLimit : SolveStatus.Converged);

        // What a search that was cut short has left may be all tones.
        double missed = status == SolveStatus.Converged ? MissedEnergy(fit) : fit.Misfit;
        double error = missed + AliasedEnergy(fit) + (fit.Noise * _projection.Propagate(fit, information.Root));
        double signal = missed + _y.Energy - (fit.Noise * _plan.Significance.Freedom(count: 0));
        return new SolveResult
        {
            Status = status,
            Iterations = _refinement.Iterations,
            RelativeResidual = Math.Sqrt(fit.Misfit / _y.Energy),
            SupportSize = count,
            NoiseLevel = ToCallerUnits(Math.Sqrt(_plan.Sampling.Parts * fit.Noise)),
            EstimatedError = count > 0 && error < signal ? Math.Sqrt(error / signal) : 1,
            Intercept = WriteLevels(fit, tones),
        };
    }

    /// <summary>The energy of the best tone that was left out, at odds of one to the number of such peaks in noise.</summary>
    private double MissedEnergy(ToneFit fit) => _pursuit.NextGain > 0
        ? fit.Misfit * (1 - Math.Exp(-_pursuit.NextGain)) / (1 + _plan.Significance.NoisePeaks(fit.Count + 1, _pursuit.NextGain))
        : 0;

    /// <summary>A tone at the wrong alias is both missing and extra, and each of the two has half its power in every real number.</summary>
    private double AliasedEnergy(ToneFit fit)
    {
        double power = 0;
        for (int tone = 0; tone < fit.Count; tone++)
        {
            power += _pursuit.Aliasing[tone].Probability * fit.Power(tone);
        }

        return power * _plan.Length;
    }

    private int WriteTones(ToneFit fit, ReadOnlySpan<double> variances, Span<Tone> tones)
    {
        ReadOnlySpan<int> order = _pursuit.Rank();
        for (int place = 0; place < order.Length; place++)
        {
            int tone = order[place];
            double frequency = _plan.Sampling.ToOuter(fit.Frequencies[tone]);
            double variance = fit.Noise * variances[tone] * Math.Pow(_projection.Inflation(fit, tone), 2);
            double deviation = _plan.Sampling.ToOuter(Math.Sqrt(variance + _pursuit.Aliasing[tone].Variance));
            Complex turn = _plan.Sampling.TurnToZero(frequency);
            for (int snapshot = 0; snapshot < _plan.Snapshots; snapshot++)
            {
                Complex amplitude = fit.Amplitude(snapshot, tone) * turn;
                amplitude = new Complex(ToCallerUnits(amplitude.Real), ToCallerUnits(amplitude.Imaginary));
                tones[(snapshot * _plan.Capacity) + place] = new Tone(frequency, amplitude) { FrequencyDeviation = deviation };
            }
        }

        return order.Length;
    }

    /// <summary>Ends each real snapshot's tones with its level, and returns the mean of those.</summary>
    private double? WriteLevels(ToneFit? fit, Span<Tone> tones)
    {
        if (_plan.Levels == 0)
        {
            return null;
        }

        double mean = 0;
        for (int snapshot = 0; snapshot < _plan.Snapshots; snapshot++)
        {
            double level = ToCallerUnits(_y.Means[snapshot] + (fit?.Amplitudes[snapshot][^1] ?? 0));
            tones[(snapshot * _plan.Capacity) + _plan.MaxTones] = new Tone(0, level);
            mean += level / _plan.Snapshots;
        }

        return mean;
    }

    private double ToCallerUnits(double value) => Math.ScaleB(value, _y.Exponent);
}
