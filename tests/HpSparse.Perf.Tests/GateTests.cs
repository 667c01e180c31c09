using HpSparse.Benchmarks;
using HpSparse.Benchmarks.Gate;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Perf.Tests;

public sealed class GateTests
{
    [Fact]
    public void The_rules_and_the_set_name_the_same_benchmarks() => Assert.Equal(Rules.Timed.Order(), GateSet.Names.Order());

    [Theory]
    [InlineData("0123456789abcdef0123456789abcdef01234567")]
    [InlineData("")]
    public void An_unreachable_base_is_an_error(string revision) =>
        Assert.Contains("cannot be reached", Assert.Throws<BenchmarkException>(() => BaseBuild.Resolve(revision)).Message);

    [Fact]
    public void A_side_runs_on_its_own_copy_of_the_library()
    {
        var side = new Side(AppContext.BaseDirectory);
        side.Create("zap-small")();
        Assert.NotSame(typeof(SolveResult).Assembly, Assert.Single(side.Assemblies, assembly => assembly.GetName().Name == "HpSparse"));
    }

    [Fact]
    public void A_side_without_a_library_does_not_borrow_the_heads() =>
        Assert.Throws<FileNotFoundException>(() => new Side(Path.Combine(AppContext.BaseDirectory, "absent")));

    [Fact]
    public void One_small_allocation_is_seen()
    {
        var kept = new object[1];
        Assert.True(new Workload(() => kept[0] = new object(), units: 1).AllocatedBytes() > 0);
        Assert.Equal(0, new Workload(() => kept[0] = kept, units: 1).AllocatedBytes());
    }
}
