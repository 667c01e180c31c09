using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using Perfolizer.Horology;

namespace HpSparse.Benchmarks.Suite;

/// <summary>The BenchmarkDotNet suite, with that tool's own command line.</summary>
internal static class SuiteCommand
{
    public static int Run(string[] arguments)
    {
        Job job = Job.Default
            .WithIterationTime(TimeInterval.FromMilliseconds(150))
            .WithWarmupCount(3)
            .WithIterationCount(8);
        Summary[] summaries =
        [
            .. BenchmarkSwitcher
                .FromTypes([typeof(IterationBenchmarks<>), typeof(SolverBenchmarks<>)])
                .Run(arguments is [] ? ["--filter", "*"] : arguments, DefaultConfig.Instance.AddJob(job.AsDefault())),
        ];
        return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
    }
}
