using HpSparse.Memory;
using HpSparse.Operators;

namespace HpSparse;

/// <summary>Fills the gaps of pictures or recordings that all miss the same samples. Only the gaps change.</summary>
/// <remarks>As with a solver, the constructor prepares; after that it is safe to share between threads, and allocates nothing.</remarks>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class GapFiller<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SensingOperator<T> _sampling;
    private readonly bool[] _isKnown;
    private readonly AutoSolver<T> _solver;
    private readonly Pool<T[]> _buffers;

    /// <summary>Prepares for one pattern of gaps.</summary>
    /// <param name="form">What the signals are, and their size.</param>
    /// <param name="isKnown">False at each gap.</param>
    /// <param name="isComplex">Whether each sample is a real and an imaginary part.</param>
    /// <param name="options">Null for the defaults. The form takes the place of their prior's.</param>
    /// <exception cref="ArgumentException">The pattern does not fit the form, all of it is gaps, or an option does not apply.</exception>
    public GapFiller(SignalForm form, ReadOnlySpan<bool> isKnown, bool isComplex = false, AutoOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(form);
        Guard.Length(isKnown.Length, form.Height * form.Width, nameof(isKnown), "one for each sample");
        _isKnown = [.. isKnown];
        _sampling =
            SensingOperator.Sampling<T>(isKnown.Length, Indices.Of(new(_isKnown, 1, isKnown.Length), "true somewhere", nameof(isKnown)));
        _sampling = isComplex ? ComplexOperator.FromReal(_sampling) : _sampling;
        options ??= new();
        Guard.Range(!options.Intercept, "set", "left out: a constant is part of the signal", nameof(options.Intercept));
        _solver = new AutoSolver<T>(_sampling, options with { Prior = (options.Prior ?? new()) with { Form = form }, Noise = 0 });
        _buffers = new Pool<T[]>(() => new T[checked(_sampling.Rows + _sampling.Columns + _sampling.ScratchLength)]);
        _buffers.Reserve(options.Concurrency, extra: 0);
    }

    /// <summary>Fills the gaps of one signal in place. Unless the start is warm, what they held does not matter.</summary>
    /// <param name="signal">The samples, row by row.</param>
    /// <param name="control">A warm start, limits and an observer.</param>
    /// <returns>How the solve ended. If a known sample is not finite, that is <see cref="SolveStatus.InvalidInput"/>.</returns>
    /// <exception cref="ArgumentException">The signal has the wrong length.</exception>
    public SolveResult Fill(Span<T> signal, in SolveControl<T> control = default)
    {
        Guard.Length(signal.Length, _sampling.Columns, nameof(signal), "one for each sample, or two if they are complex");
        T[] buffer = _buffers.Rent();
        try
        {
            Span<T> estimate = buffer.AsSpan(0, signal.Length), known = buffer.AsSpan(signal.Length, _sampling.Rows);
            _sampling.Apply(signal, known, buffer.AsSpan(signal.Length + known.Length));
            signal.CopyTo(estimate);
            SolveResult result = _solver.Solve(known, estimate, control);
            for (int i = 0, parts = signal.Length / _isKnown.Length; i < signal.Length; i++)
            {
                signal[i] = _isKnown[i / parts] ? signal[i] : estimate[i];
            }

            return result;
        }
        finally
        {
            _buffers.Return(buffer);
        }
    }
}
