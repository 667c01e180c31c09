using OxyPlot;
using OxyPlot.Series;

namespace HpSparse.Cli.Plots;

/// <summary>The range around an estimate in which the truth should lie.</summary>
/// <param name="Lower">Its lower end for each entry.</param>
/// <param name="Upper">Its upper end.</param>
internal sealed record Band(double[] Lower, double[] Upper)
{
    private const double Deviations = 2;

    /// <summary>In pixels. The least still shows beside the line of a spike.</summary>
    private const double ThinnestBar = 4, ThickestBar = 10;

    /// <summary>Opaque, so that bars which overlap make one band.</summary>
    private static readonly OxyColor LightBlue = OxyColor.FromRgb(178, 213, 232);

    /// <summary>Null where the solver has no estimate of its error.</summary>
    /// <param name="estimate">What is plotted.</param>
    /// <param name="deviation">One for each of its entries.</param>
    /// <param name="isMagnitude">Whether those are magnitudes, which end at zero.</param>
    public static Band? Around(double[] estimate, double[] deviation, bool isMagnitude)
    {
        double floor = isMagnitude ? 0 : double.NegativeInfinity;
        double[] lower = [.. estimate.Zip(deviation, (value, spread) => Math.Max(floor, value - (Deviations * spread)))];
        double[] upper = [.. estimate.Zip(deviation, (value, spread) => value + (Deviations * spread))];
        return Array.TrueForAll(upper, double.IsFinite) ? new(lower, upper) : null;
    }

    /// <summary>A bar for each entry that has a range, and of a long signal for each stretch of entries.</summary>
    /// <param name="point">Places the end of a bar, given the entry's index and the value there.</param>
    public LineSeries Bars(Func<double, double, DataPoint> point)
    {
        IEnumerable<DataPoint> ends =
            from stretch in Panel.Stretches(Lower.Length)
            let middle = (stretch.Start + stretch.End - 1) / 2.0
            let least = Lower[stretch.Start..stretch.End].Min()
            let most = Upper[stretch.Start..stretch.End].Max()
            where least < most
            from end in new[] { point(middle, least), point(middle, most), DataPoint.Undefined }
            select end;
        return Panel.Line($"±{Deviations} deviations", ends, LightBlue, Math.Clamp(Figure.Width / Lower.Length, ThinnestBar, ThickestBar));
    }
}
