using System.Collections;
using CommunityToolkit.HighPerformance;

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

    /// <summary>Whether no two of some indices below <paramref name="count"/> are the same.</summary>
    public static bool AreDistinct(ReadOnlySpan<int> indices, int count)
    {
        var isTaken = new BitArray(count);
        foreach (int index in indices)
        {
            if (isTaken[index])
            {
                return false;
            }

            isTaken[index] = true;
        }

        return true;
    }

    /// <summary>The row-major places at which a mask is true.</summary>
    public static int[] Of(ReadOnlySpan2D<bool> mask, string wanted, string name)
    {
        List<int> points = [];
        for (int point = 0; point < mask.Height * mask.Width; point++)
        {
            if (mask[point / mask.Width, point % mask.Width])
            {
                points.Add(point);
            }
        }

        Guard.Range(points.Count > 0, "false everywhere", wanted, name);
        return [.. points];
    }
}
