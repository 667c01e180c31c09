namespace HpSparse.Native.Boundary;

/// <summary>The checks that the library cannot make, because its spans and types rule the mistakes out.</summary>
internal static unsafe class Require
{
    public static void NotNull(void* pointer, [CallerArgumentExpression(nameof(pointer))] string name = "")
    {
        if (pointer is null)
        {
            throw new ArgumentException($"{name} is null.", name);
        }
    }

    /// <summary>So many items of <paramref name="each"/> real numbers, as a length that a span can have.</summary>
    public static int Count(nuint count, int each = 1, [CallerArgumentExpression(nameof(count))] string name = "") =>
        count <= (nuint)(int.MaxValue / each)
            ? (int)count * each
            : throw new ArgumentException($"{name} counts {count}; it must be at most {int.MaxValue / each}.", name);

    public static void Unset(bool isSet, string name, string where)
    {
        if (isSet)
        {
            throw new ArgumentException($"{name} is set; it must be left out {where}.", name);
        }
    }
}
