using System.Numerics.Tensors;
using HpSparse.Benchmarks.Workloads;
using HpSparse.Memory;

namespace HpSparse.Benchmarks.Peers;

/// <summary>
/// The solvers' set-up on BLAS and LAPACK. Like a constructor, it allocates what it keeps. Unlike one, it assumes independent
/// rows and factorises a float matrix in float.
/// </summary>
internal static class BlasSetUp<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>syrk, potrf and trsm. The answer is A⁺y.</summary>
    public static Workload? Zap(Problem<T> problem)
    {
        (Matrix<T> Lower, Matrix<T> Q) factors = default;
        return OpenBlas.IsPresent ? new Workload(() => factors = Orthonormalise(problem), units: 1, Solve) : null;

        double[] Solve()
        {
            var s = new Buffer<T>(problem.Columns);
            Blas<T>.Gemv(1, factors.Q, transpose: true, Whiten(problem, factors.Lower)[0], s.Span);
            return Workload.Widen<T>(s.Span);
        }
    }

    /// <summary>Unit columns, syrk, syevd and gemm. The answer is the measurements of the shortest solution.</summary>
    public static Workload? Auto(Problem<T> problem)
    {
        var scales = new T[problem.Columns];
        Matrix<T> whitening = default, q = default;
        return OpenBlas.IsPresent ? new Workload(Run, units: 1, Solve) : null;

        void Run()
        {
            Matrix<T> unit = UnitColumns(problem.Operator.ToMatrix(), scales);
            whitening = Blas<T>.Syrk(unit);
            Buffer<T> power = Blas<T>.Syevd(whitening);
            for (int row = 0; row < whitening.Rows; row++)
            {
                TensorPrimitives.Multiply(whitening[row], T.One / T.Sqrt(power.Span[row]), whitening[row]);
            }

            q = new Matrix<T>(problem.Rows, problem.Columns);
            Blas<T>.Gemm(1, whitening, unit, transpose: false, q);
            GC.KeepAlive(unit);
        }

        double[] Solve()
        {
            (Buffer<T> y, Buffer<T> b, Buffer<T> s) = (new(problem.Rows), new(problem.Rows), new(problem.Columns));
            problem.Y().CopyTo(y.Span);
            Blas<T>.Gemv(1, whitening, transpose: false, y.Span, b.Span);
            Blas<T>.Gemv(1, q, transpose: true, b.Span, s.Span);
            TensorPrimitives.Multiply<T>(s.Span, scales, s.Span);
            return problem.Measure(s.Span);
        }
    }

    /// <summary>A = L·Q, where Q has orthonormal rows.</summary>
    public static (Matrix<T> Lower, Matrix<T> Q) Orthonormalise(Problem<T> problem)
    {
        Matrix<T> a = problem.Operator.ToMatrix();
        Matrix<T> lower = Blas<T>.Syrk(a);
        Blas<T>.Potrf(lower);
        var q = new Matrix<T>(a.Rows, a.Columns);
        for (int row = 0; row < a.Rows; row++)
        {
            a[row].CopyTo(q[row]);
        }

        Blas<T>.Trsm(lower, q);
        return (lower, q);
    }

    /// <summary>L⁻¹y, one problem in each row.</summary>
    public static Matrix<T> Whiten(Problem<T> problem, Matrix<T> lower)
    {
        var y = new Matrix<T>(problem.Count, problem.Rows);
        for (int row = 0; row < y.Rows; row++)
        {
            problem.Y(row).CopyTo(y[row]);
        }

        Matrix<T> columns = y.Transpose();
        Blas<T>.Trsm(lower, columns);
        return columns.Transpose();
    }

    private static Matrix<T> UnitColumns(Matrix<T> a, Span<T> scales)
    {
        scales.Clear();
        for (int row = 0; row < a.Rows; row++)
        {
            TensorPrimitives.MultiplyAdd<T>(a[row], a[row], scales, scales);
        }

        TensorPrimitives.ReciprocalSqrt(scales, scales);
        var unit = new Matrix<T>(a.Rows, a.Columns);
        for (int row = 0; row < a.Rows; row++)
        {
            TensorPrimitives.Multiply<T>(a[row], scales, unit[row]);
        }

        return unit;
    }
}
