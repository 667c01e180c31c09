namespace HpSparse.Benchmarks;

/// <summary>The clone that this program was built in.</summary>
internal static class Repository
{
    public static string Root
    {
        get
        {
            var folder = new DirectoryInfo(AppContext.BaseDirectory);
            while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "HpSparse.sln")))
            {
                folder = folder.Parent;
            }

            return folder?.FullName
                ?? throw new BenchmarkException($"No folder above {AppContext.BaseDirectory} holds HpSparse.sln. Run from a clone.");
        }
    }

    public static string Find(params ReadOnlySpan<string> parts) => Path.Combine([Root, .. parts]);
}
