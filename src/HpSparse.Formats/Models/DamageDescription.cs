namespace HpSparse.Formats.Models;

/// <summary>What a user says may be wrong with the measurements. Unlike a model's options, it may differ from solve to solve.</summary>
/// <param name="AllowsMissing">Whether NaN is a lost measurement.</param>
/// <param name="HasWeights">Whether weights are given.</param>
/// <param name="AllowsOutliers">Whether some may be wild.</param>
/// <param name="ClipLevel">A value that reaches this or its negative stands for any beyond it.</param>
internal sealed record DamageDescription(bool AllowsMissing, bool HasWeights, bool AllowsOutliers, double? ClipLevel)
{
    public static ValueSyntax<double> LevelSyntax => ValueSyntax.Positive("LEVEL");

    public bool IsEmpty => !(AllowsMissing || HasWeights || AllowsOutliers || ClipLevel is not null);

    /// <summary>Refuses what the method does not take, ahead of its set-up and whether or not these measurements have a gap.</summary>
    public void Check(Method method)
    {
        (string Flag, string Noun, string Methods)? refused = method switch
        {
            Method.Auto => null,
            _ when AllowsOutliers => ("--outliers", "outliers", "auto"),
            _ when ClipLevel is not null => ("--clipped", "clipped values", "auto"),
            Method.Omp => null,
            _ when HasWeights => ("--weights", "weights", "auto or omp"),
            _ when AllowsMissing => ("--missing", "lost measurements", "auto or omp"),
            _ => null,
        };
        if (refused is (string flag, string noun, string methods))
        {
            throw new InputException(
                $"{flag} does not apply to --method {ValueSyntax.NameOf(method)}, which takes no {noun}. Use --method {methods}.");
        }
    }
}
