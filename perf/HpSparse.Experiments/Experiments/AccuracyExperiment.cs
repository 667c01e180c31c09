namespace HpSparse.Experiments;

/// <summary>Experiment 1: time and MSD at N = 1000, M = 200, K = 30 and σ = 3.2·10⁻³.</summary>
internal static class AccuracyExperiment
{
    /// <summary>The paper averages 10, which leave the MSD too uncertain to compare methods by.</summary>
    private const int FullTrials = 50;

    /// <summary>The paper's table of CPU time and MSD.</summary>
    private static readonly Dictionary<string, (double? Milliseconds, double? Msd)> Published = new()
    {
        ["BP"] = (582, 1.1e-2),
        ["OMP"] = (94, 7.18e-2),
        ["IRLS"] = (1836, 2.31e-3),
        ["l1_ls"] = (1436, 7.68e-2),
        ["SpaRSA"] = (221, 7.25e-2),
        ["GPSR-BB"] = (266, 7.43e-2),
        ["FPC_AS"] = (86, 7.38e-2),
        ["l0-LMS printed"] = (1152, 3.33e-4),
        ["l0-EFWLMS printed"] = (1544, 2.44e-4),
        ["l0-ZAP printed"] = (68, 2.25e-3),
    };

    public static void Run(Report report)
    {
        int trials = report.Trials(FullTrials);
        Method[] methods = [.. Methods.All, Methods.Oracle];

        // One trial is thrown away, so that the compiler is not timed.
        Trials.Run(Setting.Noisy, methods, trials: 1);
        report.Table(
            "experiment1",
            "method,trials,msd,msd_standard_error,median_deviation,median_iterations,median_setup_ms,median_solve_ms,paper_msd,paper_ms",
            Trials.Run(Setting.Noisy, methods, trials, timed: true).Select(Row));

        Illustrations.Reconstructions(report);
        Illustrations.Convergence(report, Math.Min(trials, Trials.PerMatrix));
        Findings.Parameters(report, trials);
        Findings.Checks(report, trials);
    }

    private static object?[] Row(Score score)
    {
        (double? milliseconds, double? msd) = Published.GetValueOrDefault(score.Method.Name);
        return
        [
            score.Method.Name,
            score.Outcomes.Length,
            score.Msd,
            score.MsdError,
            score.Median(outcome => outcome.Deviation),
            (int)score.Median(outcome => outcome.Iterations),
            score.Median(outcome => outcome.SetUp.TotalMilliseconds),
            score.Median(outcome => outcome.Solve.TotalMilliseconds),
            msd,
            milliseconds,
        ];
    }
}
