using System.Numerics;

namespace HpSparse.Formats.Models;

/// <summary>How sure a solve is of each coefficient, with one signal in each row. Both are real, also for complex coefficients.</summary>
/// <param name="Deviation">The root mean square of the error's magnitude; infinite where the solver has no estimate.</param>
/// <param name="Probability">That of belonging to the sparse part.</param>
internal sealed record Uncertainty(DenseArray Deviation, DenseArray Probability)
{
    public static bool IsGivenBy(SolveModel model) => model is { Options: AutoOptions, Form: null };

    /// <summary>Refuses a model that does not give it, in the name of the option that asked.</summary>
    public static void Require(SolveModel model, string option)
    {
        if (!IsGivenBy(model))
        {
            string cause = model.Options is not AutoOptions
                ? "needs the default solver, since the others have no posterior. Leave out --method."
                : $"does not go with --basis auto{(model.Matrix.Instrument is null ? "" : $", the default for '{model.Matrix.Name}'")}, "
                    + "which has no sparse part. Name a basis, such as --basis dct, to get those of its coefficients.";
            throw new InputException($"{option} {cause}");
        }
    }

    /// <summary>From what a solver wrote, which has a number for each part of a coefficient.</summary>
    public static Uncertainty Of<T>(SolveModel model, T[] deviation, T[] probability)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // The parts' variances add up, and the parts are present or absent together.
        return new(Rows(deviation).Plotted(), Rows(probability).Part(0));

        DenseArray Rows(T[] values) => model.Coefficients(Precisions.Widen(values));
    }
}
