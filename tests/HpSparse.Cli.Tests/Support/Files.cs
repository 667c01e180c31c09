using System.Text;
using HpSparse.Cli.Formats;

namespace HpSparse.Cli.Tests.Support;

/// <summary>Feeds the readers from memory.</summary>
internal static class Files
{
    public static string FixtureFolder { get; } = Path.Join(AppContext.BaseDirectory, "Fixtures");

    public static byte[] Fixture(string name) => File.ReadAllBytes(Path.Join(FixtureFolder, name));

    public static NumberArray Read(byte[] bytes, Role role = Role.Matrix, string? variable = null, List<string>? notes = null) =>
        DataFile.Read(new MemoryStream(bytes), variable, role, note => notes?.Add(note));

    public static NumberArray Read(string text, Role role = Role.Matrix, List<string>? notes = null) => Read(Encoding.UTF8.GetBytes(text), role, null, notes);

    public static void AssertHolds(NumberArray array, int rows, params double[] values)
    {
        Assert.Equal((rows, values.Length / rows), (array.Rows, array.Columns));
        Assert.Equal(values, array.ToDense().Values);
    }

    public static void AssertRefused(string cause, Func<object> read) => Assert.Contains(cause, Assert.Throws<InputException>(read).Message);
}
