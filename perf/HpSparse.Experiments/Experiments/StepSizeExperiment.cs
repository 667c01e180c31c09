namespace HpSparse.Experiments;

/// <summary>Experiment 5: the step size at which l0-LMS stops working, against Theorem 1's bound 2M/(N + 2).</summary>
internal static class StepSizeExperiment
{
    private const int FullTrials = 100;

    private static readonly int[] RowCounts = [200, 250, 300, 350, 400];

    public static void Run(Report report)
    {
        int trials = report.Trials(FullTrials);
        var panel =
            new Panel("l0-LMS: roughly recovered, with 2M/(N + 2) dashed", Panel.Linear("step size μ", 0.3, 1.1, 0.1), Panel.Share());
        List<object?[]> table = [], summary = [];
        foreach ((int rows, Pen pen) in RowCounts.Zip(Pen.Palette))
        {
            double bound = RecoveryTheory.StepSizeBound(rows, Setting.Columns);
            double[] steps = StepSizes(bound);
            report.Progress($"  M = {rows}: {steps.Length} step sizes, {trials} trials");
            Method[] methods =
                Array.ConvertAll(steps, mu => Method.Of($"l0-LMS at μ = {mu}", LmsOptions.Paper with { Mu = mu, Kappa = 1e-6 }));
            Score[] scores = Trials.Run(Setting.Noisy with { Rows = rows }, methods, trials);
            (double Mu, double Share)[] curve = [.. steps.Zip(scores.Select(score => score.ShareWithin(Score.Rough)))];

            table.AddRange(curve.Zip(
                scores, object?[] (point, score) => [rows, point.Mu, trials, point.Share, score.Median(outcome => outcome.Deviation)]));
            summary.Add([rows, bound, Sweep.Halfway(curve)]);
            panel.Curve($"M = {rows}", pen, curve);
            panel.Mark(bound, pen);
        }

        report.Table("experiment5", "M,mu,trials,roughly_recovered,median_deviation", table);
        report.Table("experiment5-halfway", "M,bound,mu_half_roughly_recovered", summary);
        report.Figure("experiment5", panelHeight: 380, panel);
    }

    /// <summary>The paper's range in tenths, and fiftieths around the bound.</summary>
    private static double[] StepSizes(double bound)
    {
        IEnumerable<double> coarse = Enumerable.Range(3, 9).Select(tenths => tenths / 10.0);
        IEnumerable<double> fine = Enumerable.Range(-1, 5).Select(fiftieths => Math.Round(bound + (fiftieths / 50.0), 2));
        return [.. coarse.Union(fine).Order()];
    }
}
