namespace HpSparse.Formats;

/// <summary>What a file is wanted for, which makes some of its readings likelier than others.</summary>
internal enum Role
{
    Matrix,
    Signal,

    /// <summary>A signal in which NaN, an empty cell or a transparent pixel marks a gap.</summary>
    SignalWithGaps,

    /// <summary>One of the two signals of a filter, to which a leading zero in both makes no difference.</summary>
    Stream,
}

/// <summary>What is known of a file before it is opened. What the user has not said is null.</summary>
/// <param name="Role">What it is wanted for.</param>
/// <param name="Name">The NAME of FILE:NAME.</param>
internal sealed record ReadOptions(Role Role, string? Name = null)
{
    /// <summary>Whether a table's first line of numbers is a header.</summary>
    public bool? HasHeader { get; init; }

    /// <summary>Whether a table's first column of numbers labels the rows.</summary>
    public bool? HasLabels { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>The name of the column that a regression explains by the others. It is data, whatever it looks like.</summary>
    public string? Target { get; init; }

    public bool AllowsGaps => Role == Role.SignalWithGaps;

    public bool IsTarget(string name) => name.ReplaceLineEndings(" ").Equals(Target, StringComparison.OrdinalIgnoreCase);

    /// <summary>The place from 0 that NAME gives as a number from 1.</summary>
    public int IndexAmong(int count, string noun) => int.TryParse(Name, out int number) && number >= 1 && number <= count
        ? number - 1
        : throw new InputException($"it has no {noun} {InputException.Quote(Name)}. Choose one by its number, from 1 to {count}.");
}
