namespace HpSparse.Formats;

/// <summary>A variable, array, field or sheet of a file that can hold several.</summary>
/// <param name="Name">With the names of the structs or groups that hold it, joined by dots.</param>
/// <param name="Kind">Its shape, or else what it is.</param>
/// <param name="Read">Null if it holds no numbers.</param>
internal sealed record Item(string Name, string Kind, Func<Reading[]>? Read)
{
    public static Item Of(string name, string kind, Func<NumberArray> read) => new(name, kind, () => Reading.Only(read()));

    public override string ToString() => $"{InputException.Printable(Name)} ({InputException.Printable(Kind)})";
}

/// <summary>Finds what FILE:NAME means, or what FILE alone does.</summary>
internal static class Catalogue
{
    /// <summary>The deepest that structs or groups are followed, and the most items that are listed.</summary>
    public const int MostDepth = 16, MostItems = 100_000;

    private const int MostShown = 20;

    public static Reading[] Read(IEnumerable<Item> contents, string? name)
    {
        List<Item> items = [.. contents.Take(MostItems + 1)];
        if (items.Count is 0 or > MostItems)
        {
            throw new InputException(items.Count == 0 ? "the file is empty." : $"it has over {MostItems:N0} items. Save fewer.");
        }

        List<Item> candidates = name is null ? Outermost(items.FindAll(item => item.Read is not null)) : items.FindAll(Is(name));
        if (candidates is [{ Read: { } read } only])
        {
            string[] notes = name is null && items.Count > 1 ? [$"read {only}, its only matrix."] : [];
            return Array.ConvertAll(read(), reading => reading with { Notes = [.. notes, .. reading.Notes] });
        }

        string listing = string.Join(", ", items.Take(MostShown)) + (items.Count > MostShown ? ", ..." : "");
        throw new InputException((name, candidates.Count) switch
        {
            (null, 0) => $"it holds no matrix, only {listing}. Save the numbers as a variable of their own.",
            (null, _) =>
                $"it holds {listing}. Choose one by adding its name to the path, as in :{InputException.Printable(candidates[0].Name)}",
            (_, 1) => $"{candidates[0]} is not a matrix. Choose one that is, from {listing}.",
            _ => $"it has no single item {InputException.Quote(name)}; choose one of {listing}.",
        });
    }

    /// <summary>HDF5's users write a slash where MATLAB's write a dot.</summary>
    private static Predicate<Item> Is(string name) => item => item.Name == name || item.Name == name.TrimStart('/').Replace('/', '.');

    /// <summary>A struct of settings beside a matrix does not make the matrix any less the file's only one.</summary>
    private static List<Item> Outermost(List<Item> items) =>
        items.FindAll(item => !item.Name.Contains('.')) is [_, ..] outer ? outer : items;
}
