using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using HpSparse.Formats;

namespace HpSparse.Server.Tests;

public sealed class RouteTests(LocalServer server) : IClassFixture<LocalServer>
{
    private const string Plain = """{"matrix": "gaussian:40x100:1"}""";

    private static readonly DenseMatrix<double> A = SensingOperator.Gaussian<double>(40, 100, seed: 1);

    private readonly Client _client = server.Client;

    [Fact]
    public async Task A_model_is_put_solved_replaced_and_deleted()
    {
        (double[] signal, double[] y) = Client.Planted(A);
        (await _client.PutAsync("life", Plain)).Is(201);

        JsonNode answer = (await _client.SolveAsync("life", new { measurements = y })).Is(200).Json;
        JsonNode model = (await _client.GetAsync("/models/life")).Json;
        Assert.Equal(("Exact", 3), ((string?)answer["status"], (int)answer["supportSize"]!));
        AssertClose(signal, answer["signal"].Deserialize<double[]>()!);
        Assert.Equal((40, 100, "gaussian:40x100:1"), ((int)model["rows"]!, (int)model["columns"]!, (string?)model["options"]!["matrix"]));

        (await _client.PutAsync("life", """{"matrix": "gaussian:40x60:1"}""")).Is(200);
        Assert.Equal(60, (await _client.SolveDoublesAsync("life", y)).Is(200).Doubles.Length);
        (await _client.PutAsync("life", """{"matrix": "hadamard:40x60:1"}""")).IsProblem(400, "32 and 64");
        Assert.Equal(60, (await _client.SolveDoublesAsync("life", y)).Is(200).Doubles.Length);

        (await _client.DeleteAsync("life")).Is(204);
        (await _client.SolveDoublesAsync("life", y)).IsProblem(404, "no model 'life'");
        (await _client.GetAsync("/models/life")).IsProblem(404, "no model");
        (await _client.DeleteAsync("life")).IsProblem(404, "no model");
    }

    [Fact]
    public async Task A_batch_has_the_bits_of_its_problems_in_either_form()
    {
        double[] first = Client.Planted(A).Y, second = Client.Planted(A, seed: 2).Y, expected = new double[200];
        var solver = new AutoSolver<double>(A);
        solver.Solve(first, expected.AsSpan(0, 100));
        solver.Solve(second, expected.AsSpan(100));
        await _client.PutAsync("batch", Plain);

        Reply binary = (await _client.SolveDoublesAsync("batch", [.. first, .. second])).Is(200);
        JsonNode json = (await _client.SolveAsync("batch", new { batch = new[] { first, second } })).Is(200).Json;

        Assert.Equal(expected, binary.Doubles);
        Assert.Equal("Exact,Exact", binary.Header("Solve-Status"));
        Assert.Equal(expected, json["results"]!.AsArray().SelectMany(result => result!["signal"].Deserialize<double[]>()!));
    }

    [Fact]
    public async Task An_upload_takes_its_options_from_the_query()
    {
        var random = new Random(1);
        double[] entries = [.. Enumerable.Range(0, 40 * 64).Select(_ => random.NextDouble() - 0.5)], expected = new double[64];
        Basis<double> basis = Basis.Dct<double>(64);
        (double[] coefficients, double[] y) = Client.Planted(new DenseMatrix<double>(new(entries, 40, 64)).Compose(basis));
        basis.Synthesize(coefficients, expected);

        var file = new ByteArrayContent(Client.Npy(new(40, 64, entries)));
        (await _client.SendAsync(HttpMethod.Put, "/models/upload?basis=dct&intercept&precision=single", file)).Is(201);
        JsonNode answer = (await _client.SolveAsync("upload", new { measurements = y.Select(value => value + 3) })).Is(200).Json;

        AssertClose(expected, answer["signal"].Deserialize<double[]>()!);
        Assert.Equal(3, (double)answer["intercept"]!, 1e-4);
    }

    [Fact]
    public async Task No_basis_can_be_asked_for_by_name()
    {
        (double[] signal, double[] y) = Client.Planted(A);
        await _client.PutAsync("spikes", """{"matrix": "gaussian:40x100:1", "basis": "none"}""");

        AssertClose(signal, (await _client.SolveDoublesAsync("spikes", y)).Is(200).Doubles);
    }

    [Fact]
    public async Task Complex_and_joint_problems_are_longer_lists()
    {
        (double[] signal, double[] y) = Client.Planted(A);
        await _client.PutAsync("complex", """{"matrix": "gaussian:40x100:1", "complex": true}""");
        await _client.PutAsync("joint", """{"matrix": "gaussian:40x100:1", "joint": 2}""");

        AssertClose(Pairs(signal), (await _client.SolveDoublesAsync("complex", Pairs(y))).Is(200).Doubles);
        AssertClose([.. signal, .. signal], (await _client.SolveDoublesAsync("joint", [.. y, .. y])).Is(200).Doubles);

        static double[] Pairs(double[] values) => [.. values.SelectMany(value => new[] { value, -2 * value })];
    }

