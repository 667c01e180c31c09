using HpSparse.Filters;
using HpSparse.Filters.Tuning;
using HpSparse.Kernels;

namespace HpSparse;

// What happens to one sample.
public abstract partial class AdaptiveFilter<T>
{
    /// <summary>An error this many times the largest desired value, under a step that overshoots, is divergence.</summary>
    private const double RunawayError = 1e6;

    private readonly Regressors<T> _regressors;
    private readonly DeferredWeights<T> _weights;
    private readonly StepControl<T> _control;
    private readonly AttractionControl<T> _attraction;
    private readonly int _window;
    private readonly bool _isMuLiteral;
    private readonly bool _isTuned;
    private int _stepsUntilWhole;
    private double _peakDesired;

    /// <summary>Σ λᵃ over the window: how many plain steps one step amounts to.</summary>
    private protected double WindowWeight => _weights.WindowWeight;

    /// <summary>The factor of e·x in this sample's step, given xᵀx, which is 0 for silence.</summary>
    private protected abstract double StepSize(double energy, StepControl<T> control);

    [MethodImpl(Jit.Hot)]
    private T Step(bool isInputValid, T desired)
    {
        bool isDesiredValid = Samples<T>.IsValid(desired);
        if (!isInputValid || !isDesiredValid)
        {
            SkippedSamples++;
        }

        _stepsUntilWhole = isDesiredValid && _regressors.IsWhole ? Math.Max(_stepsUntilWhole - 1, 0) : _window;
        desired = Samples<T>.Clean(desired);
        T error = desired - _weights.Predict(desired);
        bool learns = _stepsUntilWhole == 0 && !IsFrozen && !HasDiverged;
        if (!T.IsFinite(error) || (learns && !TryLearn(Real<T>.ToDouble(error), Real<T>.ToDouble(desired))))
        {
            // A step size from the data can start afresh. One that the caller set would only fail again.
            _weights.Current.Clear();
            Retune(trustsWeights: false);
            HasDiverged = _isMuLiteral;
            return desired;
        }

        return isDesiredValid ? error : T.Zero;
    }

    /// <summary>Works out this sample's step.</summary>
    /// <returns>False if the weights are not worth keeping.</returns>
    [MethodImpl(Jit.Hot)]
    private bool TryLearn(double error, double desired)
    {
        double energy = _regressors.Energy < Samples<T>.SilentEnergy ? 0 : _regressors.Energy;
        _control.TrackPeak(energy);
        bool areWeightsWorthless = _isTuned && energy > 0 && !_control.Observe(error, desired, _regressors, _weights);
        double stepSize = StepSize(energy, _control);

        // The share of the error that the step removes. Above 2 it leaves a larger error than it found.
        double share = stepSize * energy * WindowWeight;
        if (_isMuLiteral ? IsRunaway(share, error, desired) : areWeightsWorthless)
        {
            return false;
        }

        if (!_attraction.IsLiteral)
        {
            // Earlier steps have already removed part of the window's older errors.
            _attraction.Advance(_window == 1 ? share : share / (1 + (share * (1 - (1 / WindowWeight)))), _control, _weights);
        }

        return _weights.TryOwe(stepSize, _control.PeakEnergy, _attraction.InStep);
    }

    [MethodImpl(Jit.Inline)]
    private bool IsRunaway(double share, double error, double desired)
    {
        _peakDesired = double.MaxNative(_peakDesired, Math.Abs(desired));
        return share > 2 && _peakDesired > 0 && Math.Abs(error) > RunawayError * _peakDesired;
    }

    private void Retune(bool trustsWeights)
    {
        _control.Restart(_weights.Current, trustsWeights);
        _attraction.Restart();
    }
}
