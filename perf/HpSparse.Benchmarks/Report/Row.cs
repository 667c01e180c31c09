namespace HpSparse.Benchmarks.Report;

/// <summary>One figure in both precisions: a line of the table and of the chart.</summary>
internal sealed record Row(Finding? InDouble, Finding? InSingle)
{
    public Finding Any => InDouble ?? InSingle!;

    /// <summary>Null if there is no target, or nothing to hold to it.</summary>
    public bool? IsMet => Any.Target is { } target && (target.InSingle ? InSingle : InDouble)?.Value is { } value
        ? target.IsMetBy(value) && (!target.InBoth || target.IsMetBy(InSingle?.Value ?? double.NaN))
        : null;

    /// <summary>Pairs the precisions, and keeps the figures of one piece of work together.</summary>
    public static Row[] Of(IEnumerable<Finding> findings) =>
    [
        .. findings
            .GroupBy(finding => finding.Work)
            .SelectMany(work => work.GroupBy(finding => finding.Measure))
            .Select(pair => new Row(pair.FirstOrDefault(finding => !finding.IsSingle), pair.FirstOrDefault(finding => finding.IsSingle))),
    ];

    public static string Table(IEnumerable<Row> rows)
    {
        List<string> lines = ["| Work | Figure | `double` | `float` | Target | Met |", "|---|---|---|---|---|---|"];
        string? previous = null;
        foreach (Row row in rows)
        {
            (string work, string measure, _, _, Target? target) = row.Any;
            string verdict = row.IsMet switch
            {
                true => "yes",
                false => "**no**",
                null => target is null ? "" : "not measured",
            };
            lines.Add(
                $"| {(work == previous ? "" : work)} | {measure} | {row.InDouble?.Text} | {row.InSingle?.Text} | {target} | {verdict} |");
            previous = work;
        }

        return string.Join('\n', lines);
    }
}
