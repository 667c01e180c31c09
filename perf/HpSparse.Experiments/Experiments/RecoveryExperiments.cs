namespace HpSparse.Experiments;

/// <summary>Experiments 2 and 3: how often a signal is recovered from measurements without noise.</summary>
internal static class RecoveryExperiments
{
    private const int FullTrials = 200;

    /// <summary>Experiment 2, at M = 200. The paper stops at K = 80.</summary>
    public static void AgainstSparsity(Report report) =>
        Run(
            report,
            "experiment2",
            "K",
            "non-zero entries K",
            report.Points(10, 30, 40, 50, 60, 70, 80, 90, 100),
            sparsity => new Setting(Sparsity: sparsity));

    /// <summary>Experiment 3, at K = 50. The paper stops at M = 140.</summary>
    public static void AgainstRows(Report report) =>
        Run(
            report,
            "experiment3",
            "M",
            "measurements M",
            report.Points(320, 240, 220, 200, 180, 160, 140, 120, 100),
            rows => new Setting(rows, Sparsity: 50));

    private static void Run(Report report, string name, string parameter, string axis, int[] points, Func<int, Setting> setting)
    {
        var sweep = Sweep.Run(report, parameter, points, setting, Methods.All, report.Trials(FullTrials), dropHopeless: true);
        sweep.Write(report, name, parameter);
        report.Table(
            $"{name}-halfway",
            $"method,{parameter}_half_recovered,{parameter}_half_roughly_recovered",
            Methods.All.Select(object?[] (method) => [method.Name, Halfway(method, Score.Recovered), Halfway(method, Score.Rough)]));

        Method[] library = [.. Methods.Library, Methods.BasisPursuit];
        report.Figure(
            name,
            panelHeight: 410,
            Plot("The rivals: recovered", Methods.Rivals, Score.Recovered),
            Plot("HpSparse and BP: recovered", library, Score.Recovered),
            Plot("The rivals: roughly recovered", Methods.Rivals, Score.Rough),
            Plot("HpSparse and BP: roughly recovered", library, Score.Rough));

        double? Halfway(Method method, double deviation) => Sweep.Halfway(sweep.Curve(method, score => score.ShareWithin(deviation)));

        Panel Plot(string title, IEnumerable<Method> methods, double deviation)
        {
            // Ticks as far apart as the closest points.
            var panel =
                new Panel(title, Panel.Linear(axis, points.Min(), points.Max(), step: Math.Abs(points[^1] - points[^2])), Panel.Share());
            sweep.Draw(panel, methods, score => score.ShareWithin(deviation));
            return panel;
        }
    }
}
