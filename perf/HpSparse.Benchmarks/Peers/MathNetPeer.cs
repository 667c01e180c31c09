using HpSparse.Attraction;
using HpSparse.Benchmarks.Workloads;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HpSparse.Benchmarks.Peers;

/// <summary>ZAP on Math.NET Numerics' managed provider, into vectors made beforehand and with the library's attractor.</summary>
internal static class MathNetPeer<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static Matrix<T> PseudoInverse(Problem<T> problem)
    {
        Matrix<T> a = CreateMatrix.DenseOfRowArrays(problem.Entries());
        return a.TransposeAndMultiply(a).Cholesky().Solve(a).Transpose();
    }

    public static Workload Zap(Problem<T> problem, int iterations)
    {
        Control.UseManaged();
        Control.UseSingleThread();
        Matrix<T> a = CreateMatrix.DenseOfRowArrays(problem.Entries()), inverse = PseudoInverse(problem);
        var estimate = new T[problem.Columns];
        var y = CreateVector.DenseOfArray(problem.Y().ToArray());
        var s = CreateVector.Dense(estimate);
        var gap = CreateVector.Dense<T>(problem.Rows);
        var correction = CreateVector.Dense<T>(problem.Columns);
        var attraction = Recursions<T>.For(Attractor.PiecewiseLinear);
        var pull = Pull<T>.From(Paper.Alpha, Paper.ZapKappa);
        return new Workload(Run, iterations, () => Workload.Widen<T>(estimate));

        void Run()
        {
            inverse.Multiply(y, s);
            for (int iteration = 0; iteration < iterations; iteration++)
            {
                attraction.Attract(estimate, pull);
                a.Multiply(s, gap);
                y.Subtract(gap, gap);
                inverse.Multiply(gap, correction);
                s.Add(correction, s);
            }
        }
    }
}
