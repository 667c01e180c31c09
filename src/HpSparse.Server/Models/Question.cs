using HpSparse.Server.Storage;

namespace HpSparse.Server.Models;

/// <summary>The measurements of a request.</summary>
/// <param name="Measurements">One problem after another.</param>
/// <param name="Count">How many problems they are, if the request says.</param>
[GenerateSerializer]
[Immutable]
[Alias("question")]
internal sealed record Question(double[] Measurements, int? Count)
{
    /// <summary>About what the estimates will take, as coefficients and as signals.</summary>
    public long AnswerBytes(ModelDefinition model) =>
        2 * sizeof(double) * Math.Min(Measurements.LongLength * model.Columns / Math.Max(1, model.Rows), 2 * Bounds.Length);
}

/// <summary>The estimates of some problems, one after another, how each solve ended, and the revision of the model that solved.</summary>
[GenerateSerializer]
[Immutable]
[Alias("answer")]
internal sealed record Answer(double[] Signals, SolveResult[] Results, Guid Revision = default);
