namespace HpSparse;

/// <summary>
/// Under Native AOT the framework's <c>span.Sort()</c> allocates a delegate in each call. This one does not, and since it lies in the
/// library's own namespace, every such call in the library binds to it.
/// </summary>
internal static class Sorting
{
    public static void Sort<T>(this Span<T> values)
        where T : IComparable<T>
    {
        if (RuntimeFeature.IsDynamicCodeSupported)
        {
            MemoryExtensions.Sort(values);
        }
        else
        {
            values.Sort(static (left, right) => left.CompareTo(right));
        }
    }
}
