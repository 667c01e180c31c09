using System.Net.Http.Json;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace HpSparse.Server.Tests;

/// <summary>The deviations and probabilities of a solve, against those that the library gives.</summary>
public sealed class UncertaintyTests(LocalServer server) : IClassFixture<LocalServer>
{
    private static readonly DenseMatrix<double> A = SensingOperator.Gaussian<double>(40, 100, seed: 1);

    private readonly Client _client = server.Client;

    [Fact]
    public Task A_real_model_gives_them() => AssertAsync("", new AutoSolver<double>(A), A);

    [Fact]
    public Task A_model_in_single_precision_gives_them() =>
        AssertAsync(""", "precision": "single" """, new AutoSolver<float>(SensingOperator.Gaussian<float>(40, 100, seed: 1)), A);

    [Fact]
    public Task A_joint_model_gives_them_for_each_signal() =>
        AssertAsync(""", "joint": 2""", new AutoSolver<double>(A, new() { Prior = new() { JointSignals = 2 } }), A);

    [Fact]
    public Task A_complex_model_gives_one_of_each_for_a_pair()
    {
        SensingOperator<double> a = ComplexOperator.FromReal(A);
        return AssertAsync(""", "complex": true""", new AutoSolver<double>(a), a);
    }

    [Fact]
    public Task A_model_with_a_basis_gives_those_of_the_coefficients()
    {
        SensingOperator<double> a = A.Compose(Basis.Dct<double>(100));
        return AssertAsync(""", "basis": "dct" """, new AutoSolver<double>(a), a);
    }

    [Theory]
    [InlineData("", null, false)]
    [InlineData("", true, true)]
    [InlineData("?uncertainty", null, true)]
    [InlineData("?uncertainty=true", null, true)]
    [InlineData("?uncertainty=false", null, false)]
    [InlineData("?uncertainty", false, false)]
    public async Task The_body_asks_or_else_the_query(string query, bool? uncertainty, bool isGiven)
    {
        await _client.PutAsync("asked", Client.Sized(100));
        using var body = JsonContent.Create(new { measurements = Measure(A, 1), uncertainty });

        JsonObject answer = (await _client.SendAsync(HttpMethod.Post, $"/models/asked/solve{query}", body)).Is(200).Json.AsObject();

        Assert.Equal((isGiven, isGiven), (answer.ContainsKey("deviation"), answer.ContainsKey("probability")));
    }

    [Fact]
    public async Task A_problem_that_had_not_started_has_null_for_its_deviations()
    {
        await _client.PutAsync("late", Client.Sized(100));

        Reply reply = await _client.SolveAsync("late", new { measurements = Measure(A, 1), deadlineMs = 0, uncertainty = true });

        reply.IsProblem(504, "TimeLimit");
        Assert.Equal(new double?[100], reply.Json["results"]![0]!["deviation"].Deserialize<double?[]>());
        Assert.Equal(Enumerable.Repeat(0.5, 100), reply.Json["results"]![0]!["probability"].Deserialize<double[]>());
    }

    [Theory]
    [InlineData("""{"matrix": "dct:40x128:1", "method": "omp"}""", 40, 400, "uncertainty needs the default solver")]
    [InlineData("""{"matrix": "dct:40x128:1", "basis": "auto"}""", 40, 400, "uncertainty does not go with --basis auto")]
    [InlineData("""{"matrix": "dct:2x8192:1", "joint": 513, "maxIterations": 0}""", 2 * 513, 413, "this has 4,202,496")]
    public async Task A_model_that_cannot_give_them_says_why_and_solves_without(string model, int length, int status, string cause)
    {
        await _client.PutAsync("unable", model);

        (await AskAsync(_client, "unable", new double[length])).IsProblem(status, cause);
        (await _client.SolveDoublesAsync("unable", new double[length])).Is(200);
    }

    [Fact]
    public async Task A_value_that_is_neither_true_nor_false_is_refused()
    {
        await _client.PutAsync("unclear", Client.Sized(100));

        Reply query = await _client.SendAsync(HttpMethod.Post, "/models/unclear/solve?uncertainty=1", Client.Doubles(new double[40]));
        Reply body = await _client.SolveAsync("unclear", new { measurements = new double[40], uncertainty = 1 });

        query.IsProblem(400, "uncertainty must be true or false");
        body.IsProblem(400, "$.uncertainty");
    }

