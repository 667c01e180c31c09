using System.Reflection;
using PureHDF;
using PureHDF.VOL.Native;

namespace HpSparse.Formats.Matlab;

/// <summary>HDF5, as MATLAB's -v7.3 and h5py write it. MATLAB stores each array with its axes reversed.</summary>
internal sealed class Hdf5Format(long fileBytes, bool isMatlab)
{
    private const string ClassAttribute = "MATLAB_class", SparseAttribute = "MATLAB_sparse";

    public static Reading[] Read(Stream stream, string? name, bool isMatlab) => InputException.Decoding("HDF5 file", () =>
    {
        stream.Position = 0;
        using NativeFile file = H5File.Open(stream, leaveOpen: true);
        return Catalogue.Read(new Hdf5Format(stream.Length, isMatlab).List(file, prefix: "", depth: 0), name);
    });

    /// <summary>The type of each number, and 2 if two of them make a complex one. Null for anything else.</summary>
    private static (ElementType Type, int Parts)? TypeOf(IH5DataType type) => type.Class switch
    {
        H5DataTypeClass.FloatingPoint => Plain('f', type),
        H5DataTypeClass.FixedPoint => Plain(type.FixedPoint.IsSigned ? 'i' : 'u', type),
        H5DataTypeClass.Enumerated => TypeOf(type.Enumeration.BaseType),
        H5DataTypeClass.Compound when type.Compound.Members is [{ Name: "real" or "r", Offset: 0 } real, { Name: "imag" or "i" } imaginary]
            && 2 * real.Type.Size == type.Size && imaginary.Offset == real.Type.Size && TypeOf(real.Type) is (ElementType part, 1) =>
                (part, 2),
        _ => null,
    };

    private static (ElementType, int)? Plain(char kind, IH5DataType type) =>
        type.Size <= sizeof(double) && ElementType.Find(kind, type.Size, IsBigEndian(type)) is { } element ? (element, 1) : null;

    /// <summary>PureHDF neither applies a number's byte order nor tells it. Should this way to it close, every file is refused.</summary>
    private static bool IsBigEndian(IH5DataType type)
    {
        object message = type.GetType().GetField("_dataType", BindingFlags.Instance | BindingFlags.NonPublic)!.GetValue(type)!;
        return Property(Property(message, "BitField"), "ByteOrder").ToString() != "LittleEndian";

        static object Property(object owner, string name) => owner.GetType().GetProperty(name)!.GetValue(owner)!;
    }

    private IEnumerable<Item> List(IH5Group group, string prefix, int depth)
    {
        // MATLAB keeps the insides of cells and objects in groups whose names start with #.
        foreach (IH5Object child in group.Children().Where(child => !child.Name.StartsWith('#')))
        {
            string name = prefix + child.Name;
            if (child is IH5Dataset dataset)
            {
                yield return Describe(name, dataset);
            }
            else if (child is IH5Group sparse && child.AttributeExists(SparseAttribute))
            {
                yield return Item.Of(name, "sparse", () => ReadSparse(sparse));
            }
            else if (child is IH5Group inner)
            {
                yield return new(name, isMatlab ? "struct" : "group", null);
                foreach (Item item in depth < Catalogue.MostDepth ? List(inner, $"{name}.", depth + 1) : [])
                {
                    yield return item;
                }
            }
        }
    }

    private Item Describe(string name, IH5Dataset dataset)
    {
        string kind = dataset.AttributeExists(ClassAttribute) ? dataset.Attribute(ClassAttribute).Read<string>() : "";
        bool isNumericClass =
            kind is "" or "double" or "single" or "logical" || kind.TrimStart('u').StartsWith("int", StringComparison.Ordinal);

        // An empty array holds its own size, which must not pass for its entries.
        return dataset.AttributeExists("MATLAB_empty") ? new(name, "empty", null)
            : isNumericClass && TypeOf(dataset.Type) is not null
                ? Item.Of(name, Axes.Describe(LengthsOf(dataset)), () => ReadDense(dataset))
            : new(name, kind is "" ? "no numbers" : kind, null);
    }

    private long[] LengthsOf(IH5Dataset dataset)
    {
        IEnumerable<long> lengths = dataset.Space.Dimensions.Select(length => (long)Math.Min(length, long.MaxValue));
        return [.. isMatlab ? lengths.Reverse() : lengths];
    }

    private DenseArray ReadDense(IH5Dataset dataset)
    {
        (ElementType type, int parts) = TypeOf(dataset.Type) ?? throw new InputException($"{dataset.Name} holds no numbers.");
        var axes = Axes.Of(LengthsOf(dataset));
        double size = dataset.Type.Size, bytes = axes.Count * size;
        double chunkBytes = dataset.Layout.Class == H5DataLayoutClass.Chunked
            ? dataset.Layout.Chunks.Aggregate(size, (all, side) => all * side)
            : 0;
        Limits.CheckClaim(Math.Max(bytes, chunkBytes), fileBytes, $"the {axes} array");
        Limits.CheckMemory(bytes + chunkBytes + (axes.Count * parts * sizeof(double)), $"a dense {axes} matrix");
        if (bytes > Array.MaxLength)
        {
            throw new InputException($"the {axes} array has over 2 GB, the limit for HDF5. Save it as .npy.");
        }

        using var raw = new MemoryStream(dataset.Read<byte[]>());
        return type.ReadArray(raw, axes, columnMajor: isMatlab, raw.Length, parts) with { IsFlat = dataset.Space.Rank < 2 };
    }

    private SparseArray ReadSparse(IH5Group group)
    {
        long rows = (long)group.Attribute(SparseAttribute).Read<ulong>();
        int[] starts = SparseArray.Indices(ReadDense(group.Dataset("jc")).Values);
        if (!group.LinkExists("data"))
        {
            return SparseArray.Of(rows, starts.Length - 1, [], [], [], parts: 1);
        }

        DenseArray values = ReadDense(group.Dataset("data"));
        int[] rowIndices = SparseArray.Indices(ReadDense(group.Dataset("ir")).Values);
        int[] columnIndices = SparseArray.Expand(starts, starts.Length - 1, values.Count);
        return SparseArray.Of(rows, starts.Length - 1, rowIndices, columnIndices, values.Values, values.Parts);
    }
}
