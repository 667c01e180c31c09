using System.Diagnostics;
using HpSparse.Memory;
using HpSparse.Solvers.Auto;
using HpSparse.Solvers.Engine;

namespace HpSparse;

/// <summary>The default solver, for an operator that is used only once.</summary>
public static class AutoSolver
{
    /// <summary>
    /// Recovers one signal without preparing. On a wide dense matrix that looks random, it first tries a loop that needs no
    /// factorisation. On any other operator, for damaged measurements, or if the problem is too hard for that loop, it prepares an
    /// <see cref="AutoSolver{T}"/>.
    /// </summary>
    /// <remarks>
    /// It allocates. Set-up does not count against the time limit, and cannot be cancelled. If the first loop gives up,
    /// an observer sees the iterations start again from 1, and the result counts only the later ones.
    /// </remarks>
    /// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="a">The operator A.</param>
    /// <param name="y">The M measurements.</param>
    /// <param name="s">Receives the N entries of the estimate.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="control">A warm start, limits and an observer.</param>
    /// <returns>How the solve ended.</returns>
    /// <exception cref="ArgumentException">As for the constructor of <see cref="AutoSolver{T}"/> and for its Solve.</exception>
    public static SolveResult SolveOnce<T>(
        SensingOperator<T> a, ReadOnlySpan<T> y, Span<T> s, AutoOptions? options = null, SolveControl<T> control = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        (options ??= new()).Validate();
        SpanGuard.Validate(y, s, Sizes.Of(a, (long)a.Rows * options.Signals), Sizes.Of(a, (long)a.Columns * options.Signals));
        SpanGuard.Validate(control, options, y, s, problems: 1, isComplex: a.Layout.MeasurementParts == 2);
        if (!control.DeclaresDamage && PrepareQuickly(a, options) is { } quick)
        {
            T[] estimate = s.ToArray();
            long start = Stopwatch.GetTimestamp(), meteredStart = SolveMetrics.Start();
            SolveResult result = quick.Solve(y, estimate, control, new Limits(control.TimeLimit, control.CancellationToken));
            if (result.Status != SolveStatus.Diverged && (quick.WasEasy || result.Iterations == 0))
            {
                estimate.CopyTo(s);
                SolveMetrics.Record(meteredStart, nameof(AutoSolver), [result], options.Name);
                return result;
            }

            control = control with { TimeLimit = Limits.Left(control.TimeLimit, Stopwatch.GetElapsedTime(start)) };
        }

        return PrepareInFull(a, options).Solve(y, s, control);
    }

    private static AutoSolver<T> PrepareInFull<T>(SensingOperator<T> a, AutoOptions options)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using var unpinned = Unpinned.Begin();
        return new(a, options with { Concurrency = 1, ReserveBatches = false });
    }

    private static AutoRecovery<T>? PrepareQuickly<T>(SensingOperator<T> a, AutoOptions options)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using var unpinned = Unpinned.Begin();
        return AutoPlan<T>.Unfactorized(a, options)?.CreateSlots(alone: true)();
    }
}
