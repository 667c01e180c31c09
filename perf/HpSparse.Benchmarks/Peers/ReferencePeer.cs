using HpSparse.Benchmarks.Workloads;
using HpSparse.Reference;

namespace HpSparse.Benchmarks.Peers;

/// <summary>The paper as plain scalar loops. They are written in double alone, so in float each method returns null.</summary>
internal static class ReferencePeer
{
    public static Workload? Zap<T>(Problem<T> problem, int iterations)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (problem is not Problem<double> wide)
        {
            return null;
        }

        // The reference's own route to A⁺ takes seconds, and is no part of an iteration.
        double[][] inverse = MathNetPeer<double>.PseudoInverse(wide).ToRowArrays();
        return Steps(new ReferenceZap(wide.Entries(), new(Paper.Alpha, Paper.ZapKappa), inverse), wide, iterations, units: iterations);
    }

    public static Workload? Lms<T>(Problem<T> problem, int passes)
        where T : unmanaged, IFloatingPointIeee754<T> => problem is Problem<double> wide
        ? Steps(
            ReferenceLms.Lms(wide.Entries(), new(Paper.Alpha, Paper.LmsKappa(problem.Rows)), Paper.Mu),
            wide,
            passes * wide.Rows,
            units: passes)
        : null;

    private static Workload Steps(ReferenceRecursion recursion, Problem<double> problem, int steps, int units)
    {
        return new Workload(Run, units, () => [.. recursion.Estimate]);

        void Run()
        {
            recursion.Start(problem.Measurements);
            for (int step = 0; step < steps; step++)
            {
                recursion.Step();
            }
        }
    }
}
