namespace HpSparse.Formats;

/// <summary>What a file is wanted for, which makes some of its readings likelier than others.</summary>
internal enum Role
{
    Matrix,
    Signal,

    /// <summary>The y of a solve, in which a gap is a lost measurement if the user says that there are such.</summary>
    Measurements,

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

    /// <summary>That of the column with a regression's weights, which is data too.</summary>
    public string? Weights { get; init; }

    /// <summary>Whether the user has said that measurements may be lost.</summary>
    public bool AllowsMissing { get; init; }

    public bool HoldsMeasurements => Role == Role.Measurements || Target is not null;

    public bool AllowsGaps => Role == Role.SignalWithGaps || (HoldsMeasurements && AllowsMissing);

    public bool IsTarget(string name) => IsCalled(name, Target);

    public bool IsWeights(string name) => IsCalled(name, Weights);

    /// <summary>The place from 0 that NAME gives as a number from 1.</summary>
    public int IndexAmong(int count, string noun) => int.TryParse(Name, out int number) && number >= 1 && number <= count
        ? number - 1
        : throw new InputException($"it has no {noun} {InputException.Quote(Name)}. Choose one by its number, from 1 to {count}.");

    private static bool IsCalled(string name, string? wanted) =>
        name.ReplaceLineEndings(" ").Equals(wanted, StringComparison.OrdinalIgnoreCase);
}
