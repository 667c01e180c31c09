using HpSparse.Attraction;
using HpSparse.Benchmarks.Workloads;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Benchmarks.Peers;

/// <summary>
/// The same iterations as anyone would write them on BLAS. BLAS has no attractor, so the peer borrows the library's vectorised
/// one, and its aligned, padded rows too. It judges no stop rule. Each method returns null where OpenBLAS is absent.
/// </summary>
internal static class BlasPeer<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly Recursions<T> Attraction = Recursions<T>.For(Attractor.PiecewiseLinear);

    /// <summary>S += (B − S·Qᵀ)·Q, with two gemv for one signal and two gemm for several.</summary>
    public static Workload? Zap(Problem<T> problem, int iterations)
    {
        if (!OpenBlas.IsPresent)
        {
            return null;
        }

        (Matrix<T> lower, Matrix<T> q) = BlasSetUp<T>.Orthonormalise(problem);
        Matrix<T> targets = BlasSetUp<T>.Whiten(problem, lower);
        (Matrix<T> s, Matrix<T> gaps) = (new(problem.Count, problem.Columns), new(problem.Count, problem.Rows));
        var pull = Pull<T>.From(Paper.Alpha, Paper.ZapKappa);
        return new Workload(
            Run, iterations * problem.Count, () => [.. Enumerable.Range(0, s.Rows).SelectMany(row => Workload.Widen<T>(s[row]))]);

        void Run()
        {
            s.Clear();
            Project();
            for (int iteration = 0; iteration < iterations; iteration++)
            {
                for (int signal = 0; signal < s.Rows; signal++)
                {
                    Attraction.Attract(s.Padded[signal], pull);
                }

                Project();
            }
        }

        void Project()
        {
            for (int signal = 0; signal < s.Rows; signal++)
            {
                targets[signal].CopyTo(gaps[signal]);
            }

            if (s.Rows == 1)
            {
                Blas<T>.Gemv(-1, q, transpose: false, s[0], gaps[0]);
                Blas<T>.Gemv(1, q, transpose: true, gaps[0], s[0]);
            }
            else
            {
                Blas<T>.Gemm(-1, s, q, transpose: true, gaps);
                Blas<T>.Gemm(1, gaps, q, transpose: false, s);
            }
        }
    }

    /// <summary>One dot, the attractor and one axpy for each row.</summary>
    public static Workload? Lms(Problem<T> problem, int passes) => Rows(problem, passes, window: 1, byGemv: false);

    /// <summary>The window's rows as two gemv, or as a dot and an axpy each. Which is faster depends on the size.</summary>
    public static Workload? EfwLms(Problem<T> problem, int passes, bool byGemv) => Rows(problem, passes, Paper.Window, byGemv);

    private static Workload? Rows(Problem<T> problem, int passes, int window, bool byGemv)
    {
        if (!OpenBlas.IsPresent)
        {
            return null;
        }

        // The rows are laid out in the order they are met, and the wrapped ones repeated, so that every window is one block.
        int[] order = [.. Enumerable.Range(problem.Rows + 2 - window, problem.Rows + window - 1).Select(row => row % problem.Rows)];
        var rows = new Matrix<T>(order.Length, problem.Columns);
        for (int row = 0; row < order.Length; row++)
        {
            problem.Operator.ToMatrix()[order[row]].CopyTo(rows[row]);
        }

        T[] y = Array.ConvertAll(order, row => problem.Measurements[row]);
        T[] steps = [.. Enumerable.Range(0, window).Reverse().Select(age => Real<T>.From(Paper.Mu * Math.Pow(Paper.Forgetting, age)))];
        (Buffer<T> estimate, Buffer<T> errors) = (new(problem.Columns), new(window));
        var pull = Pull<T>.From(Paper.Alpha, Paper.LmsKappa(problem.Rows));
        return new Workload(Run, passes, () => Workload.Widen<T>(estimate.Span));

        void Run()
        {
            estimate.Span.Clear();
            for (int pass = 0; pass < passes; pass++)
            {
                if (byGemv)
                {
                    PassByBlocks(estimate.Span, errors.Span);
                }
                else
                {
                    PassByRows(estimate.Span, errors.Span);
                }
            }
        }

        void PassByRows(Span<T> s, Span<T> gains)
        {
            for (int first = 0; first + window <= y.Length; first++)
            {
                for (int i = 0; i < gains.Length; i++)
                {
                    gains[i] = steps[i] * (y[first + i] - Blas<T>.Dot(rows[first + i], s));
                }

                Attraction.Attract(estimate.Padded, pull);
                for (int i = 0; i < gains.Length; i++)
                {
                    Blas<T>.Axpy(gains[i], rows[first + i], s);
                }
            }
        }

        void PassByBlocks(Span<T> s, Span<T> gains)
        {
            for (int first = 0; first + window <= y.Length; first++)
            {
                Matrix<T> block = rows.RowRange(first, window);
                y.AsSpan(first, window).CopyTo(gains);
                Blas<T>.Gemv(-1, block, transpose: false, s, gains);
                for (int i = 0; i < gains.Length; i++)
                {
                    gains[i] *= steps[i];
                }

                Attraction.Attract(estimate.Padded, pull);
                Blas<T>.Gemv(1, block, transpose: true, gains, s);
            }
        }
    }
}
