using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Certificates;

/// <summary>Fits joint signals one by one. Their fit is exact, and has no rival, if that holds for each of them.</summary>
internal sealed class JointRefitter<T>(Design<T> design, Refitter<T> single, int capacity) : Refitter<T>(design, capacity), IUniqueness<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Measurements<T> _y = new(new Shape<T>(single.Design.Rows, single.Design.Columns, Exponent: 0, ColumnMeans: null));
    private readonly Uniqueness<T> _uniqueness = new(single);
    private readonly Buffer<T> _scratch = new(design.Plain.ScratchLength);
    private bool _isEachProved;

    public override Span<T> Scratch => _scratch.Span;

    public bool MayHaveSparserFit => false;

    public bool IsProved(in Fit fit, Measurements<T> y, in Limits limits) => _isEachProved;

    protected override Fit? TryExactFreely(Measurements<T> y, in Limits limits) => FitEach(y, exactly: true, limits);

    protected override Fit RefitFreely(Measurements<T> y, in Limits limits) => FitEach(y, exactly: false, limits).GetValueOrDefault();

    private Fit? FitEach(Measurements<T> y, bool exactly, in Limits limits)
    {
        Fit total = default;
        double energy = Vectors<T>.Energy(y.Span);
        _isEachProved = exactly;
        for (int signal = 0, columns = single.Design.Columns; signal * columns < Design.Columns; signal++)
        {
            Span<T> s = Candidate.Slice(signal * columns, columns);
            ReadOnlySpan<T> measurements = y.Span.Slice(signal * _y.Length, _y.Length);
            if (!_y.Load(measurements))
            {
                s.Clear();
                continue;
            }

            (_y.Cancellation, _y.Weights) = (y.Cancellation, y.Weights.OfSignal(signal));
            Scaling<T>.Shift(s, -_y.Exponent, single.Candidate);
            if ((exactly ? single.TryExact(_y, limits) : single.Refit(_y, limits)) is not { } fit)
            {
                return null;
            }

            _isEachProved = _isEachProved && _uniqueness.IsProved(fit, _y, limits);
            Scaling<T>.Shift(single.Candidate, _y.Exponent, s);

            // The weakest group loses at least the sum of what the weakest entry of each signal does.
            double share = Math.Max(Vectors<T>.Energy(measurements) / energy, Real<double>.Negligible);
            total = new Fit(
                total.Support + fit.Support,
                total.Positives + fit.Positives,
                total.Misfit + (share * fit.Misfit),
                total.WeakestLoss + (share * fit.WeakestLoss),
                total.Sensitivity + (fit.Support == 0 ? 0 : fit.Sensitivity * Vectors<T>.Energy(s) / share));
        }

        return total with { Sensitivity = total.Sensitivity / Vectors<T>.Energy(Candidate) };
    }
}
