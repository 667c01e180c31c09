using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using HpSparse.Server.Storage;

namespace HpSparse.Server.Tests;

/// <summary>What is stored opens again, and what is damaged never answers.</summary>
public sealed class StoredModelTests(LocalServer server) : IClassFixture<LocalServer>
{
    private static readonly string Released = Path.Join(AppContext.BaseDirectory, "Fixtures", "stored-by-1.1");
    private static readonly byte[] Matrix = Client.Npy(new(1, 1, [4]));

    [Fact]
    public async Task A_folder_that_release_1_1_wrote_opens_whole_and_stays_as_it_was()
    {
        (double[] signal, double[] y) = Client.Planted(SensingOperator.Gaussian<double>(40, 100, seed: 1));
        FileInfo[] files = new DirectoryInfo(Released).GetFiles();
        await using LocalServer old = await LocalServer.StartAsync(settings =>
        {
            Array.ForEach(files, file => file.CopyTo(Path.Join(settings.Data, file.Name)));
            return settings;
        });

        JsonArray models = (await old.Client.GetAsync("/models")).Json["models"]!.AsArray();

        Assert.Equal(["Tuned.1", "pair", "plain", "upload"], models.Select(model => (string?)model!["name"]));
        Assert.Equal("50000.0", (string?)models[0]!["options"]!["max-iterations"]);
        await AssertSolvesAsync("plain", y, signal);
        await AssertSolvesAsync("Tuned.1", y, signal);
        await AssertSolvesAsync("pair", [.. y, .. y], [.. signal, .. signal]);
        await AssertSolvesAsync("upload", [2, 0], [0.5, 0, 0]);
        Assert.All(files, file => Assert.Equal(File.ReadAllBytes(file.FullName), File.ReadAllBytes(old.Data[file.Name])));

        string condition = "If-Match: \"d6f63cf8-8350-4f2e-9c8b-7798a23110cf\"";
        (await old.Client.SendAsync(HttpMethod.Put, "/models/plain", new StringContent(Client.Sized(60)), condition)).Is(200);

        async Task AssertSolvesAsync(string name, double[] measurements, double[] expected) => Assert.Equal(
            expected, (await old.Client.SolveDoublesAsync(name, measurements)).Is(200).Doubles, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public async Task The_stored_form_is_pinned()
    {
        string revision = (string)(await server.Client.PutAsync("pinned?method=omp", Matrix)).Is(201).Json["revision"]!;

        string open = $$"""{"version":1,"name":"pinned","revision":"{{revision}}","options":{"method":"omp"},"rows":1,"columns":1"""
            + $",\"matrixSha256\":\"{Sum(Matrix)}\"";
        string line = $"{open},\"lineSha256\":\"{Sum(Encoding.ASCII.GetBytes(open))}\"}}\n";
        byte[] value = [.. Encoding.ASCII.GetBytes(line), .. Matrix];
        Assert.Equal(value, File.ReadAllBytes(server.Data[$"{Sum("pinned"u8)}.model"]));

        static string Sum(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));
    }

    [Fact]
    public void Every_flipped_bit_and_every_cut_is_noticed()
    {
        byte[] value = ValueOf("m");
        Assert.Equal(Matrix, StoredForm.Read(value).Matrix.ToArray());

        for (int bit = 0; bit < 8 * value.Length; bit++)
        {
            byte[] flipped = [.. value];
            flipped[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Throws<InvalidDataException>(() => StoredForm.Read(flipped));
            Assert.Throws<InvalidDataException>(() => StoredForm.Read(value[..(bit / 8)]));
        }

        string unnamed = Encoding.Latin1.GetString(value).Replace("Sha256", "Sha000");
        Assert.Throws<InvalidDataException>(() => StoredForm.Read(Encoding.Latin1.GetBytes(unnamed)));
    }

    [Theory]
    [InlineData("flipped", "its matrix does not match its checksum")]
    [InlineData("empty", "is damaged")]
    [InlineData("torn", "is damaged")]
    [InlineData("misplaced", "a model of another name")]
    [InlineData("later", "stored in version 2")]
    [InlineData("old-cut", "may be damaged")]
    [InlineData("old-option", "options that cannot be read")]
    public async Task Damage_is_a_logged_500_that_names_the_model_and_a_PUT_mends_it(string name, string cause)
    {
        byte[] value = name switch
        {
            "flipped" => [.. ValueOf(name)[..^1], 0xC0],
            "empty" => [],
            "torn" => ValueOf(name)[..20],
            "misplaced" => ValueOf("another"),
            "later" => [.. "{\"version\":2}\n"u8],
            "old-cut" => [.. Unsealed(new { }), .. Matrix[..^1]],
            _ => [.. Unsealed(new { methot = "omp" }), .. Matrix],
        };
        await File.WriteAllBytesAsync(server.FileOf(name), value);

        Reply reply = await server.Client.SolveDoublesAsync(name, [2]);

        reply.IsProblem(500, cause);
        reply.IsProblem(500, $"'{name}' at {Path.GetFileName(server.FileOf(name))}");
        Assert.Contains(server.Errors, line => line.Contains($"'{name}'") && line.Contains(cause));
        Assert.Equal(value, await File.ReadAllBytesAsync(server.FileOf(name)));
        (await server.Client.PutAsync(name, Client.Sized(60))).Is(200);
        Assert.Equal(60, await server.Client.ColumnsAsync(name));

        byte[] Unsealed(object options) =>
        [
            .. JsonSerializer.SerializeToUtf8Bytes(new { version = 1, name, revision = Guid.NewGuid(), options, rows = 1, columns = 1 }),
            (byte)'\n',
        ];
    }

    [Fact]
    public async Task The_list_names_what_it_cannot_read_and_such_a_model_can_be_deleted()
    {
        await using LocalServer own = await LocalServer.StartAsync();
        JsonObject put = (await own.Client.PutAsync("sound", Client.Sized(60))).Json.AsObject();
        await File.WriteAllBytesAsync(own.FileOf("broken"), []);

        JsonNode list = (await own.Client.GetAsync("/models")).Is(200).Json;

        put.Remove("prepared");
        Assert.True(JsonNode.DeepEquals(put, Assert.Single(list["models"]!.AsArray())));
        Assert.Equal(Path.GetFileName(own.FileOf("broken")), (string?)Assert.Single(list["unreadable"]!.AsArray()));
        (await own.Client.DeleteAsync("broken")).Is(204);
        Assert.Empty((await own.Client.GetAsync("/models")).Json["unreadable"]!.AsArray());
    }

    private static byte[] ValueOf(string name) =>
        [.. StoredForm.LineFor(new(name, Guid.NewGuid(), new() { ["method"] = "omp" }, 1, 1), Matrix), .. Matrix];
}
