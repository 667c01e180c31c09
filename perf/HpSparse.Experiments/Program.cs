using System.CommandLine;
using System.Diagnostics;
using HpSparse.Experiments;

Action<Report>[] experiments =
[
    AccuracyExperiment.Run,
    RecoveryExperiments.AgainstSparsity,
    RecoveryExperiments.AgainstRows,
    NoiseExperiment.Run,
    StepSizeExperiment.Run,
];

var quick = new Option<bool>("--quick") { Description = "A few trials at a few points, to check that everything runs." };
var trials = new Option<int?>("--trials") { Description = "Trials at each point, in place of the full run's counts.", HelpName = "N" };
var folder = new Option<string>("--out")
{
    Description = "Where the tables and figures go.",
    HelpName = "DIR",
    DefaultValueFactory = _ => "artifacts/experiments",
};
var chosen = new Argument<string[]>("experiment") { Description = "Which to run. By default all five." };
chosen.AcceptOnlyFromAmong("1", "2", "3", "4", "5");
trials.Validators.Add(result =>
{
    if (result.Tokens is [var token] && int.TryParse(token.Value, out int count) && count < 1)
    {
        result.AddError($"--trials is {count}; it must be at least 1.");
    }
});

var command = new RootCommand(
    "Reruns the five experiments of Jin, Gu and Mei's paper against its seven rival methods.") { quick, trials, folder, chosen };
command.SetAction(Run);
return command.Parse(args).Invoke();

int Run(ParseResult line)
{
    var report = new Report(line.GetRequiredValue(folder), line.GetValue(quick), line.GetValue(trials), Console.Out);
    string[] names = line.GetValue(chosen) ?? [];
    try
    {
        // Before any work, so that a bad folder costs no time.
        Directory.CreateDirectory(report.Folder);
        foreach (int number in names.Length == 0 ? Enumerable.Range(1, experiments.Length) : names.Select(int.Parse).Distinct())
        {
            report.Progress($"Experiment {number}");
            long start = Stopwatch.GetTimestamp();
            experiments[number - 1](report);
            report.Progress($"  took {Stopwatch.GetElapsedTime(start).TotalSeconds:F1} s");
        }

        return 0;
    }
    catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException { ParamName: "path" })
    {
        Console.Error.WriteLine($"Cannot write to '{report.Folder}': {error.Message}");
        return 1;
    }
}
