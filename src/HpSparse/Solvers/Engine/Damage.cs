using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Engine;

/// <summary>What is known of each entry of one problem's y: how noisy it is, and whether it is lost, clipped or wild.</summary>
/// <param name="length">The entries of y.</param>
/// <param name="parts">2 if the measurements are complex. Their parts share a weight, and are wild together.</param>
internal sealed class Damage(int length, int parts)
{
    private readonly Buffer<double> _weights = new(length, zeroed: false);
    private readonly Buffer<double> _sides = new(length, zeroed: false);
    private readonly Buffer<bool> _isOutlier = new(length / parts, zeroed: false);
    private readonly Buffer<double> _shares = new(length / parts, zeroed: false);

    public int Parts => parts;

    /// <summary>Whether the measurements are anything but whole and equally noisy. If not, only the mean weight is set.</summary>
    public bool IsPresent { get; private set; }

    public bool AllowsOutliers { get; private set; }

    public bool HasClipped { get; private set; }

    public bool HasOutliers => AllowsOutliers && IsOutlier.Contains(true);

    /// <summary>That of the caller's weights, as far as they are not 0.</summary>
    public double MeanWeight { get; private set; } = 1;

    /// <summary>Each entry's weight over the mean.</summary>
    public ReadOnlySpan<double> Weights => _weights.Span;

    /// <summary>1 where the true value may be any larger one, −1 where it may be any smaller, and 0 elsewhere.</summary>
    public ReadOnlySpan<double> Sides => _sides.Span;

    /// <summary>For each measurement, whether it is now taken for wild.</summary>
    public Span<bool> IsOutlier => _isOutlier.Span;

    /// <summary>The share of its weight that fits grant each measurement that is not wild. A clipped one starts with none.</summary>
    public Span<double> Shares => _shares.Span;

    /// <summary>The measurement that an entry is a part of.</summary>
    [MethodImpl(Jit.Inline)]
    public int RowOf(int entry) => entry >> (parts - 1);

    /// <summary>How much of a measurement an entry is to a fit.</summary>
    [MethodImpl(Jit.Inline)]
    public double ShareInFits(int entry) => IsOutlier[RowOf(entry)] ? 0 : Shares[RowOf(entry)];

    /// <summary>The weight that a fit gives an entry.</summary>
    [MethodImpl(Jit.Inline)]
    public double WeightInFits(int entry) => ShareInFits(entry) * Weights[entry];

    /// <summary>Takes what a call declares of one problem, and returns the status of one that is invalid.</summary>
    public SolveStatus? Load<T>(ReadOnlySpan<T> y, in SolveControl<T> control, int problem)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (IsPresent, HasClipped, AllowsOutliers, MeanWeight) = (false, false, control.AllowOutliers, 1);
        if (!control.DeclaresDamage)
        {
            return Vectors<T>.IsFinite(y) ? null : SolveStatus.InvalidInput;
        }

        ReadOnlySpan<T> weights = control.Weights.Span;
        return TryWeigh(weights.Length > IsOutlier.Length ? weights.Slice(problem * IsOutlier.Length, IsOutlier.Length) : weights)
            ? Survey(y, Real<T>.From(control.ClipLevel ?? double.PositiveInfinity))
            : SolveStatus.InvalidWeights;
    }

    [MethodImpl(Jit.Hot)]
    private bool TryWeigh<T>(ReadOnlySpan<T> given)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Span<double> weights = _weights.Span;
        weights.Fill(1);
        if (given.IsEmpty)
        {
            return true;
        }

        double largest = Real<T>.ToDouble(Vectors<T>.MaxAbs(given)), sum = 0;
        for (int entry = 0; entry < weights.Length; entry++)
        {
            double weight = Real<T>.ToDouble(given[RowOf(entry)]);
            if (!(weight is >= 0 and <= double.MaxValue))
            {
                return false;
            }

            sum += weights[entry] = largest > 0 ? weight / largest : 0;
        }

        double mean = sum > 0 ? sum / (weights.Length - weights.Count(0)) : 1;
        Vectors<double>.Scale(1 / mean, weights);
        (IsPresent, MeanWeight) = (sum < weights.Length, mean * largest);
        return true;
    }

    [MethodImpl(Jit.Hot)]
    private SolveStatus? Survey<T>(ReadOnlySpan<T> y, T level)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Span<double> weights = _weights.Span, sides = _sides.Span, shares = Shares;
        bool isValid = true, hasClipped = false;
        IsOutlier.Clear();
        shares.Fill(1);
        for (int entry = 0; entry < y.Length; entry++)
        {
            bool isLost = weights[entry] == 0, isClipped = !isLost & (T.Abs(y[entry]) >= level);
            isValid &= isLost | T.IsFinite(y[entry]);
            hasClipped |= isClipped;
            sides[entry] = isClipped ? (y[entry] > T.Zero ? 1 : -1) : 0;
            shares[RowOf(entry)] *= isLost | isClipped ? 0 : 1;
        }

        HasClipped = hasClipped;
        IsPresent |= hasClipped || AllowsOutliers;
        return isValid ? null : SolveStatus.InvalidInput;
    }
}