    [Theory]
    [InlineData("bad", """{"matrix": "/etc/hostname"}""", 400, "must be a generator")]
    [InlineData("bad", """{"matrix": "HpSparse.dll"}""", 400, "must be a generator")]
    [InlineData("bad", """{"matrix": "blur"}""", 400, "must be a generator")]
    [InlineData("bad", """{"matrix": "dct:4x8:1", "truth": "x.csv"}""", 400, "'truth' is no option")]
    [InlineData("bad", """{"matrix": "dct:4x8:1", "basis": "@file"}""", 400, "--basis is '@file'")]
    [InlineData("bad", """{"matrix": "dct:4x8:1", "basis": "--real"}""", 400, "--basis is")]
    [InlineData("bad", """{"matrix": "dct:4x8:1", "basis": "--basis=dct"}""", 400, "--basis=dct")]
    [InlineData("bad", """{"matrix": "dct:4x8:1", "alpha": 3}""", 400, "does not apply")]
    [InlineData("bad", """{"matrix": "dct:4x8:1", "sparsity": 5}""", 400, "--sparsity is 5")]
    [InlineData("bad", """{"matrix": "dct:4x8:1", "timeLimit": 1, "time-limit": 2}""", 400, "given twice")]
    [InlineData("bad", """{"matrix": "dct:4x8:1", "real": 1}""", 400, "true or false")]
    [InlineData("bad", """{"matrix": "dct:4x8:1", "joint": true}""", 400, "number of signals")]
    [InlineData("bad", """{"matrix": "dct:4x8:1", "shape": "3x3"}""", 400, "9 pixels")]
    [InlineData("bad", """{"matrix": "gaussian:20000x20000:1"}""", 413, "the limit is")]
    [InlineData("bad", """{"matrix": "dct:4x100000000:1"}""", 413, "the limit is")]
    [InlineData("bad", "{}", 400, "must be a generator")]
    [InlineData("bad", "[1", 400, "not the JSON")]
    [InlineData("..%2Fup", Plain, 400, "name has")]
    [InlineData(".hidden", Plain, 400, "name has")]
    [InlineData("line%0A", Plain, 400, "name has")]
    public async Task A_bad_model_is_refused_and_not_stored(string name, string json, int status, string cause)
    {
        (await _client.PutAsync(name, json)).IsProblem(status, cause);
        (await _client.GetAsync("/models/bad")).Is(404);
        Assert.Empty(server.Drafts);
    }

    [Fact]
    public async Task What_is_too_large_is_refused_from_its_header()
    {
        byte[] header = Encoding.ASCII.GetBytes("{'descr': '|u1', 'fortran_order': False, 'shape': (10000, 10000), }\n");
        var claim = new ByteArrayContent([.. NpyFormat.Magic, 1, 0, (byte)header.Length, 0, .. header]);
        await _client.PutAsync("small", Plain);
        await _client.PutAsync("wide", """{"matrix": "dct:2x8192:1"}""");

        (await _client.SendAsync(HttpMethod.Put, "/models/bad", claim)).IsProblem(413, "10000x10000");
        (await _client.PutAsync("bad", new string(' ', 20_000) + Plain)).IsProblem(400, "at most 16,384 bytes");
        (await _client.SolveDoublesAsync("small", new double[(1 << 22) + 40])).IsProblem(413, "too large");
        (await _client.SolveDoublesAsync("small", new double[40 * 1025])).IsProblem(413, "1024 problems");
        (await _client.SolveDoublesAsync("wide", new double[2 * 600])).IsProblem(413, "unknowns in all");
    }

    [Fact]
    public async Task A_bad_solve_is_refused_with_its_cause()
    {
        var ragged = new ByteArrayContent(new byte[323]) { Headers = { ContentType = new("application/octet-stream") } };
        await _client.PutAsync("strict", Plain);

        (await _client.SolveAsync("strict", new { measurements = new double[80] })).IsProblem(400, "has 40 numbers, and there are 80");
        (await _client.SolveDoublesAsync("strict", new double[41])).IsProblem(400, "has 40 numbers");
        (await _client.SolveDoublesAsync("strict", [0, double.NaN, .. new double[38]])).IsProblem(400, "Measurement 2 is NaN");
        (await _client.SolveDoublesAsync("strict", new double[40], deadline: "-1")).IsProblem(400, "deadline must be");
        (await _client.SolveAsync("strict", new { measurement = new double[40] })).IsProblem(400, "'measurement'");
        (await _client.SolveAsync("strict", new { batch = new[] { new double[30], new double[50] } })).IsProblem(400, "of one length");
        (await _client.SendAsync(HttpMethod.Post, "/models/strict/solve", ragged)).IsProblem(400, "323 bytes");
        (await _client.GetAsync("/models/strict/solve")).IsProblem(405, "not for this method");
        (await _client.GetAsync("/nowhere")).IsProblem(404, "no such route");
    }

