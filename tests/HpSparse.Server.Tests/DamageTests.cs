using System.Text.Json;
using System.Text.Json.Nodes;

namespace HpSparse.Server.Tests;

/// <summary>Measurements that are lost, weighted, wild or clipped.</summary>
public sealed class DamageTests(LocalServer server) : IClassFixture<LocalServer>
{
    internal const string Query = "?missing&weights&outliers&clipped=0.5";

    private const double Level = 0.5;
    private const int Rows = 40, Columns = 100;

    private static readonly DenseMatrix<double> A = SensingOperator.Gaussian<double>(Rows, Columns, seed: 1);

    private readonly Client _client = server.Client;

    [Theory]
    [InlineData("", 1, 1)]
    [InlineData(""", "complex": true""", 2, 1)]
    [InlineData(""", "joint": 2""", 1, 2)]
    public async Task A_batch_in_either_form_gets_what_the_library_gives(string options, int parts, int signals)
    {
        Case[] cases = [Case.Of(1, parts, signals), Case.Of(5, parts, signals)];
        await _client.PutAsync("m", $$"""{"matrix": "gaussian:40x100:1"{{options}}}""");

        Reply doubles = await AskAsync(_client, "m", Query, [.. cases.SelectMany(one => one.Y), .. cases.SelectMany(one => one.Weights)]);
        Reply json = await _client.SolveAsync("m", new
        {
            batch = cases.Select(one => WithNulls(one.Y)),
            weights = cases.Select(one => one.Weights),
            outliers = true,
            clipped = Level,
        });

        JsonArray results = json.Is(200).Json["results"]!.AsArray();
        Assert.Equal([.. cases.SelectMany(one => one.Signal), .. cases.SelectMany(one => one.Marks)], doubles.Is(200).Doubles);
        Assert.Equal(cases.Select(one => one.Signal), results.Select(result => result!["signal"].Deserialize<double[]>()));
        Assert.Equal([[Case.Wild(1)], [Case.Wild(5)]], results.Select(result => result!["outliers"].Deserialize<int[]>()));
    }

    [Theory]
    [InlineData("")]
    [InlineData(""", "precision": "single" """)]
    [InlineData(""", "method": "omp" """)]
    public async Task Null_is_lost_and_one_list_of_weights_serves_a_batch(string options)
    {
        (double[] Signal, double[] Y)[] planted = [Client.Planted(A, 1), Client.Planted(A, 2)];
        (planted[0].Y[0], planted[1].Y[9], planted[0].Y[4], planted[1].Y[4]) = (double.NaN, double.NaN, 1e300, -7);
        await _client.PutAsync("lossy", $$"""{"matrix": "gaussian:40x100:1"{{options}}}""");

        Reply reply = await _client.SolveAsync("lossy", new
        {
            batch = planted.Select(one => WithNulls(one.Y)),
            weights = Enumerable.Range(0, Rows).Select(row => row == 4 ? 0 : 1),
        });

        Assert.All(planted.Zip(reply.Is(200).Json["results"]!.AsArray()), pair =>
        {
            Assert.Equal(pair.First.Signal, pair.Second!["signal"].Deserialize<double[]>()!, (a, b) => Math.Abs(a - b) < 1e-4);
            Assert.Equal(("Exact", false), ((string?)pair.Second["status"], pair.Second.AsObject().ContainsKey("outliers")));
        });
    }

    [Fact]
    public async Task The_query_serves_JSON_unless_the_body_says_otherwise()
    {
        var one = Case.Of(1);
        string numbers = JsonSerializer.Serialize(new { measurements = WithNulls(one.Y), weights = one.Weights })[..^1];
        await _client.PutAsync("asked", Client.Sized(Columns));

        JsonNode byQuery = (await PostAsync("asked", "?outliers&clipped=0.5", $"{numbers}}}")).Is(200).Json;
        JsonNode byBody =
            (await PostAsync("asked", "?outliers=false&clipped=9", $$"""{{numbers}}, "outliers": true, "clipped": 0.5}""")).Is(200).Json;

        Assert.All([byQuery, byBody], answer => Assert.Equal(one.Signal, answer["signal"].Deserialize<double[]>()));
    }

    [Theory]
    [InlineData("", """ "measurements": [1, null, 2], "missing": false""", "Measurement 2 is null")]
    [InlineData("", """ "measurements": [1, "NA", 2]""", "$.measurements[1]")]
    [InlineData("", """ "measurements": [1, 3, 2], "weights": [1, -1, 1]""", "the weight of measurement 2 is -1")]
    [InlineData("", """ "measurements": [1, 3, 2], "weights": [1, null, 1]""", "the weight of measurement 2 is missing")]
    [InlineData("", """ "measurements": [1, 3, 2], "weights": []""", "has 3 measurements, and list 1 has 0 weights")]
    [InlineData("", """ "measurements": [1, 3, 2], "weights": [1, "a", 1]""", "$.weights[1]")]
    [InlineData("", """ "measurements": [1, 3, 2], "weights": 1""", "weights must be a list of numbers")]
    [InlineData("", """ "batch": [[1, 3, 2], [1, 3, 2]], "weights": [[1, 1], [1, 1], [1, 1]]""", "3 lists of weights for 2 problems")]
    [InlineData("", """ "batch": [[1, 3, 2], [1, 3, 2]], "weights": [[1, 1, 1], null]""", "list 2 has 0 weights")]
    [InlineData("", """ "batch": [[1, 3, 2], [null, null, null]]""", "nothing is left to solve from in problem 2")]
    [InlineData("", """ "measurements": [1, 3, 2], "clipped": 1""", "3 clipped at 1")]
    [InlineData("", """ "measurements": [1, 3, 2], "clipped": 0""", "clipped is 0; it must be a number above 0")]
    [InlineData("?clipped=high", """ "measurements": [1, 3, 2]""", "clipped is 'high'; it must be a number above 0")]
    [InlineData("?weights", """ "measurements": [1, 3, 2]""", "?weights is for doubles")]
    public async Task Bad_JSON_is_refused_with_its_cause_and_place(string query, string members, string cause)
    {
        await _client.PutAsync("tiny", """{"matrix": "gaussian:3x5:1"}""");

        (await PostAsync("tiny", query, $"{{{members}}}")).IsProblem(400, cause);
    }

