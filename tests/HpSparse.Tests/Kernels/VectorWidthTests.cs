using System.Globalization;
using HpSparse.Kernels;

namespace HpSparse.Tests.Kernels;

/// <summary>A run that is meant to test narrower vectors must not quietly test the widest again.</summary>
public sealed class VectorWidthTests
{
    [Fact]
    public void The_kernels_run_at_the_width_that_HPSPARSE_EXPECT_BITS_names()
    {
        int bits = 64 * (Jit.IsWide ? Wide<double>.Count : Native<double>.Whole(64) == 0 ? 0 : Native<double>.Count);

        if (Environment.GetEnvironmentVariable("HPSPARSE_EXPECT_BITS") is { Length: > 0 } expected)
        {
            Assert.Equal(int.Parse(expected, CultureInfo.InvariantCulture), bits);
        }

        // Padding to a cache line must make whole vectors.
        Assert.Contains(bits, new[] { 0, 128, 256, 512 });
    }
}