    [Fact]
    public async Task A_deadline_ends_a_solve_and_the_estimate_comes_with_the_problem()
    {
        double[] y = Client.Planted(A).Y;
        await _client.PutAsync("endless", LocalServer.Endless);
        await _client.PutAsync("limited", LocalServer.Endless.Replace("}", ", \"timeLimit\": 0.05}"));

        Reply reply = await _client.SolveAsync("endless", new { measurements = y, deadlineMs = 50 });

        reply.IsProblem(504, "TimeLimit");
        Assert.Equal(100, reply.Json["results"]![0]!["signal"]!.AsArray().Count);
        (await _client.SolveDoublesAsync("endless", y, deadline: "0")).IsProblem(504, "TimeLimit");
        (await _client.SolveDoublesAsync("limited", y, deadline: "300000")).IsProblem(504, "TimeLimit");
    }

    [Theory]
    [InlineData("application/json", true)]
    [InlineData("application/json, text/plain, */*", true)]
    [InlineData("Application/JSON; charset=utf-8", true)]
    [InlineData("application/octet-stream;q=0.5, application/*", true)]
    [InlineData("*/*", false)]
    [InlineData("application/json;q=0", false)]
    [InlineData("application/json;q=0.5, */*", false)]
    [InlineData("application/json, application/octet-stream", false)]
    [InlineData("no type", false)]
    public async Task Doubles_are_answered_in_JSON_if_Accept_prefers_it(string accept, bool isJson)
    {
        await _client.PutAsync("accept", Plain);

        Reply reply = await _client.SendAsync(HttpMethod.Post, "/models/accept/solve", Client.Doubles(new double[40]), $"Accept: {accept}");

        Assert.Equal(
            isJson ? "application/json" : "application/octet-stream", reply.Is(200).Message.Content.Headers.ContentType?.MediaType);
    }

    [Theory]
    [InlineData("PUT", "{\"matrix\": \"\u00ff\"}", "not UTF-8")]
    [InlineData("PUT", "{\"\u00ff\": 1}", "not UTF-8")]
    [InlineData("PUT", "{\"basis\": [\"\u00ff\"]}", "not UTF-8")]
    [InlineData("PUT", """{"matrix": "\ud800"}""", "not the JSON")]
    [InlineData("PUT", """{"\ud800": 1}""", "not the JSON")]
    [InlineData("POST", "{\"\u00ff\": 1}", "not UTF-8")]
    [InlineData("POST", """{"\ud800": 1}""", "not the JSON")]
    public async Task Text_that_is_no_Unicode_is_the_clients_fault(string method, string bytes, string cause)
    {
        await _client.PutAsync("text", Plain);
        var body = new ByteArrayContent(Encoding.Latin1.GetBytes(bytes));

        (await _client.SendAsync(new(method), method == "PUT" ? "/models/text" : "/models/text/solve", body)).IsProblem(400, cause);
    }

    [Fact]
    public async Task JSON_may_start_with_a_byte_order_mark()
    {
        byte[] solve = [.. Encoding.UTF8.Preamble, .. JsonSerializer.SerializeToUtf8Bytes(new { measurements = new double[40] })];

        (await _client.PutAsync("marked", [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Plain)])).Is(201);
        (await _client.SendAsync(HttpMethod.Post, "/models/marked/solve", new ByteArrayContent(solve))).Is(200);
    }

    [Fact]
    public async Task A_long_request_and_its_answer_arrive_whole_in_either_form()
    {
        double[] y = [.. Enumerable.Range(1, 20_000).Select(index => 1.0 / index)];
        (await _client.PutAsync("long", """{"matrix": "dct:20000x20000:1", "method": "zap"}""")).Is(201);

        double[] signal = (await _client.SolveDoublesAsync("long", y)).Is(200).Doubles;
        JsonNode json = (await _client.SolveAsync("long", new { measurements = y })).Is(200).Json;

        SensingOperator<double> a = SensingOperator.Dct<double>(20_000, 20_000, seed: 1);
        double[] fitted = new double[a.Rows];
        a.Apply(signal, fitted, new double[a.ScratchLength]);
        Assert.Equal(y, fitted, (expected, found) => Math.Abs(expected - found) < 1e-9);
        Assert.Equal(signal, json["signal"].Deserialize<double[]>());
    }

    [Fact]
    public async Task It_describes_itself_and_answers_only_to_loopback()
    {
        JsonNode paths = (await _client.GetAsync("/openapi/v1.json")).Is(200).Json["paths"]!;
        using var stranger = new Client(_client.Http.BaseAddress!.ToString());
        stranger.Http.DefaultRequestHeaders.Host = "rebound.example";

        Assert.NotNull(paths["/models/{name}/solve"]!["post"]!["requestBody"]!["content"]!["application/json"]!["schema"]);
        Assert.Equal(["delete", "get", "put"], paths["/models/{name}"]!.AsObject().Select(method => method.Key).Order());
        (await _client.GetAsync("/health/ready")).Is(200);
        (await stranger.GetAsync("/models/any")).IsProblem(403, "loopback");
    }

    private static void AssertClose(double[] expected, double[] found) => Assert.Equal(expected, found, (a, b) => Math.Abs(a - b) < 1e-4);
}
