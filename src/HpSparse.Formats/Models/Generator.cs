using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace HpSparse.Formats.Models;

/// <summary>A matrix named by KIND:MxN:SEED.</summary>
internal sealed partial record Generator(string Kind, int Rows, int Columns, ulong Seed)
{
    private const string Form =
        "A generator is KIND:MxN:SEED, such as gaussian:200x1000:7, and KIND is gaussian, bernoulli, dct or hadamard.";

    public bool IsDense => Kind is "gaussian" or "bernoulli";

    /// <summary>The generator that <paramref name="text"/> names, or null if it is not meant as one.</summary>
    public static Generator? Parse(string text)
    {
        if (!Attempt().IsMatch(text))
        {
            return null;
        }

        GroupCollection parts = Complete().Match(text).Groups;
        if (!ulong.TryParse(parts["seed"].ValueSpan, CultureInfo.InvariantCulture, out ulong seed))
        {
            throw new InputException(Form);
        }

        long rows = long.Parse(parts["rows"].ValueSpan, CultureInfo.InvariantCulture);
        long columns = long.Parse(parts["columns"].ValueSpan, CultureInfo.InvariantCulture);
        Limits.CheckShape(rows, columns);
        return new(parts["kind"].Value.ToLowerInvariant(), (int)rows, (int)columns, seed);
    }

    /// <summary>This generator, unless its matrix is beyond the limits or the memory.</summary>
    public Generator Affordable(int bytesPerEntry)
    {
        const int TransformArrays = 3;
        if (IsDense)
        {
            Limits.CheckDense(Rows, Columns, bytesPerEntry, "The dct and hadamard generators store no matrix.");
        }
        else
        {
            Limits.CheckMemory((double)TransformArrays * Columns * bytesPerEntry, $"a transform of length {Columns}");
        }

        return this;
    }

    public SensingOperator<T> Build<T>()
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        return Kind switch
        {
            "gaussian" => SensingOperator.Gaussian<T>(Rows, Columns, Seed),
            "bernoulli" => SensingOperator.Bernoulli<T>(Rows, Columns, Seed),
            "dct" => SensingOperator.Dct<T>(Rows, Columns, Seed),
            _ => SensingOperator.Hadamard<T>(Rows, Columns, Seed),
        };
    }

    /// <summary>A kind, or any word that is followed by a size. A drive letter and FILE:NAME are neither.</summary>
    [GeneratedRegex(@"^(gaussian|bernoulli|dct|hadamard)(:|$)|^[a-z]{2,}:[0-9]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Attempt();

    [GeneratedRegex(
        "^(?<kind>gaussian|bernoulli|dct|hadamard):(?<rows>[0-9]{1,18})[x×](?<columns>[0-9]{1,18}):(?<seed>[0-9]+)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Complete();
}
