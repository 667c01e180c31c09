using System.CommandLine;
using HpSparse.Benchmarks;
using HpSparse.Benchmarks.Gate;
using HpSparse.Benchmarks.Report;
using HpSparse.Benchmarks.Suite;
using HpSparse.Benchmarks.Survey;

var sections = new Argument<string[]>("sections")
{
    Description = "Print these sections and write nothing.",
    Arity = ArgumentArity.ZeroOrMore,
};
sections.AcceptOnlyFromAmong(ReportCommand.SectionNames);
var report = new Command("report", "Measure every target and rewrite the table and chart of docs/performance.md.") { sections };
report.SetAction(parsed => ReportCommand.Run(parsed.GetValue(sections) ?? []));

var revision = new Option<string?>("--base") { Description = "Compare with this commit instead of the pinned one." };
var gate = new Command(
    "gate", "Fail on an allocation, on more passes, on less accuracy, or on a slowdown against the pinned commit.") { revision };
gate.SetAction(parsed => GateCommand.Run(parsed.GetValue(revision)));
var limits = new Command("limits", "The gate without its timings.");
limits.SetAction(_ => GateCommand.RunLimits());

var survey = new Command("survey", "Run every solver on awkward problems and rewrite the table of docs/solvers.md.");
survey.SetAction(_ => SurveyCommand.Run());

var filters = new Command("filters", "Run every filter on speech and on noise, and rewrite the tables of docs/filters.md.");
filters.SetAction(_ => ReportCommand.Publish("docs/filters.md", [.. SuppressionTable.Lines(), "", .. MisalignmentTable.Lines()]));

var priors = new Command("priors", "Find how many entries each prior recovers, and rewrite the table of docs/priors.md.");
priors.SetAction(_ => ReportCommand.Publish("docs/priors.md", ReachTable.Lines()));

var deadlines = new Command("deadlines", "Measure the error at several time limits, and rewrite the table of docs/api.md.");
deadlines.SetAction(_ => ReportCommand.Publish("docs/api.md", DeadlineTable.Lines()));

// Listed for the help alone: BenchmarkDotNet reads its own arguments.
var suite = new Command("suite", "Run the BenchmarkDotNet suite. Further arguments go to BenchmarkDotNet.");

// The report runs these two in processes of their own.
var name = new Argument<string>("name");
var single = new Argument<bool>("single");
var section = new Command("section") { name, single };
section.Hidden = true;
section.SetAction(
    parsed => Console.WriteLine(Section.All.Single(part => part.Name == parsed.GetValue(name)).MeasureHere(parsed.GetValue(single))));
var machine = new Command("machine") { Hidden = true };
machine.SetAction(_ => Console.WriteLine(ReportCommand.Machine()));

var root = new RootCommand("HpSparse's benchmarks and regression gate.")
{
    report, survey, filters, priors, deadlines, suite, gate, limits, section, machine,
};
try
{
    return args is ["suite", .. var rest]
        ? SuiteCommand.Run(rest)
        : root.Parse(args).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (BenchmarkException error)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return 2;
}
