using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Selection;

/// <summary>Fits joint signals one by one. Their fit is exact, and has no rival, if that holds for each of them.</summary>
internal sealed class JointRefitter<T>(Design<T> design, Refitter<T> single, int capacity) : Refitter<T>(design, capacity), IUniqueness<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A step adds or drops one group, and one more for every so many.</summary>
    private const int Coarse = 4, Fine = 64;

    private readonly Measurements<T> _y = new(new Shape<T>(single.Design.Rows, single.Design.Columns, Exponent: 0, ColumnMeans: null));
    private readonly IUniqueness<T> _uniqueness = single.CreateUniqueness();
    private readonly Buffer<T> _scratch = new(design.Plain.ScratchLength);
    private readonly Buffer<T> _estimate = new(design.Columns);
    private readonly Buffer<T> _losses = new(design.Columns);
    private readonly T[] _groupLosses = new T[design.Groups!.Count];
    private readonly int[] _ranked = new int[design.Groups.Count];
    private bool _isEachProved;

    public override Span<T> Scratch => _scratch.Span;

    public bool MayHaveSparserFit => false;

    int IUniqueness<T>.Rank => Design.Rank;

    public override IUniqueness<T> CreateUniqueness() => this;

    public bool IsProved(in Fit fit, Measurements<T> y, in Limits limits) => _isEachProved;

    protected override Fit? TryExactFreely(Measurements<T> y, in Limits limits) => FitEach(y, exactly: true, limits);

    protected override Fit RefitFreely(Measurements<T> y, in Limits limits) => FitEach(y, exactly: false, limits).GetValueOrDefault();

    /// <summary>Finds the count roughly, takes a few groups more, and leaves the cheapest support within those as the candidate.</summary>
    protected override int CountSignificant(Measurements<T> y, ReadOnlySpan<T> s, in Limits limits)
    {
        int group = (int)Math.Ceiling(Design.Groups!.MeanSize), rough = CountRoughly(y, group, limits);
        KeepLargest(rough + (rough / Coarse) + (4 * group));
        Eliminate(y, Design.Groups, limits);
        return Capacity;
    }

    /// <summary>Fits ever more of the candidate's largest groups.</summary>
    private int CountRoughly(Measurements<T> y, int group, in Limits limits)
    {
        Candidate.CopyTo(_estimate.Span);
        var cut = new PathCut(Design.CostFor(y));
        int most = Rank(Candidate, Capacity).Length;
        for (int count = group, last = 0; last < most && limits.Reached is null; count += group * (1 + (count / group / Coarse)))
        {
            KeepLargest(last = Math.Min(count, most));
            cut.Improves(last, Refit(y, limits).Misfit);
            _estimate.Span.CopyTo(Candidate);
        }

        return cut.BestCount;
    }

    /// <summary>Backward elimination: drops the groups that all the signals together would miss least, for as long as that pays.</summary>
    private void Eliminate(Measurements<T> y, Grouping groups, in Limits limits)
    {
        DescriptionLength costs = Design.CostFor(y);
        for (double best = double.PositiveInfinity; limits.Reached is null;)
        {
            Fit fit = Refit(y, limits);
            double cost = costs.Of(fit.Support, fit.Misfit);
            if (cost < best)
            {
                best = cost;
                Candidate.CopyTo(_estimate.Span);
            }

            groups.Energies<T>(_losses.Span, _groupLosses);
            Span<int> ranked = Ranking<T>.Largest(_groupLosses, _ranked);
            if (ranked.IsEmpty || cost > best + DescriptionLength.Convincing)
            {
                break;
            }

            foreach (int group in ranked[^(1 + (ranked.Length / Fine))..])
            {
                foreach (int entry in groups[group])
                {
                    Candidate[entry] = T.Zero;
                }
            }
        }

        _estimate.Span.CopyTo(Candidate);
    }

    private Fit? FitEach(Measurements<T> y, bool exactly, in Limits limits)
    {
        Fit total = default;
        double energy = Vectors<T>.Energy(y.Span);
        _isEachProved = exactly;
        _losses.Span.Clear();
        for (int signal = 0, columns = single.Design.Columns; signal * columns < Design.Columns; signal++)
        {
            Span<T> s = Candidate.Slice(signal * columns, columns);
            ReadOnlySpan<T> measurements = y.Span.Slice(signal * _y.Length, _y.Length);
            if (!_y.Load(measurements))
            {
                s.Clear();
                continue;
            }

            _y.Cancellation = y.Cancellation;
            Scaling<T>.Shift(s, -_y.Exponent, single.Candidate);
            if ((exactly ? single.TryExact(_y, limits) : single.Refit(_y, limits)) is not { } fit)
            {
                return null;
            }

            Scaling<T>.Shift(single.RootLosses(), _y.Exponent, _losses.Span.Slice(signal * columns, columns));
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
