namespace HpSparse.Formats.Hdf5;

/// <summary>HDF5, as MATLAB's -v7.3 and h5py write it. MATLAB stores each array with its axes reversed.</summary>
/// <remarks>
/// The library PureHDF does not serve: version 2.2 misplaces the chunks of a dataset that has room to grow, misreads
/// filtered ones, and opens any file that a link names as soon as its group is listed.
/// </remarks>
internal sealed class Hdf5Format(long fileBytes, bool isMatlab)
{
    private const string ClassAttribute = "MATLAB_class", SparseAttribute = "MATLAB_sparse", EmptyAttribute = "MATLAB_empty";

    public static bool Matches(Stream stream) => Hdf5File.FindSuperblock(stream) is not null;

    public static Reading[] Read(Stream stream, string? name, bool isMatlab) => InputException.Decoding(
        "HDF5 file", () => Catalogue.Read(new Hdf5Format(stream.Length, isMatlab).List([new Hdf5File(stream).Root], prefix: ""), name));

    /// <param name="groups">The group to list, after those that hold it.</param>
    /// <param name="prefix">Their names.</param>
    private IEnumerable<Item> List(ObjectHeader[] groups, string prefix) => groups[^1].Links.Values
        .Where(link => !link.Name.StartsWith('#')) // There MATLAB keeps the insides of cells and objects.
        .OrderBy(link => link.Name, StringComparer.Ordinal)
        .SelectMany(link => Describe(prefix + link.Name, link, groups));

    private IEnumerable<Item> Describe(string name, Link link, ObjectHeader[] groups) => link.Target(groups[^1]) switch
    {
        null when link.IsExternal => [new(name, "link to another file", () => throw Dataset.Elsewhere())],
        null => [new(name, "link to nothing in this file", null)],
        { IsDataset: true } header => [Describe(name, new Dataset(header), header.Attributes)],
        { IsGroup: true } group when group.Attributes.Has(SparseAttribute) => [Item.Of(name, "sparse", () => ReadSparse(group))],
        { IsGroup: true } group =>
            (groups.Length > Catalogue.MostDepth || groups.Contains(group) ? [] : List([.. groups, group], $"{name}."))
                .Prepend(new(name, isMatlab ? "struct" : "group", null)),
        _ => [],
    };

    private Item Describe(string name, Dataset dataset, Attributes attributes)
    {
        string kind = attributes.Word(ClassAttribute);
        bool isNumericClass =
            kind is "" or "double" or "single" or "logical" || kind.TrimStart('u').StartsWith("int", StringComparison.Ordinal);

        // MATLAB's empty array holds its own size, which must not pass for its entries.
        return dataset.IsNull || attributes.Has(EmptyAttribute) ? new(name, "empty", null)
            : isNumericClass && dataset.Type is not null ? new(name, Axes.Describe(LengthsOf(dataset)), Read)
            : new(name, kind is "" ? "no numbers" : kind, null);

        // This is how netCDF packs floats into integers.
        Reading[] Read() => attributes.Has("scale_factor") || attributes.Has("add_offset")
            ? Reading.Only(ReadDense(dataset), "its numbers are read as they are stored, without its scale_factor and add_offset.")
            : Reading.Only(ReadDense(dataset));
    }

    private long[] LengthsOf(Dataset dataset) => isMatlab ? [.. Enumerable.Reverse(dataset.Lengths)] : dataset.Lengths;

    private DenseArray ReadDense(Dataset dataset)
    {
        if (dataset.Type is not (ElementType type, int parts))
        {
            throw new InputException("its numbers are neither integers nor IEEE floats of up to 64 bits. Save them with astype(float).");
        }

        var axes = Axes.Of(LengthsOf(dataset));
        double bytes = (double)axes.Count * parts * type.Size;
        Limits.CheckClaim(bytes, fileBytes, $"the {axes} array");
        Limits.CheckMemory(bytes + (axes.Count * parts * sizeof(double)), $"a dense {axes} matrix");
        if (bytes > Array.MaxLength)
        {
            throw new InputException($"the {axes} array has over 2 GB, the limit for HDF5. Save it as .npy.");
        }

        using var raw = new MemoryStream(dataset.ReadBytes((int)axes.Count, parts * type.Size));
        return type.ReadArray(raw, axes, columnMajor: isMatlab, raw.Length, parts) with { IsFlat = dataset.Lengths.Length < 2 };
    }

    private SparseArray ReadSparse(ObjectHeader group)
    {
        long rows = group.Attributes.Count(SparseAttribute);
        int[] starts = SparseArray.Indices(Part("jc").Values);
        if (!group.Links.ContainsKey("data"))
        {
            return SparseArray.Of(rows, starts.Length - 1, [], [], [], parts: 1);
        }

        DenseArray values = Part("data");
        int[] rowIndices = SparseArray.Indices(Part("ir").Values);
        int[] columnIndices = SparseArray.Expand(starts, starts.Length - 1, values.Count);
        return SparseArray.Of(rows, starts.Length - 1, rowIndices, columnIndices, values.Values, values.Parts);

        DenseArray Part(string name) => ReadDense(new(
            group.Links.GetValueOrDefault(name)?.Target(group) ?? throw new InvalidDataException($"the sparse matrix lacks its {name}")));
    }
}
