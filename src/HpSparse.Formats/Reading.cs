namespace HpSparse.Formats;

/// <summary>One answer to a question that a file leaves open.</summary>
/// <param name="Meaning">What it takes the file to mean.</param>
/// <param name="Way">How the user can ask for it.</param>
/// <param name="IsLikely">If not, it is taken only when no likely answer has the shape that is needed.</param>
internal sealed record Guess(string Meaning, string Way, bool IsLikely)
{
    /// <summary>Which answers to a yes-or-no question to offer, and whether each is likely. The user's word outranks the file's.</summary>
    /// <param name="said">The user's answer.</param>
    /// <param name="odds">What the file suggests.</param>
    public static IEnumerable<(bool Answer, bool IsLikely)> Weigh(bool? said, Odds odds) => (said, odds) switch
    {
        (not true, Odds.Never) => [(false, true)],
        (bool answer, _) => [(answer, true), (!answer, false)],
        (_, Odds.Unlikely) => [(false, true), (true, false)],
        (_, Odds.Even) => [(false, true), (true, true)],
        _ => [(true, true), (false, false)],
    };
}

internal enum Odds
{
    Never,
    Unlikely,
    Even,
    Likely,
}

/// <summary>One way to read a file. Most files have only one.</summary>
/// <param name="Shape">What <paramref name="Load"/> would give.</param>
/// <param name="Load">Gives the numbers.</param>
internal sealed record Reading(Axes Shape, Func<NumberArray> Load)
{
    public Guess[] Guesses { get; init; } = [];

    /// <summary>What the user is told if this reading is taken.</summary>
    public string[] Notes { get; init; } = [];

    public int Doubt => Guesses.Count(guess => !guess.IsLikely);

    public static Reading[] Only(NumberArray array, params string[] notes) => [new(array.Axes, () => array) { Notes = notes }];
}
