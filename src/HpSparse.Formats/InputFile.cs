namespace HpSparse.Formats;

/// <summary>
/// A file's possible readings, among which a command chooses by the shape that it needs. It never chooses between equals.
/// </summary>
internal sealed class InputFile(string name, Reading[] readings, Action<string> note)
{
    private readonly string _name = name;
    private readonly Reading[] _readings = readings;

    /// <summary>Chooses a reading of each file so that the two fit together.</summary>
    public static (NumberArray First, NumberArray Second) Choose(InputFile first, InputFile second, Func<Axes, Axes, bool> fit)
    {
        List<Reading[]> pairs = [];
        foreach (Reading one in first._readings)
        {
            pairs.AddRange(Array.ConvertAll<Reading, Reading[]>(second._readings, other => [one, other]));
        }

        Reading[] chosen = Choose([first, second], pairs, pair => fit(pair[0].Shape, pair[1].Shape));
        return (first.Load(chosen[0]), second.Load(chosen[1]));
    }

    public NumberArray Choose(Func<Axes, bool> fits) =>
        Load(Choose([this], [.. Array.ConvertAll<Reading, Reading[]>(_readings, only => [only])], alone => fits(alone[0].Shape))[0]);

    /// <summary>If nothing fits it gives the likeliest, so that the command can say what is wrong with that.</summary>
    private static Reading[] Choose(InputFile[] files, List<Reading[]> choices, Predicate<Reading[]> fits)
    {
        if (choices is [Reading[] only])
        {
            return only;
        }

        Reading[][] fitting = [.. choices.FindAll(fits).OrderBy(Doubt)];
        return fitting switch
        {
            [] => choices.MinBy(Doubt)!,
            [Reading[] one, Reading[] other, ..] when Doubt(one) == Doubt(other) => throw Undecided(files, one, other),
            _ => fitting[0],
        };

        static int Doubt(Reading[] choice) => choice.Sum(reading => reading.Doubt);
    }

    private static InputException Undecided(InputFile[] files, Reading[] one, Reading[] other)
    {
        int file = one[0] == other[0] ? 1 : 0;
        (Guess first, Guess second) = one[file].Guesses.Zip(other[file].Guesses).First(pair => pair.First != pair.Second);
        return new(
            $"{files[file]._name} can be read in two ways. Either {first.Meaning}, which makes it {one[file].Shape}: {first.Way}. "
            + $"Or {second.Meaning}, which makes it {other[file].Shape}: {second.Way}.");
    }

    private NumberArray Load(Reading reading)
    {
        Array.ForEach(reading.Notes, remark => note($"{_name}: {remark}"));
        return InputException.About(_name, reading.Load);
    }
}