    [Theory]
    [InlineData("auto", "", "Measurement 2 is NaN; each must be a finite number. If it is lost, add ?missing.", 1, double.NaN, 2)]
    [InlineData("auto", "?missing", "Measurement 2 is Infinity", 1, double.PositiveInfinity, 2)]
    [InlineData("auto", "?weights", "has 6 numbers with its weights, and there are 3", 1, 3, 2)]
    [InlineData("auto", "?weights", "the weight of measurement 3 is Infinity", 1, 3, 2, 1, 1, double.PositiveInfinity)]
    [InlineData("zap", "?missing", "takes no lost measurements. Use --method auto or omp.", 1, 3, 2)]
    [InlineData("omp", "?outliers", "takes no outliers. Use --method auto.", 1, 3, 2)]
    public async Task Bad_doubles_are_refused_with_their_cause_and_place(string method, string query, string cause, params object[] numbers)
    {
        await _client.PutAsync("plain", $$"""{"matrix": "gaussian:3x5:1", "method": "{{method}}"}""");

        (await AskAsync(_client, "plain", query, Array.ConvertAll(numbers, Convert.ToDouble))).IsProblem(400, cause);
    }

    [Fact]
    public Task Damage_counts_toward_the_memory_of_a_request() => LocalServer.UseAsync(
        settings => settings with { RequestMemory = 12_000_000 },
        async client =>
        {
            // The body, its doubles and the answer are reckoned at 8.4 MB.
            await client.PutAsync("square", """{"matrix": "dct:4096x4096:1"}""");

            (await AskAsync(client, "square", "", new double[4096 * 64])).Is(200);
            (await AskAsync(client, "square", "?missing", new double[4096 * 64])).IsProblem(413, "needs 15 MB");
        });

    [Fact]
    public async Task The_OpenAPI_document_has_the_query_and_allows_null()
    {
        JsonNode solve = (await _client.GetAsync("/openapi/v1.json")).Is(200).Json["paths"]!["/models/{name}/solve"]!["post"]!;

        JsonNode members = solve["requestBody"]!["content"]!["application/json"]!["schema"]!["properties"]!;
        Assert.Equal(
            ["name", "uncertainty", "missing", "weights", "outliers", "clipped"],
            solve["parameters"]!.AsArray().Select(parameter => (string?)parameter!["name"]));
        Assert.Contains("null", members["measurements"]!["items"]!["type"].Deserialize<string[]>()!);
        Assert.True(members.AsObject().ContainsKey("weights"));
    }

    internal static Task<Reply> AskAsync(Client client, string name, string query, double[] numbers) =>
        client.SendAsync(HttpMethod.Post, $"/models/{name}/solve{query}", Client.Doubles(numbers));

    internal static double?[] WithNulls(double[] y) => Array.ConvertAll(y, value => double.IsNaN(value) ? default(double?) : value);

    private Task<Reply> PostAsync(string name, string query, string json) =>
        _client.SendAsync(HttpMethod.Post, $"/models/{name}/solve{query}", new StringContent(json));

    /// <summary>A problem with every kind of damage, and the library's answer to it.</summary>
    internal sealed record Case(double[] Y, double[] Weights, double[] Signal, double[] Marks)
    {
        public static int Wild(int seed) => 10 + seed;

        public static Case Of(int seed, int parts = 1, int signals = 1)
        {
            var random = new Random(seed);
            double[] clean = Client.Planted(A).Y;
            double[] weights = [.. Enumerable.Range(0, Rows * signals).Select(_ => 1 + random.NextDouble())];
            double[] y = [.. Enumerable.Range(0, weights.Length * parts).Select(i => Measure(i / parts))];
            var solver = new AutoSolver<double>(
                parts == 2 ? ComplexOperator.FromReal(A) : A, new() { Prior = signals > 1 ? new() { JointSignals = signals } : null });
            (double[] s, bool[] outliers) = (new double[solver.Columns], new bool[weights.Length]);
            double[] told = [.. weights.Select((weight, row) => row == seed ? 0 : weight)];
            solver.Solve(y, s, new() { Weights = told, AllowOutliers = true, Outliers = outliers, ClipLevel = Level });
            return new(y, weights, s, Array.ConvertAll(outliers, Convert.ToDouble));

            double Measure(int row) => row == seed ? double.NaN
                : row == Wild(seed) ? -0.4 * Math.Sign(clean[row])
                : Math.Clamp((0.6 * clean[row % Rows]) + (0.001 * (random.NextDouble() - 0.5)), -Level, Level);
        }
    }
}
