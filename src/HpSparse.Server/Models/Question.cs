using HpSparse.Server.Storage;

namespace HpSparse.Server.Models;

/// <summary>The measurements of a request.</summary>
/// <param name="Measurements">One problem after another.</param>
/// <param name="Count">How many problems they are, if the request says.</param>
/// <param name="WantsUncertainty">Whether the answer is to have deviations and probabilities.</param>
[GenerateSerializer]
[Immutable]
[Alias("question")]
internal sealed record Question(double[] Measurements, int? Count, bool WantsUncertainty = false)
{
    /// <summary>What a request calls <see cref="WantsUncertainty"/>.</summary>
    public const string UncertaintyName = "uncertainty";

    /// <summary>About what the estimates, and any deviations and probabilities, will take: as they are solved, and as sent.</summary>
    public long AnswerBytes(ModelDefinition model) =>
        (WantsUncertainty ? 3 : 1) * 2 * sizeof(double)
        * Math.Min(Measurements.LongLength * model.Columns / Math.Max(1, model.Rows), 2 * Bounds.Length);
}

/// <summary>What some problems were solved to, one after another.</summary>
/// <param name="Signals">The estimates.</param>
/// <param name="Deviations">One for each coefficient, real or complex; empty unless asked for.</param>
/// <param name="Probabilities">Likewise.</param>
/// <param name="Results">How each solve ended.</param>
/// <param name="Revision">That of the model which solved.</param>
[GenerateSerializer]
[Immutable]
[Alias("answer")]
internal sealed record Answer(
    double[] Signals, double[] Deviations, double[] Probabilities, SolveResult[] Results, Guid Revision = default);
