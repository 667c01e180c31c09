namespace HpSparse.Formats;

internal static class Plural
{
    /// <summary>The count with its noun: "1 value", "2 values".</summary>
    public static string Of(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
