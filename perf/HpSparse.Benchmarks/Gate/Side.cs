using System.Reflection;
using System.Runtime.Loader;

namespace HpSparse.Benchmarks.Gate;

/// <summary>
/// A fresh copy of these benchmarks, bound to the library in a given folder. With both sides in one process they can take
/// turns within milliseconds of each other, and they differ in nothing but the library.
/// </summary>
internal sealed class Side : AssemblyLoadContext
{
    private readonly string _folder;

    public Side(string folder)
    {
        _folder = folder;

        // Left to the usual probing, a missing library would silently be the head's, and every comparison would pass.
        LoadFromAssemblyPath(Path.Combine(folder, "HpSparse.dll"));
        Type set = LoadFromAssemblyPath(typeof(GateSet).Assembly.Location).GetType(typeof(GateSet).FullName!, throwOnError: true)!;
        Create = set.GetMethod(nameof(GateSet.CreateAction))!.CreateDelegate<Func<string, Action>>();
    }

    /// <summary>Prepares a benchmark of <see cref="GateSet"/> by name.</summary>
    public Func<string, Action> Create { get; }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string path = Path.Combine(_folder, $"{assemblyName.Name}.dll");
        return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
    }
}
