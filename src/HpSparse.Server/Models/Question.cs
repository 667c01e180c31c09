using HpSparse.Formats.Models;
using HpSparse.Server.Storage;

namespace HpSparse.Server.Models;

/// <summary>The measurements of a request, and what it says of them.</summary>
/// <param name="Numbers">The measurements, one problem after another, and then the weights if <see cref="WeightsFollow"/>.</param>
/// <param name="Count">How many problems they are, if the request says.</param>
[GenerateSerializer]
[Immutable]
[Alias("question")]
internal sealed record Question(double[] Numbers, int? Count)
{
    /// <summary>What a request calls its options, in the body and in the query.</summary>
    public const string UncertaintyName = "uncertainty", MissingName = "missing", WeightsName = "weights", OutliersName = "outliers",
        ClippedName = "clipped";

    /// <summary>Damage takes a copy of the measurements, and a weight and a mark for each.</summary>
    private const int CopiesForDamage = 3;

    /// <summary>Whether the answer is to have deviations and probabilities.</summary>
    [Id(0)]
    public bool WantsUncertainty { get; init; }

    /// <summary>Whether NaN is a lost measurement.</summary>
    [Id(1)]
    public bool AllowsMissing { get; init; }

    /// <summary>A list for each problem, or one for all.</summary>
    [Id(2)]
    public double[][]? Weights { get; init; }

    /// <summary>Whether the numbers end in a weight for each measurement. Only the model knows where those start.</summary>
    [Id(3)]
    public bool WeightsFollow { get; init; }

    [Id(4)]
    public bool AllowsOutliers { get; init; }

    [Id(5)]
    public double? ClipLevel { get; init; }

    /// <summary>What its numbers take.</summary>
    public long Bytes => (Numbers.LongLength + (Weights?.Sum(row => row.LongLength) ?? 0)) * sizeof(double);

    public DamageDescription Describe() => new(AllowsMissing, Weights is not null || WeightsFollow, AllowsOutliers, ClipLevel);

    /// <summary>About what the estimates, and all else that was asked for, will take: as they are solved, and as sent.</summary>
    public long AnswerBytes(ModelDefinition model) =>
        ((WantsUncertainty ? 3 : 1) * 2 * sizeof(double)
            * Math.Min(Numbers.LongLength * model.Columns / Math.Max(1, model.Rows), 2 * Bounds.Length))
        + (Describe().IsEmpty ? 0 : CopiesForDamage * sizeof(double) * Numbers.LongLength);
}

/// <summary>What some problems were solved to, one after another.</summary>
/// <param name="Signals">The estimates.</param>
/// <param name="Deviations">One for each coefficient, real or complex; empty unless asked for.</param>
/// <param name="Probabilities">Likewise.</param>
/// <param name="Outliers">Whether each measurement was taken for one; empty unless they were allowed.</param>
/// <param name="Results">How each solve ended.</param>
/// <param name="Revision">That of the model which solved.</param>
[GenerateSerializer]
[Immutable]
[Alias("answer")]
internal sealed record Answer(
    double[] Signals, double[] Deviations, double[] Probabilities, bool[] Outliers, SolveResult[] Results, Guid Revision = default);
