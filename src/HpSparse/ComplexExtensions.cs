using System.Runtime.InteropServices;
using CommunityToolkit.HighPerformance;

namespace HpSparse;

/// <summary>Lets spans of <see cref="Complex"/> in and out without a copy. They are real and imaginary parts in turn already.</summary>
public static class ComplexExtensions
{
    /// <summary>The same memory, as real and imaginary parts in turn.</summary>
    /// <param name="values">N complex numbers.</param>
    /// <returns>2N real ones.</returns>
    public static Span<double> AsPairs(this Span<Complex> values) => MemoryMarshal.Cast<Complex, double>(values);

    /// <inheritdoc cref="AsPairs(Span{Complex})"/>
    public static Span<double> AsPairs(this Complex[] values) => values.AsSpan().AsPairs();

    /// <inheritdoc cref="AsPairs(Span{Complex})"/>
    public static ReadOnlySpan<double> AsPairs(this ReadOnlySpan<Complex> values) => MemoryMarshal.Cast<Complex, double>(values);

    /// <summary>As <see cref="SparseSolver{T}.Solve"/>, for a solver whose operator is complex.</summary>
    /// <param name="solver">The solver.</param>
    /// <param name="y">The M measurements.</param>
    /// <param name="s">Receives the N entries of the estimate.</param>
    /// <param name="control">A warm start, limits and an observer for this call.</param>
    /// <returns>How the solve ended.</returns>
    /// <exception cref="ArgumentException">The operator is not complex, or the spans do not fit.</exception>
    public static SolveResult Solve(
        this SparseSolver<double> solver, ReadOnlySpan<Complex> y, Span<Complex> s, in SolveControl<double> control = default) =>
        RequireComplex(solver).Solve(y.AsPairs(), s.AsPairs(), control);

    /// <summary>As <see cref="SparseSolver{T}.SolveBatch"/>, for a solver whose operator is complex.</summary>
    /// <param name="solver">The solver.</param>
    /// <param name="y">B×M: one problem in each row.</param>
    /// <param name="s">B×N: receives one estimate in each row.</param>
    /// <param name="results">Receives B results.</param>
    /// <param name="control">A warm start, limits and an observer.</param>
    /// <exception cref="ArgumentException">The operator is not complex, or the spans do not fit.</exception>
    public static void SolveBatch(
        this SparseSolver<double> solver,
        ReadOnlySpan2D<Complex> y,
        Span2D<Complex> s,
        Span<SolveResult> results,
        in SolveControl<double> control = default) =>
        RequireComplex(solver).SolveBatch(y.AsPairs(), AsPairs((ReadOnlySpan2D<Complex>)s).AsWritable(), results, control);

    /// <summary>Feeds one sample to a filter, as <see cref="AdaptiveFilter{T}.Process(T, T)"/> does.</summary>
    /// <param name="filter">The filter.</param>
    /// <param name="input">The system's newest input.</param>
    /// <param name="desired">The system's output.</param>
    /// <returns>The error before learning.</returns>
    public static Complex Process(this ComplexFilter<double> filter, Complex input, Complex desired)
    {
        ArgumentNullException.ThrowIfNull(filter);
        Span<double> error = [0, 0];
        filter.Process([input.Real, input.Imaginary], [desired.Real, desired.Imaginary], error);
        return new Complex(error[0], error[1]);
    }

    internal static ReadOnlySpan2D<double> AsPairs(this ReadOnlySpan2D<Complex> rows) => rows.IsEmpty
        ? default
        : ReadOnlySpan2D<double>.DangerousCreate(in rows.GetRowSpan(0).AsPairs()[0], rows.Height, 2 * rows.Width, 2 * Gap(rows));

    private static Span2D<double> AsWritable(this ReadOnlySpan2D<double> rows) =>
        rows.IsEmpty ? default : Span2D<double>.DangerousCreate(ref rows.DangerousGetReference(), rows.Height, rows.Width, Gap(rows));

    /// <summary>How many entries lie between the end of one row and the start of the next.</summary>
    private static int Gap<T>(ReadOnlySpan2D<T> rows) =>
        rows.Height < 2 ? 0 : (int)(Unsafe.ByteOffset(in rows[0, 0], in rows[1, 0]) / Unsafe.SizeOf<T>()) - rows.Width;

    private static SparseSolver<double> RequireComplex(SparseSolver<double> solver)
    {
        ArgumentNullException.ThrowIfNull(solver);
        return solver.IsComplex
            ? solver
            : throw new ArgumentException("The solver's unknowns are real; make its operator with ComplexOperator.", nameof(solver));
    }
}
