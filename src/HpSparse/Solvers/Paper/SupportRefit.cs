using HpSparse.Solvers.Certificates;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Paper;

/// <summary>
/// The option <see cref="AttractionOptions.Refit"/>: least squares on the support that a method's dense estimate suggests.
/// </summary>
internal sealed class SupportRefit<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Refitter<T> _refitter;
    private readonly Certificate<T> _certificate;

    public SupportRefit(Design<T> design)
    {
        _refitter = Refitter<T>.For(design, Capacity(design.Rank));
        _certificate = new Certificate<T>(_refitter);
    }

    public static Design<T> Prepare(Prepared<T> a, int rank, WorkerPool? workers) => Design<T>.ForRefits(a, rank, Capacity(rank), workers);

    /// <summary>Replaces the problem's estimate with the fit, if its status allows.</summary>
    public Ending Apply(Recovery<T> problem, SolveStatus status) =>
        status is SolveStatus.Converged or SolveStatus.IterationLimit
            ? Refit(problem.Measurements, problem.Estimate.Span, status, problem.Limits).Within(problem.Limits)
            : new Ending(status);

    private static int Capacity(int rank) => Math.Max(1, Exactness.MaxSupportAt(rank));

    private Ending Refit(Measurements<T> y, Span<T> s, SolveStatus status, in Limits limits)
    {
        Design<T> design = _refitter.Design;
        s.CopyTo(_refitter.Candidate);
        int count = _refitter.KeepSignificant(y, limits);
        if (_refitter.TryExact(y, limits) is { } exact)
        {
            _refitter.Candidate.CopyTo(s);
            return _certificate.Of(exact, y, limits);
        }

        if (design.Rank == s.Length)
        {
            // With as many independent rows as unknowns, the estimate is the least-squares answer already.
            return new Ending(status, s.Length);
        }

        s.CopyTo(_refitter.Candidate);
        _refitter.KeepLargest(count);
        Fit fit = _refitter.Refit(y, limits);
        if (count == 0 || limits.Reached is not null)
        {
            // No support stands out, and zero would be a worse answer than the method's own.
            return new Ending(status);
        }

        _refitter.Candidate.CopyTo(s);
        return FitError.Of(status, fit, s, design, y);
    }
}
