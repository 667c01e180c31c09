namespace HpSparse.Operators;

/// <summary>The check on indices that a caller gives.</summary>
internal static class Indices
{
    /// <summary>Requires each index to be from 0 to <paramref name="limit"/> − 1.</summary>
    public static void Check(ReadOnlySpan<int> indices, int limit, [CallerArgumentExpression(nameof(indices))] string name = "")
    {
        int outside = indices.IndexOfAnyExceptInRange(0, limit - 1);
        if (outside >= 0)
        {
            throw new ArgumentOutOfRangeException(
                name, FormattableString.Invariant($"{name}[{outside}] is {indices[outside]}; it must be from 0 to {limit - 1}."));
        }
    }
}
