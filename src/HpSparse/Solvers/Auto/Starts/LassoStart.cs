using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Posterior;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Vamp;

namespace HpSparse.Solvers.Auto.Starts;

/// <summary>
/// The end of the lasso's path for a signal of one sign, by homotopy. On a support S with least-squares weights w, the lasso at λ has
/// the weights w − λ·(SᵀS)⁻¹1 and the correlations q + λ·AᵀS(SᵀS)⁻¹1, so each step only asks at which λ a weight reaches 0 or a
/// correlation λ. It knows no groups, and of joint signals only the first.
/// </summary>
internal sealed class LassoStart<T>(WorkingSet<T> set) : IStart<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Columns leave and come back, but a path that takes this many steps for each is going in circles.</summary>
    private const int StepsPerColumn = 4;

    /// <summary>Relative to a column or to y, a smaller square is the rounding of the Gram matrix.</summary>
    private const double Rounding = 1000 / Model.WidestSlab;

    private readonly Support _support = set.Support;
    private readonly Buffer<double> _ones = new(set.Plan.Model.Capacity);
    private readonly Buffer<double> _drifts = new(set.Plan.Width);

    public bool TryFind(ProjectingRecovery<T> problem, Vamp<T> loop, Span<T> support)
    {
        bool isLoaded = set.Plan.Takes(problem.Measurements.Weights);
        if (!isLoaded || !set.TryStart(support, Hyperparameters.Tempered, problem.Limits, isWide: true))
        {
            return false;
        }

        _support.Reset(Hyperparameters.Flat, []);
        _ones.Span.Fill(1);
        int first = Ranking<double>.IndexOfLargest(_support.Correlations[0]);
        double lambda = first < 0 ? 0 : Math.Abs(_support.Correlations[0, first]), floor = Math.Sqrt(Rounding) * lambda;
        int sign = first < 0 || set.Plan.Model.IsNonNegative ? 1 : Math.Sign(_support.Correlations[0, first]);
        for (int step = 0; step < StepsPerColumn * _ones.Length && _support.Count < _ones.Length && problem.Limits.Reached is null; step++)
        {
            Span<double> rates = _support.TimesCovariance(_ones.Padded);
            (int position, double leavesAt) = NextToLeave(rates, sign, floor);
            (int column, double joinsAt) = NextToJoin(rates, sign, lambda);
            lambda = Math.Min(lambda, Math.Max(leavesAt, joinsAt));
            if (!(lambda > floor))
            {
                set.CopySupportTo(support, floor);
                return true;
            }

            if (leavesAt >= joinsAt)
            {
                _support.Remove(position);
            }
            else
            {
                _support.Add(column);
            }
        }

        return false;
    }

    /// <summary>A weight reaches zero on the way if least squares gives it the other sign.</summary>
    [MethodImpl(Jit.Hot)]
    private (int Position, double Lambda) NextToLeave(ReadOnlySpan<double> rates, int sign, double floor)
    {
        Span<double> weights = _support.Means[0];
        (int Position, double Lambda) next = (-1, 0);
        for (int i = 0; i < weights.Length; i++)
        {
            double at = Math.Abs(weights[i] / rates[i]);
            next = sign * weights[i] < -floor && at > next.Lambda ? (i, at) : next;
        }

        return next;
    }

    [MethodImpl(Jit.Hot)]
    private (int Column, double Lambda) NextToJoin(ReadOnlySpan<double> rates, int sign, double lambda)
    {
        Span<double> correlations = _support.Correlations[0], room = _support.Room[0], lengths = set.Gram.Diagonals[0];
        _drifts.Padded.Clear();
        RowProducts<double>.AddRows(set.Gram.Rows, _support.Columns, 1, rates, _drifts.Padded);
        (int Column, double Lambda) next = (-1, 0);
        for (int j = 0; j < correlations.Length; j++)
        {
            double pull = sign * correlations[j], closing = double.MaxNative(1 - _drifts.Padded[j], pull / lambda);
            next = pull > 0 && pull > next.Lambda * closing && room[j] > Rounding * lengths[j] ? (j, pull / closing) : next;
        }

        return next;
    }
}
