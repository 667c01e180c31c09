namespace HpSparse.Formats.Text;

/// <summary>Which of a table's empty lines and cells a reading takes for gaps. The others are spacing.</summary>
/// <param name="Above">The rows above the numbers.</param>
/// <param name="Below">Those below them.</param>
/// <param name="Right">The cells at the end of a single row.</param>
/// <param name="SkipsInner">Whether the empty rows among the numbers are spacing.</param>
internal readonly record struct EmptyPlaces(int Above, int Below, int Right = 0, bool SkipsInner = false)
{
    private const string AsGaps = "write NaN for each gap", AsSpacing = "remove what is empty there";

    /// <summary>The answers, among which only the number of measurements can choose.</summary>
    /// <param name="likeliest">What the table itself suggests.</param>
    /// <param name="most">All that is empty around the numbers.</param>
    /// <param name="hasInner">Whether a row among them is.</param>
    public static IEnumerable<(EmptyPlaces Gaps, Guess[] Guesses)> Offer(EmptyPlaces likeliest, EmptyPlaces most, bool hasInner)
    {
        Guess inner = new("its empty rows are gaps", AsGaps, IsLikely: true);

        // A row may end in a separator that is followed by no cell.
        IEnumerable<(EmptyPlaces, Guess[])> answers =
            from above in Counts("above", likeliest.Above, 0, most.Above)
            from below in Counts("below", likeliest.Below, 0, most.Below)
            from right in Counts("after", likeliest.Right, Math.Max(0, most.Right - 1), most.Right)
            select (new EmptyPlaces(above.Count, below.Count, right.Count), new[] { inner, above.Guess, below.Guess, right.Guess });
        return hasInner
            ? answers.Append((new(0, 0, SkipsInner: true), [new("its empty rows are spacing", "remove them", IsLikely: false)]))
            : answers;
    }

    private static IEnumerable<(int Count, Guess Guess)> Counts(string side, int likeliest, params int[] others) =>
        from count in others.Prepend(likeliest).Distinct()
        let meaning = $"it has {Plural.Of(count, "gap")} {side} the numbers"
        select (count, new Guess(meaning, count == 0 ? AsSpacing : AsGaps, IsLikely: count == likeliest));
}
