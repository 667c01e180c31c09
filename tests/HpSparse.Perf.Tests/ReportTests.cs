using HpSparse.Benchmarks;
using HpSparse.Benchmarks.Report;

namespace HpSparse.Perf.Tests;

public sealed class ReportTests
{
    [Theory]
    [InlineData(2.0, 1.0, false, true)]
    [InlineData(1.0, 2.0, false, false)]
    [InlineData(1.0, 2.0, true, true)]
    [InlineData(double.NaN, 2.0, false, false)]
    [InlineData(null, null, false, null)]
    public void A_target_is_judged_in_its_own_precision(double? inDouble, double? inSingle, bool targetInSingle, bool? met)
    {
        var finding = new Finding("work", "measure", inDouble, "", Target.AtLeast(1.8) with { InSingle = targetInSingle });
        Assert.Equal(met, Assert.Single(Row.Of([finding, finding with { Value = inSingle, IsSingle = true }])).IsMet);
    }

    [Fact]
    public void Only_the_text_between_the_markers_is_replaced() => Assert.Equal(
        "before\n<!-- report:begin -->\nnew\n<!-- report:end -->\nafter",
        ReportCommand.Replace("before\n<!-- report:begin -->\nold\n<!-- report:end -->\nafter", "new"));

    [Theory]
    [InlineData("no markers")]
    [InlineData("<!-- report:end --> <!-- report:begin -->")]
    public void A_page_without_its_markers_is_an_error(string page) =>
        Assert.Throws<BenchmarkException>(() => ReportCommand.Replace(page, "new"));

    [Theory]
    [InlineData(1.000001)]
    [InlineData(double.NaN)]
    public void A_peer_with_another_answer_is_an_error(double answer) =>
        Assert.Throws<BenchmarkException>(() => Agreement<double>.Require("work", [1], [answer]));
}
