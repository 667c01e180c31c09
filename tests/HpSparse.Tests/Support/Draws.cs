using CsCheck;

namespace HpSparse.Tests.Support;

internal static class Draws
{
    /// <summary>Checks a property on the same draws in every run. CsCheck's own seed fixes only the first, so each is given one.</summary>
    public static void Check<TDraw>(this Gen<TDraw> draws, Action<TDraw> property, int count = 10)
    {
        for (uint seed = 0; seed < count; seed++)
        {
            draws.Sample(property, seed: new PCG(1, 0x9E3779B97F4A7C15 * (seed + 1)).ToString(), iter: 1, threads: 1);
        }
    }
}
