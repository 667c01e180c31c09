using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using HpSparse.Benchmarks.Serving;

namespace HpSparse.Docs.Tests;

/// <summary>
/// Runs the manual's commands in a copy of its examples, beside made-up files for the names that they leave to the reader.
/// </summary>
public sealed class CommandTests : IDisposable
{
    private const string FromClone = "dotnet run -c Release --project src/HpSparse.Cli --", Address = "http://127.0.0.1:5080";

    /// <summary>Benchmarks, packing, compiling, installing, and the command that runs these very tests.</summary>
    private const string NotRun =
        @"^(dotnet (test|pack|publish|tool install|nuget add|add package|run -c Release --project perf/)|git rev-parse"
        + "|pip |src/HpSparse.Native/build |cc )";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("hpsparse-docs-");
    private readonly List<ChildProcess> _servers = [];

    public static TheoryData<string> Pages => [.. Manual.Pages.Where(page => CommandsOf(page).Any())];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task Each_command_succeeds_and_prints_the_figures_of_its_page(string page)
    {
        string folder = Directory.CreateDirectory(Path.Join(_folder.FullName, Path.GetDirectoryName(page))).FullName, printed = "";
        CopyExamples();
        await MakeUpFilesAsync(folder, string.Join(' ', CommandsOf(page)));
        foreach (string command in CommandsOf(page))
        {
            string[] words =
                [.. Regex.Matches(command.Replace(FromClone, "hpsparse"), @"'[^']*'|\S+").Select(word => word.Value.Trim('\''))];
            printed += words switch
            {
                ["hpsparse", .. var arguments] => await RunAsync(folder, arguments),
                ["hpsparse-server", .. var arguments] => await ServeAsync(folder, arguments),
                ["curl", .. var arguments] => await RequestAsync(folder, arguments),
                _ => throw new InvalidOperationException($"No test knows how to run: {command}"),
            };
        }

        // Other vector widths round differently, which can move the last digit.
        double[] Decibels(string text, string pattern) =>
            [.. Regex.Matches(text, pattern).Select(figure => double.Parse(figure.Value, CultureInfo.InvariantCulture))];
        double[] claimed = page.Contains("examples") ? Decibels(Manual.Text(page), @"\d+\.\d(?= dB)") : [];
        Assert.All(claimed, figure => Assert.Contains(Decibels(printed, @"\d+\.\d(?= dB)"), found => Math.Abs(found - figure) < 0.35));

        // They also send the sampler on another walk, which moves an entry by a share of its deviation.
        Assert.All(EntriesIn(Manual.Text(page)), shown => Assert.Contains(EntriesIn(printed), found => found.Name == shown.Name
            && Math.Abs(found.Value - shown.Value) <= shown.Deviation
            && Math.Abs(found.Deviation - shown.Deviation) <= shown.Deviation / 3
            && Math.Abs(found.Probability - shown.Probability) <= 0.15));
    }

    public void Dispose()
    {
        _servers.ForEach(server => server.Dispose());
        _folder.Delete(recursive: true);
    }

    private static IEnumerable<string> CommandsOf(string page) => Manual.Commands(page).Where(command => !Regex.IsMatch(command, NotRun));

    /// <summary>The rows of a regression's summary.</summary>
    private static IEnumerable<(string Name, double Value, double Deviation, double Probability)> EntriesIn(string text) =>
        from row in Regex.Matches(text, @"(\w+) +(-?[\d.]+) +([\d.]+) +([01]\.\d\d)\r?\n")
        let figures = row.Groups.Values.Skip(2).Select(cell => double.Parse(cell.Value, CultureInfo.InvariantCulture)).ToArray()
        select (row.Groups[1].Value, figures[0], figures[1], figures[2]);

