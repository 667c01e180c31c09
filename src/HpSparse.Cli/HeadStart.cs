using System.Runtime.CompilerServices;

namespace HpSparse.Cli;

/// <summary>
/// Most of a small solve's time goes to loading and compiling its code. A spare processor can do that on a made-up problem, while
/// this one reads the arguments and the files.
/// </summary>
internal static class HeadStart
{
    /// <summary>Just large enough to be solved without a factorisation.</summary>
    private const int Rows = 56, Columns = 128;

    public static void Begin(string[] arguments)
    {
        if (arguments is ["solve", ..] && Environment.ProcessorCount > 1 && RuntimeFeature.IsDynamicCodeCompiled)
        {
            new Thread(Rehearse) { IsBackground = true }.Start();
        }
    }

    private static void Rehearse()
    {
        DenseMatrix<double> a = SensingOperator.Bernoulli<double>(Rows, Columns, seed: 1);
        double[] s = new double[Columns], y = new double[Rows];
        s[0] = 1;
        a.Apply(s, y);
        y[0] += 0.1;
        AutoSolver.SolveOnce<double>(a, y, s);
    }
}
