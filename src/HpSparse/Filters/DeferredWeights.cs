using HpSparse.Attraction;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Filters;

/// <summary>
/// The weights, and the one step that they are still owed. A step waits for the next sample, so that a fused kernel can both
/// take it and predict that sample. Taking it early, to read the weights, changes no bit of what follows: the same
/// kernel then predicts with a step of zero.
/// </summary>
internal sealed class DeferredWeights<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Recursions<T> _recursions;
    private readonly Regressors<T> _regressors;
    private readonly Buffer<T> _weights;
    private readonly int[] _earlyStarts;
    private readonly bool _isPlain;

    // One entry for each sample of the window, the newest first.
    private readonly double[] _forgetting;
    private readonly T[] _desired;
    private readonly T[] _predictions;
    private readonly T[] _gains;

    private Pull<T> _pull;
    private bool _isOwed;

    public DeferredWeights(int length, int window, double forgetting, bool attracts, Recursions<T> recursions, Regressors<T> regressors)
    {
        _isPlain = window == 1 && !attracts;
        _recursions = recursions;
        _regressors = regressors;
        _weights = new Buffer<T>(length);
        _earlyStarts = new int[window + 1];
        _forgetting = [.. Enumerable.Range(0, window).Select(age => Math.Pow(forgetting, age))];
        _desired = new T[window];
        _predictions = new T[window];
        _gains = new T[window];
        WindowWeight = _forgetting.Sum();
    }

    /// <summary>Σ λᵃ over the window.</summary>
    public double WindowWeight { get; }

    /// <summary>The weights, with any owed step taken.</summary>
    public Span<T> Current
    {
        [MethodImpl(Jit.Inline)]
        get
        {
            if (_isOwed)
            {
                StepEarly();
            }

            return _weights.Span;
        }
    }

    /// <summary>Takes the owed step and returns xᵀw for the regressor that was just added.</summary>
    [MethodImpl(Jit.Inline)]
    public T Predict(T desired)
    {
        for (int age = _desired.Length - 1; age > 0; age--)
        {
            _desired[age] = _desired[age - 1];
        }

        _desired[0] = desired;
        return Sweep(_regressors.Starts);
    }

    /// <summary>Owes the step w += μ·Σ λᵃ·eₐ·xₐ + κ·g(w), where <paramref name="energy"/> is the size of xᵀx in the window.</summary>
    /// <returns>False, with nothing owed, if the step would overflow.</returns>
    [MethodImpl(Jit.Inline)]
    public bool TryOwe(double mu, double energy, Pull<T> pull)
    {
        for (int age = 0; age < _gains.Length; age++)
        {
            double gain = mu * _forgetting[age] * Real<T>.ToDouble(_desired[age] - _predictions[age]);
            double squaredLength = gain * energy * gain;
            if (!(squaredLength <= Samples<T>.Largest * Samples<T>.Largest && T.IsFinite(Real<T>.From(gain))))
            {
                Forgive();
                return false;
            }

            // Dropping negligible steps is what stops decaying weights short of the subnormals.
            _gains[age] = squaredLength < Samples<T>.Smallest * Samples<T>.Smallest ? T.Zero : Real<T>.From(gain);
        }

        _pull = pull;
        _isOwed = true;
        return true;
    }

    /// <summary>Zeroes the weights and forgets the window's desired values.</summary>
    public void Clear()
    {
        Current.Clear();
        Array.Clear(_desired);
    }

    [MethodImpl(Jit.Hot)]
    private void StepEarly()
    {
        // The next regressor is not here yet, so the window is one step younger than the kernel expects.
        _regressors.Starts[..^1].CopyTo(_earlyStarts.AsSpan(1));
        Sweep(_earlyStarts);
    }

    [MethodImpl(Jit.Inline)]
    private T Sweep(ReadOnlySpan<int> starts)
    {
        ReadOnlySpan<T> rows = _regressors.Memory;
        if (_isPlain)
        {
            // With no attraction to compute, two light sweeps are faster than the fused one.
            Span<T> weights = _weights.Span;
            Vectors<T>.Axpy(_gains[0], rows.Slice(starts[1], weights.Length), weights);
            _predictions[0] = Vectors<T>.Dot(weights, rows[starts[0]..]);
        }
        else if (_gains.Length == 1)
        {
            _predictions[0] = _recursions.Adapt(_weights.Span, _pull, _gains[0], rows[starts[1]..], rows[starts[0]..]);
        }
        else
        {
            _recursions.AdaptWindow(_weights.Span, _pull, _gains, rows, starts, _predictions);
        }

        Forgive();
        return _predictions[0];
    }

    [MethodImpl(Jit.Inline)]
    private void Forgive()
    {
        for (int age = 0; age < _gains.Length; age++)
        {
            _gains[age] = T.Zero;
        }

        _pull = default;
        _isOwed = false;
    }
}
