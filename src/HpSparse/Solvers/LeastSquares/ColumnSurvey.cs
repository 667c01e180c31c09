using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>How far a few of the atoms are from the random ones that message passing assumes.</summary>
/// <param name="Coherence">The largest correlation that a typical atom has with another.</param>
/// <param name="WorstCoherence">The largest that any of them has.</param>
/// <param name="Kurtosis">That of a typical atom's entries: 3 for Gaussian ones, and M over their number for a few equal ones.</param>
internal readonly record struct ColumnSurvey(double Coherence, double WorstCoherence, double Kurtosis)
{
    private const int Samples = 7;

    /// <summary>Above this correlation two columns are near twins.</summary>
    private const double Alike = 0.7;

    /// <summary>Above this kurtosis a column rests on a few rows, as in tomography or pooling.</summary>
    private const double Spiky = 6;

    /// <summary>Whether a typical column has a near twin, as in a blur.</summary>
    public bool HasTwins => Coherence > Alike;

    public bool HasAnyTwins => WorstCoherence > Alike;

    public bool IsSpiky => Kurtosis > Spiky;

    public bool LooksRandom => !HasAnyTwins && !IsSpiky;

    public static ColumnSurvey Of<T>(Atoms<T> atoms, CoefficientLayout layout)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Matrix<T> samples = new Matrix<T>(Samples, atoms.Rows).Padded;
        var scratch = new T[atoms.ScratchLength];
        int ColumnOf(int sample) => (int)((sample + 0.5) * atoms.Columns / Samples);
        for (int sample = 0; sample < Samples; sample++)
        {
            atoms.CopyAtom(ColumnOf(sample), samples[sample], scratch);
        }

        double[] coherences = new double[Samples], kurtoses = new double[Samples];
        atoms.CorrelateEach(samples, (sample, correlations) =>
        {
            Span<T> atom = samples[sample];
            correlations[ColumnOf(sample)] = T.Zero;
            if (layout.IsComplex)
            {
                ComplexPairs<T>.ToMagnitudes(correlations);
            }

            // A complex column with real entries leaves half of the parts empty, and is no spikier for that.
            double energy = Math.Max(Vectors<T>.Energy(atom), Real<T>.Negligible);
            coherences[sample] = Real<T>.ToDouble(Vectors<T>.MaxAbs(correlations)) / energy;
            Vectors<T>.Multiply(atom, atom, atom);
            kurtoses[sample] = atoms.Rows / layout.MeasurementParts * Vectors<T>.Energy(atom) / (energy * energy);
        });

        Array.Sort(coherences);
        Array.Sort(kurtoses);
        return new ColumnSurvey(coherences[Samples / 2], coherences[^1], kurtoses[Samples / 2]);
    }
}
