using System.IO.Compression;
using System.IO.Hashing;

namespace HpSparse.Formats.Archives;

/// <summary>A zip archive: an Excel workbook, NumPy's .npz, or a sparse matrix as SciPy saves it.</summary>
internal sealed class ZipFormat(ZipArchive archive, long fileBytes)
{
    private const string Extension = ".npy";

    private bool IsSparse => Array.TrueForAll(["format", "shape", "data"], name => archive.GetEntry(name + Extension) is not null);

    public static Reading[] Read(Stream stream, ReadOptions options)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        var zip = new ZipFormat(archive, stream.Length);
        if (archive.Entries.Any(entry => entry.FullName.StartsWith("xl/workbook.", StringComparison.Ordinal)))
        {
            long bytes = (long)Math.Min(archive.Entries.Sum(entry => (double)entry.Length), long.MaxValue / 2);
            Limits.CheckUnpacked(bytes, stream.Length);
            archive.Entries.ToList().ForEach(Verify);
            return WorkbookFormat.Read(stream, options, bytes, archive);
        }

        ZipArchiveEntry[] arrays = [.. archive.Entries.Where(entry => entry.FullName.EndsWith(Extension, StringComparison.Ordinal))];
        return arrays.Length == 0 ? throw new InputException("it is a zip archive, but no .npz or .xlsx. Unpack it, or save it as .xlsx.")
            : options.Name is null && zip.IsSparse ? Reading.Only(zip.ReadSparse())
            : Catalogue.Read(arrays.Select(zip.Describe), options.Name);
    }

    /// <summary>.NET does not test an entry's checksum.</summary>
    private static void Verify(ZipArchiveEntry entry)
    {
        var checksum = new Crc32();
        using Stream content = entry.Open();
        checksum.Append(content);
        if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new InvalidDataException();
        }
    }

    private Item Describe(ZipArchiveEntry entry)
    {
        string name = entry.FullName[..^Extension.Length];
        using Stream content = entry.Open();
        return NpyFormat.ReadShape(content) is { } axes
            ? Item.Of(name, axes is [] ? "1" : Axes.Describe(axes), () => ReadArray(entry))
            : new(name, "no numbers", null);
    }

    private DenseArray ReadArray(ZipArchiveEntry entry)
    {
        Limits.CheckClaim(entry.Length, fileBytes, InputException.Quote(entry.FullName));
        using Stream content = entry.Open();
        DenseArray array = NpyFormat.Read(content, entry.Length);
        Verify(entry);
        return array;
    }

    private SparseArray ReadSparse()
    {
        using Stream word = Entry("format").Open();
        string format = NpyFormat.ReadWord(word);
        if (Places("shape") is not [int rows, int columns] || format is not ("csr" or "csc" or "coo"))
        {
            throw new InputException($"it is a sparse array in the format {InputException.Quote(format)}. Save a matrix with tocsr().");
        }

        using Stream data = Entry("data").Open();
        if (NpyFormat.ReadShape(data) is [0])
        {
            return SparseArray.Of(rows, columns, [], [], [], parts: 1);
        }

        DenseArray values = ReadArray(Entry("data"));
        (int[] rowIndices, int[] columnIndices) = format switch
        {
            "csr" => (SparseArray.Expand(Places("indptr"), rows, values.Count), Places("indices")),
            "csc" => (Places("indices"), SparseArray.Expand(Places("indptr"), columns, values.Count)),
            _ => (Places("row"), Places("col")),
        };
        return SparseArray.Of(rows, columns, rowIndices, columnIndices, values.Values, values.Parts);

        int[] Places(string name) => SparseArray.Indices(ReadArray(Entry(name)).Values);
    }

    private ZipArchiveEntry Entry(string name) =>
        archive.GetEntry(name + Extension) ?? throw new InputException($"the sparse matrix lacks its '{name}'. Save it again.");
}