    [Fact]
    public Task They_count_toward_the_memory_of_a_request() => LocalServer.UseAsync(
        settings => settings with { RequestMemory = 12_000_000 },
        async client =>
        {
            // The signals of 100 problems are reckoned at 6.6 MB.
            await client.PutAsync("wide", """{"matrix": "dct:2x4096:1"}""");

            (await client.SolveDoublesAsync("wide", new double[2 * 100])).Is(200);
            (await AskAsync(client, "wide", new double[2 * 100])).IsProblem(413, "needs 20 MB");
        });

    internal static Task<Reply> AskAsync(Client client, string name, double[] y) =>
        client.SendAsync(HttpMethod.Post, $"/models/{name}/solve?uncertainty", Client.Doubles(y));

    /// <summary>A problem for the <see cref="Client.Sized"/> model of 100 columns, and the doubles that answer it.</summary>
    internal static (double[] Y, double[] Answer) Plain()
    {
        double[] y = Measure(A, 1);
        (double[] s, double[] deviation, double[] probability) = Solve(new AutoSolver<double>(A), y, isComplex: false);
        return (y, [.. s, .. deviation, .. probability]);
    }

    /// <summary>With noise, so that the deviations are not zero.</summary>
    private static double[] Measure(SensingOperator<double> a, int seed)
    {
        double[] s = new double[a.Columns], y = new double[a.Rows];
        (s[seed], s[20 + seed], s[50]) = (1.25, -2.125, 0.2);
        a.Apply(s, y, new double[a.ScratchLength]);
        var random = new Random(seed);
        return [.. y.Select(value => value + (0.1 * (random.NextDouble() - 0.5)))];
    }

    private static (double[] S, double[] Deviation, double[] Probability) Solve<T>(AutoSolver<T> solver, double[] y, bool isComplex)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T[] s = new T[solver.Columns], deviation = new T[s.Length], probability = new T[s.Length];
        solver.Solve([.. y.Select(T.CreateTruncating)], s, new() { Deviation = deviation, Probability = probability });
        return (
            Widen(s),
            isComplex ? [.. Widen(deviation).Chunk(2).Select(pair => double.Hypot(pair[0], pair[1]))] : Widen(deviation),
            isComplex ? [.. Widen(probability).Chunk(2).Select(pair => pair[0])] : Widen(probability));

        static double[] Widen(T[] values) => [.. values.Select(double.CreateTruncating)];
    }

    /// <summary>Asks for a batch of two in either form. The signals must be those of a solve that does not ask.</summary>
    private async Task AssertAsync<T>(string options, AutoSolver<T> solver, SensingOperator<double> a)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double[][] batch = [Problem(1), Problem(5)];
        double[] y = [.. batch.SelectMany(problem => problem)];
        var expected = batch.Select(problem => Solve(solver, problem, a.IsComplex)).ToArray();
        await _client.PutAsync("m", $$"""{"matrix": "gaussian:40x100:1"{{options}}}""");

        double[] signals = (await _client.SolveDoublesAsync("m", y)).Is(200).Doubles;
        double[] doubles = (await AskAsync(_client, "m", y)).Is(200).Doubles;
        JsonArray results = (await _client.SolveAsync("m", new { batch, uncertainty = true })).Is(200).Json["results"]!.AsArray();

        Assert.All(expected, one => Assert.Contains(one.Deviation, deviation => deviation is > 1e-3 and < 1));
        Assert.Equal([.. signals, .. expected.SelectMany(one => one.Deviation), .. expected.SelectMany(one => one.Probability)], doubles);
        Assert.Equal(signals, Lists("signal").SelectMany(signal => signal));
        Assert.Equal(expected.Select(one => one.Deviation), Lists("deviation"));
        Assert.Equal(expected.Select(one => one.Probability), Lists("probability"));

        double[] Problem(int seed) => [.. Enumerable.Range(seed, solver.Rows / a.Rows).SelectMany(signal => Measure(a, signal))];

        IEnumerable<double[]> Lists(string name) => results.Select(result => result![name].Deserialize<double[]>()!);
    }
}
