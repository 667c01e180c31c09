using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Benchmarks.Workloads;

/// <summary>The library's own dot and axpy beside those of <see cref="TensorPrimitives"/>, on aligned vectors. Timed per call.</summary>
internal static class Level1<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Calls = 100;

    public static Workload Dot(int length, bool ours)
    {
        (Buffer<T> x, Buffer<T> y) = (Ramp(length), Ramp(length));
        T sum = T.Zero;
        return new Workload(Run, Calls, () => [double.CreateChecked(sum)]);

        void Run()
        {
            for (int call = 0; call < Calls; call++)
            {
                sum = ours ? Vectors<T>.Dot(x.Span, y.Span) : TensorPrimitives.Dot<T>(x.Span, y.Span);
            }
        }
    }

    public static Workload Axpy(int length, bool ours)
    {
        (Buffer<T> x, Buffer<T> y) = (Ramp(length), Ramp(length));
        T scale = T.CreateChecked(0.5);
        return new Workload(Run, Calls, () => Workload.Widen<T>(y.Span));

        void Run()
        {
            for (int call = 0; call < Calls; call++)
            {
                if (ours)
                {
                    Vectors<T>.Axpy(scale, x.Span, y.Span);
                }
                else
                {
                    TensorPrimitives.MultiplyAddEstimate<T>(x.Span, scale, y.Span, y.Span);
                }
            }
        }
    }

    /// <summary>
    /// Two ways to read a matrix once: as one stream, and several rows at a time. Which is faster depends on where it lives.
    /// </summary>
    public static Workload[] Reads(Problem<T> problem)
    {
        Matrix<T> a = problem.Operator.ToMatrix().Padded;
        (Buffer<T> x, Buffer<T> y) = (Ramp(a.Columns), Ramp(a.Rows));
        return
        [
            new Workload(() => Vectors<T>.Energy(a.Storage), units: 1),
            new Workload(() => RowProducts<T>.Multiply(a, x.Span, y.Span), units: 1),
        ];
    }

    private static Buffer<T> Ramp(int length)
    {
        var ramp = new Buffer<T>(length);
        for (int i = 0; i < length; i++)
        {
            ramp.Span[i] = T.CreateChecked((i + 1.0) / length);
        }

        return ramp;
    }
}
