using HpSparse.Reference;

namespace HpSparse.Tests.Support;

/// <summary>y = As + noise, with A and y rounded to <typeparamref name="T"/> so that the reference sees what the library sees.</summary>
internal sealed class Problem<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public Problem(double[][] a, double[] signal, double noise = 0, int seed = 1)
    {
        (A, Signal) = (a.Rounded<T>(), signal);
        double[] y = Plain.Multiply(A, signal);
        Plain.Add(noise, new Random(2000 + seed).Gaussians(y.Length), y);
        Y = y.Rounded<T>();
    }

    public Problem(double[][] a, int sparsity, double noise = 0, int seed = 1)
        : this(a, Planted.Signal(a[0].Length, sparsity, seed), noise, seed)
    {
    }

    public double[][] A { get; }

    public double[] Signal { get; }

    public double[] Y { get; }

    public int[] Support => [.. Enumerable.Range(0, Signal.Length).Where(i => Signal[i] != 0)];

    /// <summary>A problem that every solver can do, at a size that is a multiple of no vector.</summary>
    public static Problem<T> Easy(double noise = 0, int seed = 1) => new(Planted.Gaussian(43, 101), 5, noise, seed);

    public SparseSolver<T> Prepare(SolverOptions options) => options.For(A.ToDense<T>());

    public Answer Solve(SolverOptions options, SolveControl<T> control = default) => Prepare(options).Run(Y, control);
}
