namespace HpSparse.Tests.Support;

/// <summary>Assertions that fail on NaN.</summary>
internal static class Expect
{
    public static void Close(double expected, double actual, double tolerance) =>
        Assert.True(Math.Abs(expected - actual) <= tolerance, $"Expected {expected:R} ± {tolerance:E1}, found {actual:R}.");

    public static void Close<T>(ReadOnlySpan<double> expected, ReadOnlySpan<T> actual, double tolerance)
        where T : INumberBase<T>
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
        {
            if (!(Math.Abs(expected[i] - double.CreateTruncating(actual[i])) <= tolerance))
            {
                Assert.Fail($"Entry {i} of {expected.Length}: expected {expected[i]:R} ± {tolerance:E1}, found {actual[i]}.");
            }
        }
    }

    /// <summary>After one call to compile it, <paramref name="work"/> allocates nothing, even right after a full collection.</summary>
    public static void NoAllocation(Action work)
    {
        work();
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        GC.WaitForPendingFinalizers();
        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    /// <summary>Misuse throws, with a message that holds <paramref name="cause"/>.</summary>
    public static void Refusal(string cause, Func<object> misuse) =>
        Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(misuse).Message, StringComparison.Ordinal);
}
