using System.Numerics.Tensors;
using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Operators;

namespace HpSparse.Solvers.Imaging;

/// <summary>Shortens a gradient in the directions that A sees far too well, since they would hold back the step in all others.</summary>
internal abstract class Preconditioner<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static Preconditioner<T> None { get; } = new Mean(share: 1);

    public virtual int ScratchLength => 0;

    /// <summary>For the constant, which sums of pixels see better than anything else.</summary>
    /// <param name="probe">Of the operator.</param>
    /// <param name="balance">Of its rows.</param>
    /// <param name="most">What is to be left of a large eigenvalue.</param>
    public static Preconditioner<T> OfMean(Probe<T> probe, Balance<T> balance, double most)
    {
        Array.Fill(probe.Signal, T.One);
        probe.Operator.Apply(probe.Signal, probe.Image, probe.Scratch);
        balance.Scale(probe.Image);
        return probe.Operator.IsComplex ? None : new Mean(Math.Min(1, most * probe.Signal.Length / Vectors<T>.Energy(probe.Image)));
    }

    /// <summary>For each band of wavelets. Many views see a picture the better the coarser its detail is.</summary>
    /// <param name="probe">Of the operator.</param>
    /// <param name="balance">Of its rows.</param>
    /// <param name="most">What is to be left of a large eigenvalue.</param>
    /// <param name="form">The picture's.</param>
    public static Preconditioner<T> OfBands(Probe<T> probe, Balance<T> balance, double most, SignalForm form)
    {
        Basis<T> basis = Basis.WholeDb4<T>(form.Height, form.Width);
        basis = probe.Operator.IsComplex ? new PartwiseBasis<T>(basis) : basis;
        T[] coefficients = new T[basis.Length], scratch = new T[basis.ScratchLength];
        probe.FillSigns(probe.Signal);
        probe.Operator.Apply(probe.Signal, probe.Image, probe.Scratch);
        balance.Scale(probe.Image);
        balance.Scale(probe.Image);
        probe.Operator.ApplyAdjoint(probe.Image, probe.Signal, probe.Scratch);
        basis.Analyze(probe.Signal, coefficients, scratch);

        // A coarse band has too few coefficients to be measured alone, and is taken to be seen as well as any finer one.
        int[] edges = [0, .. basis.BandEnds];
        var gains = new (Range Band, T Gain)[edges.Length - 1];
        double largest = most;
        for (int band = gains.Length - 1; band >= 0; band--)
        {
            Span<T> response = coefficients.AsSpan(edges[band]..edges[band + 1]);
            largest = Math.Max(largest, Math.Sqrt(Vectors<T>.Energy(response) / response.Length));
            gains[band] = (edges[band]..edges[band + 1], Real<T>.From(most / largest));
        }

        return new Bands(basis, gains);
    }

    public abstract void Apply(Span<T> gradient, Span<T> scratch);

    private sealed class Mean(double share) : Preconditioner<T>
    {
        public override void Apply(Span<T> gradient, Span<T> scratch)
        {
            if (share < 1)
            {
                TensorPrimitives.Add(gradient, Real<T>.From((share - 1) * Vectors<T>.Sum(gradient) / gradient.Length), gradient);
            }
        }
    }

    private sealed class Bands(Basis<T> basis, (Range Band, T Gain)[] gains) : Preconditioner<T>
    {
        public override int ScratchLength => checked(basis.Length + basis.ScratchLength);

        public override void Apply(Span<T> gradient, Span<T> scratch)
        {
            Span<T> coefficients = scratch[..basis.Length];
            basis.Analyze(gradient, coefficients, scratch[basis.Length..]);
            foreach ((Range band, T gain) in gains)
            {
                Vectors<T>.Scale(gain, coefficients[band]);
            }

            basis.Synthesize(coefficients, gradient, scratch[basis.Length..]);
        }
    }
}