    private static async Task<string> RunAsync(string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Join(AppContext.BaseDirectory, "HpSparse.Cli.dll"), .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        string[] texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"hpsparse {string.Join(' ', arguments)}: {texts[1]}{texts[0]}");
        return texts[0];
    }

    /// <summary>A matrix is made by measuring the identity.</summary>
    private async Task MakeUpFilesAsync(string folder, string commands)
    {
        string Table(int rows, int columns, Func<int, int, double> entry)
        {
            IEnumerable<int> all = Enumerable.Range(0, columns);
            File.WriteAllLines(
                Path.Join(folder, "made.csv"),
                Enumerable.Range(0, rows).Select(i => string.Join(',', all.Select(j => $"{entry(i, j):F1}"))));
            return "made.csv";
        }

        foreach (string name in Regex.Matches(commands, @"(?<=[ @])\w+\.\w+").Select(word => word.Value).Distinct())
        {
            string example = Path.Join(_folder.FullName, "docs/examples"), path = Path.Join(folder, name);
            (string Generator, Func<string> Signals)? measured = name switch
            {
                "A.mat" or "A.npy" => ("gaussian:40x100:1", () => Table(100, 100, (i, j) => i == j ? 1 : 0)),
                "y.csv" or "y.npy" => ("gaussian:40x100:1", () => Table(100, 1, (i, _) => i % 40 == 7 ? i : 0)),
                "many.npy" => ("gaussian:40x100:1", () => Table(100, 5, (i, j) => i % 40 == j ? i + 1 : 0)),
                "sums.csv" => ("dct:1024x4096:1", () => Table(4096, 1, (i, _) => i % 64 < 20 ? 50 : 200)),
                _ => null,
            };
            string? copied = name switch
            {
                "played.wav" => "call/far.wav",
                "heard.wav" => "call/microphone.wav",
                "photo.png" or "torn.png" => "camera/camera.png",
                _ => null,
            };
            if (measured is (string generator, Func<string> signals))
            {
                await RunAsync(folder, "measure", generator, signals(), "-o", name);
            }
            else if (copied is not null)
            {
                File.Copy(Path.Join(example, copied), path);
            }
            else if (TonesFor(name) is { } lines)
            {
                File.WriteAllLines(path, lines);
            }
        }
    }

    private static IEnumerable<string>? TonesFor(string name) => name switch
    {
        "chord.csv" => Enumerable.Range(0, 200).Select(n => FormattableString.Invariant($"{Math.Cos(0.4 * n) + Math.Cos(0.5 * n):F6}")),
        "star.csv" => Enumerable.Range(0, 200).Select(n => n + (0.4 * Math.Sin(n * n)))
            .Select(day => FormattableString.Invariant($"{day:R},{12 + Math.Sin(0.3 * day):R}")).Prepend("day,light"),
        _ => null,
    };

    private void CopyExamples()
    {
        foreach (string file in Directory.GetFiles(Path.Join(Manual.Root, "docs/examples"), "*", SearchOption.AllDirectories))
        {
            string copy = Path.Join(_folder.FullName, Path.GetRelativePath(Manual.Root, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    /// <summary>The manual's ports may be someone else's, so the server gets a free one, and a Redis of its own.</summary>
    private async Task<string> ServeAsync(string folder, string[] arguments)
    {
        if (Array.IndexOf(arguments, "--redis") is >= 0 and int redis)
        {
            if (!ChildProcess.HasRedis)
            {
                return "";
            }

            _servers.Add(await ChildProcess.RedisAsync());
            arguments[redis + 1] = _servers[^1].Address;
        }

        arguments =
            Array.ConvertAll(arguments, word => word == Address ? "http://127.0.0.1:0" : word == "models" ? Path.Join(folder, word) : word);
        _servers.Add(await ChildProcess.ServeAsync(Path.Join(AppContext.BaseDirectory, "HpSparse.Server.dll"), arguments));
        return _servers[^1].Log;
    }

    /// <summary>Sends what curl would, since a fresh machine need not have it.</summary>
    private async Task<string> RequestAsync(string folder, string[] arguments)
    {
        string url = _servers[^1].Address + arguments.Single(word => word.StartsWith(Address, StringComparison.Ordinal))[Address.Length..];
        byte[] body = arguments[^1] is ['@', .. string file]
            ? File.ReadAllBytes(Path.Join(folder, file))
            : Encoding.UTF8.GetBytes(arguments[^1]);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var request = new HttpRequestMessage(arguments is ["-X", string method, ..] ? new(method) : HttpMethod.Post, url)
        {
            Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/x-www-form-urlencoded") } },
        };
        using HttpResponseMessage response = await client.SendAsync(request);
        return await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
    }
}
