using System.Globalization;

namespace HpSparse;

/// <summary>Checks at the public boundary. Each message names the argument, the value found and the value wanted.</summary>
internal static class Guard
{
    public static void Precision<T>()
    {
        if (typeof(T) != typeof(float) && typeof(T) != typeof(double))
        {
            throw new NotSupportedException($"T is {typeof(T).Name}; it must be float or double.");
        }
    }

    /// <summary>Requires <paramref name="found"/> to equal <paramref name="wanted"/>, which is <paramref name="meaning"/>.</summary>
    public static void Length(int found, int wanted, string name, string meaning)
    {
        if (found != wanted)
        {
            throw new ArgumentException($"{name} has {found} entries; it must have {wanted}, {meaning}.", name);
        }
    }

    public static void Scratch<T>(ReadOnlySpan<T> scratch, int wanted)
    {
        if (scratch.Length < wanted)
        {
            throw new ArgumentException(
                $"scratch has {scratch.Length} entries; it must have at least ScratchLength, {wanted}.", nameof(scratch));
        }
    }

    public static void Apart<T>(ReadOnlySpan<T> first, ReadOnlySpan<T> second, string firstName, string secondName)
    {
        if (first.Overlaps(second))
        {
            throw new ArgumentException($"{secondName} overlaps {firstName}; they must be separate memory.", secondName);
        }
    }

    /// <summary>Requires a finite value above zero, if there is one.</summary>
    public static void Positive(double? value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Range(value is null or (> 0 and <= double.MaxValue), value, "finite and above 0", name);

    /// <summary>Requires a finite value of zero or more, if there is one.</summary>
    public static void NotNegative(double? value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Range(value is null or (>= 0 and <= double.MaxValue), value, "finite and at least 0", name);

    /// <summary>For a value that is described in words.</summary>
    public static void Range(bool holds, string value, string wanted, string name)
    {
        if (!holds)
        {
            throw Refusal(name, $"is {value}; it must be {wanted}.");
        }
    }

    /// <summary>Throws "name is value; it must be wanted" unless <paramref name="holds"/>.</summary>
    public static void Range(bool holds, double? value, string wanted, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (!holds)
        {
            Range(holds, string.Create(CultureInfo.InvariantCulture, $"{value}"), wanted, name);
        }
    }

    /// <summary>The exception for a value out of range.</summary>
    /// <param name="name">The argument or option.</param>
    /// <param name="fault">The rest of the sentence that starts with that name.</param>
    /// <param name="alternatives">The solvers that would take it.</param>
    public static ArgumentException Refusal(string name, string fault, params string[] alternatives)
    {
        string advice = alternatives is [] ? "" : $" Use {string.Join(" or ", alternatives)}.";
        return WithParts(new ArgumentOutOfRangeException(name, $"{name} {fault}{advice}"), fault, alternatives);
    }

    /// <summary>Keeps the parts of a message in its exception, so that a host can say it in its own words.</summary>
    public static ArgumentException WithParts(ArgumentException refusal, string fault, params string[] alternatives)
    {
        refusal.Data["Fault"] = fault;
        refusal.Data["Alternatives"] = alternatives;
        return refusal;
    }
}
