namespace HpSparse.Experiments;

/// <summary>Scores along one parameter of the setting. Every point draws from the same seeds.</summary>
internal sealed class Sweep
{
    /// <summary>
    /// Failures cost the most time and say the least, so a method that gets this few roughly right may be left out from there on.
    /// </summary>
    private const double Hopeless = 0.05;

    private readonly List<(double At, Score Score)> _points = [];

    /// <summary>Where a falling curve first passes one half, by linear interpolation; null if it does not.</summary>
    public static double? Halfway(IEnumerable<(double At, double Share)> curve)
    {
        foreach (((double At, double Share) before, (double At, double Share) after) in curve.Zip(curve.Skip(1)))
        {
            if (before.Share >= 0.5 && after.Share < 0.5)
            {
                return double.Lerp(before.At, after.At, (before.Share - 0.5) / (before.Share - after.Share));
            }
        }

        return null;
    }

    /// <summary>Runs the points in the order given, which must be from easy to hard if <paramref name="dropHopeless"/> is set.</summary>
    public static Sweep Run(
        Report report,
        string parameter,
        int[] points,
        Func<int, Setting> setting,
        IReadOnlyList<Method> methods,
        int trials,
        bool dropHopeless)
    {
        var sweep = new Sweep();
        for (int i = 0; i < points.Length; i++)
        {
            report.Progress($"  {parameter} = {points[i]} ({i + 1} of {points.Length}): {methods.Count} methods, {trials} trials");
            Score[] scores = Trials.Run(setting(points[i]), methods, trials);
            sweep._points.AddRange(scores.Select(score => ((double)points[i], score)));
            methods = [.. scores.Where(score => !dropHopeless || score.ShareWithin(Score.Rough) > Hopeless).Select(score => score.Method)];
        }

        return sweep;
    }

    public IEnumerable<(double At, double Value)> Curve(Method method, Func<Score, double> measure) =>
        _points.Where(point => point.Score.Method == method).Select(point => (point.At, measure(point.Score)));

    public void Draw(Panel panel, IEnumerable<Method> methods, Func<Score, double> measure)
    {
        foreach (Method method in methods)
        {
            panel.Curve(method.Name, Pen.For(method.Name), Curve(method, measure));
        }
    }

    public void Write(Report report, string name, string parameter) => report.Table(
        name,
        $"{parameter},method,trials,recovered,roughly_recovered,msd,msd_standard_error,median_deviation",
        _points.Select(point => Row(point.At, point.Score)));

    private static object?[] Row(double at, Score score) =>
    [
        at,
        score.Method.Name,
        score.Outcomes.Length,
        score.ShareWithin(Score.Recovered),
        score.ShareWithin(Score.Rough),
        score.Msd,
        score.MsdError,
        score.Median(outcome => outcome.Deviation),
    ];
}
