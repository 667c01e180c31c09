using HpSparse.Bases;
using HpSparse.Memory;

namespace HpSparse;

/// <summary>An orthonormal basis Ψ in which a signal x = Ψs has few large coefficients s. Safe to share between threads.</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public abstract class Basis<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private protected Basis(int length)
    {
        Guard.Precision<T>();
        Guard.Positive(length);
        Length = length;
    }

    /// <summary>The number of samples, and of coefficients.</summary>
    public int Length { get; }

    /// <summary>How much scratch a transform needs.</summary>
    public abstract int ScratchLength { get; }

    internal abstract CoefficientLayout Layout { get; }

    /// <summary>x = Ψs.</summary>
    /// <param name="coefficients">s.</param>
    /// <param name="signal">Receives x.</param>
    /// <param name="scratch">At least <see cref="ScratchLength"/> entries, to allocate nothing. If empty, the call rents its own.</param>
    /// <exception cref="ArgumentException">A span has the wrong length, or two overlap.</exception>
    public void Synthesize(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch = default)
    {
        Validate(coefficients, signal, scratch);
        using var lease = new ScratchLease<T>(scratch, ScratchLength);
        SynthesizeCore(coefficients, signal, lease.Span);
    }

    /// <summary>s = Ψᵀx.</summary>
    /// <param name="signal">x.</param>
    /// <param name="coefficients">Receives s.</param>
    /// <param name="scratch">At least <see cref="ScratchLength"/> entries, to allocate nothing. If empty, the call rents its own.</param>
    /// <exception cref="ArgumentException">A span has the wrong length, or two overlap.</exception>
    public void Analyze(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch = default)
    {
        Validate(coefficients, signal, scratch);
        using var lease = new ScratchLease<T>(scratch, ScratchLength);
        AnalyzeCore(signal, coefficients, lease.Span);
    }

    /// <summary>The same basis, whose transforms share their work out.</summary>
    internal abstract Basis<T> SharedAmong(WorkerPool workers);

    private protected abstract void SynthesizeCore(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch);

    private protected abstract void AnalyzeCore(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch);

    private void Validate(ReadOnlySpan<T> coefficients, ReadOnlySpan<T> signal, ReadOnlySpan<T> scratch)
    {
        Guard.Length(coefficients.Length, Length, nameof(coefficients), "the length of the basis");
        Guard.Length(signal.Length, Length, nameof(signal), "the length of the basis");
        Guard.Apart(coefficients, signal, nameof(coefficients), nameof(signal));
        Guard.Apart(coefficients, scratch, nameof(coefficients), nameof(scratch));
        Guard.Apart(signal, scratch, nameof(signal), nameof(scratch));
    }
}
