using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Operators;

namespace HpSparse.Solvers.Imaging;

/// <summary>
/// The eigenvalues of AAᵀ on rows of about unit length, as a few steps of Lanczos's method sum them up. They tell how far a step may go,
/// and how much error a held-out measurement overlooks because its neighbours all but fix it.
/// </summary>
/// <param name="Values">Some eigenvalues that stand for all.</param>
/// <param name="Shares">The share of them all for which each stands.</param>
internal sealed record RowSpectrum(double[] Values, double[] Shares)
{
    /// <summary>Enough to find a lone eigenvalue among 10⁷ that is a tenth above the others.</summary>
    private const int Steps = 16;

    /// <summary>Neither these steps nor a descent tell smaller eigenvalues from this one.</summary>
    private const double Resolution = 0.05;

    public static RowSpectrum Flat { get; } = new([1], [1]);

    public double Largest => Values.Max();

    /// <summary>Whether its largest values hold little of its sum, as with rays. Under a blur they hold most of it.</summary>
    public bool HasThinTop => Values.Zip(Shares).Sum(part => part.First * part.Second * (part.First > Largest / 4 ? 2 : -1)) < 0;

    /// <summary>Whether most of it is beyond a descent's reach, as under a wide blur.</summary>
    public bool IsMostlyUnresolved => ErrorBehind(new(Variance: 1, Leverage: 1, Noise: 0)) > 1 / Resolution / 2;

    /// <param name="probe">Of the operator.</param>
    /// <param name="balance">Of its rows.</param>
    /// <param name="preconditioner">What stands between Aᵀ and A.</param>
    public static RowSpectrum Of<T>(Probe<T> probe, Balance<T> balance, Preconditioner<T> preconditioner)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        SensingOperator<T> a = probe.Operator;
        T[] next = probe.Image, latest = probe.OtherImage, earlier = new T[a.Rows], scratch = new T[preconditioner.ScratchLength];
        probe.FillSigns(probe.Signal);
        a.Apply(probe.Signal, latest, probe.Scratch);
        probe.FillSigns(next);
        for (int row = 0; row < next.Length; row++)
        {
            // Empty rows are left out. They would be eigenvalues of zero that no miss shows.
            next[row] = latest[row] == T.Zero ? T.Zero : next[row];
        }

        var tridiagonal = new Matrix<double>(Steps, Steps);
        double length = Scaling<T>.Norm(next), rounding = 0;
        int step = 0;
        for (; step < Steps && length > rounding; step++)
        {
            (earlier, latest, next) = (latest, next, earlier);
            Vectors<T>.Scale(Real<T>.From(1 / length), latest);
            latest.CopyTo(next, 0);
            balance.Scale(next);
            a.ApplyAdjoint(next, probe.Signal, probe.Scratch);
            preconditioner.Apply(probe.Signal, scratch);
            a.Apply(probe.Signal, next, probe.Scratch);
            balance.Scale(next);
            if (step > 0)
            {
                tridiagonal[step, step - 1] = tridiagonal[step - 1, step] = length;
                Vectors<T>.Axpy(Real<T>.From(-length), earlier, next);
            }

            T diagonal = Vectors<T>.Dot(latest, next);
            Vectors<T>.Axpy(-diagonal, latest, next);
            tridiagonal[step, step] = Real<T>.ToDouble(diagonal);
            (length, rounding) = (Scaling<T>.Norm(next), Math.Sqrt(Real<T>.Epsilon) * tridiagonal[0, 0]);
        }

        Eigen<double> eigen = Eigen<double>.Of(tridiagonal, workers: null);
        return step == 0 ? Flat : new(
            Array.ConvertAll(eigen.Values, value => Math.Max(0, value)),
            [.. Enumerable.Range(0, Steps).Select(k => Math.Pow(eigen.Vectors[k, 0], 2))]);
    }

    /// <summary>
    /// The variance v of a white error that would cause such misses. A miss is what the other rows leave open of one, so its variance is
    /// the harmonic mean of v·value + noise.
    /// </summary>
    public double ErrorBehind(Misfit misfit)
    {
        double low = 0, high = 1 / Resolution, noise = 1 - misfit.Leverage;
        while (high - low > 1e-3 * Resolution)
        {
            double middle = (low + high) / 2, precision = 0;
            for (int k = 0; k < Values.Length; k++)
            {
                precision += Shares[k] / ((middle * Math.Max(Values[k], Resolution)) + noise);
            }

            (low, high) = precision > 1 ? (middle, high) : (low, middle);
        }

        return high * misfit.Variance;
    }
}
