using HpSparse.Bases;
using HpSparse.Memory;

namespace HpSparse;

/// <summary>An orthonormal basis Ψ in which a signal x = Ψs has few large coefficients s. Safe to share between threads.</summary>
/// <remarks>
/// Derive from it for a basis of your own. Solvers call it from many threads at once, so it must keep no state between calls.
/// <see cref="SensingOperator{T}.Compose"/> tests that it is orthonormal.
/// </remarks>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public abstract class Basis<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private CoefficientLayout? _layout;

    /// <summary>Creates a basis.</summary>
    /// <param name="length">The number of samples, at least 1.</param>
    protected Basis(int length)
    {
        Guard.Precision<T>();
        Guard.Positive(length);
        Length = length;
    }

    /// <summary>The number of samples, and of coefficients.</summary>
    public int Length { get; }

    /// <summary>How much scratch a transform needs.</summary>
    public abstract int ScratchLength { get; }

    /// <summary>Whether it is complex, with real and imaginary parts in turn. <see cref="Length"/> counts the parts.</summary>
    public virtual bool IsComplex => false;

    /// <summary>
    /// Where each band of coefficients of like size ends, rising to <see cref="Length"/>. The default solver learns a prior for each
    /// band. Unless overridden they are octaves, which suit coefficients that run from coarse to fine.
    /// </summary>
    public virtual IReadOnlyList<int> BandEnds =>
        IsComplex ? [.. CoefficientLayout.Octaves(Length / 2).Select(end => 2 * end)] : CoefficientLayout.Octaves(Length);

    internal virtual CoefficientLayout Layout => _layout ??= BasisCheck<T>.LayoutOf(this);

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
    internal virtual Basis<T> SharedAmong(WorkerPool workers) => this;

    /// <summary>Overwrites <paramref name="signal"/> with Ψs. The spans are separate and of the right lengths.</summary>
    /// <param name="coefficients">s.</param>
    /// <param name="signal">Of unspecified content.</param>
    /// <param name="scratch"><see cref="ScratchLength"/> entries of unspecified content.</param>
    protected abstract void SynthesizeCore(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch);

    /// <summary>Overwrites <paramref name="coefficients"/> with Ψᵀx. The spans are separate and of the right lengths.</summary>
    /// <param name="signal">x.</param>
    /// <param name="coefficients">Of unspecified content.</param>
    /// <param name="scratch"><see cref="ScratchLength"/> entries of unspecified content.</param>
    protected abstract void AnalyzeCore(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch);

    private void Validate(ReadOnlySpan<T> coefficients, ReadOnlySpan<T> signal, ReadOnlySpan<T> scratch)
    {
        Guard.Length(coefficients.Length, Length, nameof(coefficients), "the length of the basis");
        Guard.Length(signal.Length, Length, nameof(signal), "the length of the basis");
        Guard.Apart(coefficients, signal, nameof(coefficients), nameof(signal));
        Guard.Apart(coefficients, scratch, nameof(coefficients), nameof(scratch));
        Guard.Apart(signal, scratch, nameof(signal), nameof(scratch));
    }
}
