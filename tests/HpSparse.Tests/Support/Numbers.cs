using System.Reflection;

namespace HpSparse.Tests.Support;

/// <summary>Seeded data and conversions between the precisions.</summary>
internal static class Numbers
{
    public static double Epsilon<T>() => typeof(T) == typeof(float) ? Math.ScaleB(1, -23) : Math.ScaleB(1, -52);

    public static double Gaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    public static double[] Gaussians(this Random random, int length, double deviation = 1) =>
        [.. Enumerable.Range(0, length).Select(_ => deviation * random.Gaussian())];

    public static T[] To<T>(this double[] values)
        where T : INumberBase<T> => Array.ConvertAll(values, T.CreateTruncating);

    public static double[] ToDoubles<T>(this T[] values)
        where T : INumberBase<T> => Array.ConvertAll(values, double.CreateTruncating);

    /// <summary>Every number of one type in the fields of an object, and in theirs.</summary>
    public static IEnumerable<T> HeldBy<T>(object? holder) => holder switch
    {
        T number => [number],
        T[] numbers => numbers,
        null or Array or Enum => [],
        _ when holder.GetType().Assembly != typeof(Basis).Assembly => [],
        _ => holder.GetType().GetFields(BindingFlags.Instance | BindingFlags.NonPublic)
            .SelectMany(field => HeldBy<T>(field.GetValue(holder))),
    };
}
