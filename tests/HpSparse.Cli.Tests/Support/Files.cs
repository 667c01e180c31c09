using System.Text;
using HpSparse.Formats;

namespace HpSparse.Cli.Tests.Support;

/// <summary>Feeds the readers from memory.</summary>
internal static class Files
{
    public static string FixtureFolder { get; } = Path.Join(AppContext.BaseDirectory, "Fixtures");

    public static byte[] Fixture(string name) => File.ReadAllBytes(Path.Join(FixtureFolder, name));

    public static NumberArray Read(byte[] bytes, Role role = Role.Matrix, string? variable = null, List<string>? notes = null) =>
        Open(bytes, new(role, variable), notes).Choose(_ => true);

    public static NumberArray Read(string text, Role role = Role.Matrix, List<string>? notes = null) =>
        Read(Encoding.UTF8.GetBytes(text), role, null, notes);

    public static InputFile Open(byte[] bytes, ReadOptions options, List<string>? notes = null) =>
        new("file", DataFile.Read(new MemoryStream(bytes), options), note => notes?.Add(note["file: ".Length..]));

    public static DenseArray ReadPath(string path, Role role = Role.Signal) =>
        DataFile.Open(path, new(role), _ => { }).Choose(_ => true).ToDense();

    public static void AssertRefusedCheaply(string cause, byte[] bytes, string? name = null)
    {
        // The first reading may load a library.
        AssertRefused(cause, () => Read(bytes, variable: name));
        long before = GC.GetAllocatedBytesForCurrentThread();
        AssertRefused(cause, () => Read(bytes, variable: name));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 3_000_000);
    }

    public static void AssertHolds(NumberArray array, int rows, params double[] values)
    {
        Assert.Equal((rows, values.Length / rows), (array.Rows, array.Columns));
        Assert.Equal(values, array.ToDense().Values);
    }

    public static void AssertRefused(string cause, Func<object> read) =>
        Assert.Contains(cause, Assert.Throws<InputException>(read).Message);
}
