using HpSparse.Formats.Models;
using HpSparse.Server.Models;
using Microsoft.AspNetCore.Mvc;

namespace HpSparse.Server.Http;

/// <summary>The query of a solve, which says for doubles what JSON can say in its body. A switch may be its name alone.</summary>
/// <param name="Uncertainty">Whether each result is to have deviations and probabilities.</param>
/// <param name="Missing">Whether NaN is a lost measurement.</param>
/// <param name="Weights">Whether the doubles end in a weight for each measurement.</param>
/// <param name="Outliers">Whether some measurements may be wild.</param>
/// <param name="Clipped">A value that reaches this level or its negative stands for any beyond it.</param>
internal sealed record SolveQuery(
    [FromQuery(Name = Question.UncertaintyName)] string? Uncertainty,
    [FromQuery(Name = Question.MissingName)] string? Missing,
    [FromQuery(Name = Question.WeightsName)] string? Weights,
    [FromQuery(Name = Question.OutliersName)] string? Outliers,
    [FromQuery(Name = Question.ClippedName)] string? Clipped)
{
    /// <summary>A question that still lacks its numbers.</summary>
    public Question Read() => RefusalException.From(() => new Question([], Count: null)
    {
        WantsUncertainty = IsOn(Question.UncertaintyName, Uncertainty),
        AllowsMissing = IsOn(Question.MissingName, Missing),
        WeightsFollow = IsOn(Question.WeightsName, Weights),
        AllowsOutliers = IsOn(Question.OutliersName, Outliers),
        ClipLevel = Clipped is null ? null : DamageDescription.LevelSyntax.Parse(Question.ClippedName, Clipped),
    });

    private static bool IsOn(string name, string? text) => text is not null && Recipe.IsOn(name, text);
}
