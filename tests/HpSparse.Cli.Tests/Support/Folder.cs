using System.Text.RegularExpressions;
using HpSparse.Formats;

namespace HpSparse.Cli.Tests.Support;

/// <summary>A temporary folder for one test's files.</summary>
internal sealed class Folder : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("hpsparse-tests-");

    public IEnumerable<string> Names => _folder.GetFiles().Select(file => file.Name).Order(StringComparer.Ordinal);

    public string this[string name] => Path.Join(_folder.FullName, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public string Write(string name, DenseArray array)
    {
        ArrayWriter.Write(ArrayWriter.Prepare(this[name], ".png", ".wav")!, array, 'x', _ => { });
        return this[name];
    }

    public DenseArray Read(string name) => Files.ReadPath(this[name]);

    /// <summary>Runs a command whose words with an extension name files of this folder.</summary>
    public Outcome Run(string command) =>
        Outcome.Of([.. command.Split(' ').Select(word => Regex.IsMatch(word, @"^[\w/-]+\.[a-z]") ? this[word] : word)]);

    public void Dispose() => _folder.Delete(recursive: true);
}
