using HpSparse.Kernels;

namespace HpSparse.Bases;

/// <summary>Refuses a caller's basis that would make a solver go wrong unnoticed.</summary>
internal static class BasisCheck<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const string Name = "basis";

    private static double Tolerance => Math.Pow(Real<T>.Epsilon, 0.4);

    /// <summary>The layout of a basis whose bands are in order, and whose transforms undo and transpose each other.</summary>
    public static CoefficientLayout LayoutOf(Basis<T> basis)
    {
        int parts = basis.IsComplex ? 2 : 1;
        Guard.Range(basis.Length % parts == 0, $"{basis.Length} long", "of even length, since it is complex", Name);
        int[] ends = [.. basis.BandEnds];
        Guard.Range(
            ends is [> 0, ..] && ends[^1] == basis.Length && ends.Zip(ends.Skip(1)).All(pair => pair.First < pair.Second),
            $"[{string.Join(", ", ends.Take(8))}{(ends.Length > 8 ? ", …" : "")}]",
            $"rising from above 0 to the length, {basis.Length}",
            nameof(basis.BandEnds));
        Guard.Range(ends.All(end => end % parts == 0), "odd in places", "even, since the basis is complex", nameof(basis.BandEnds));
        CheckOrthonormal(basis);
        return CoefficientLayout.Of(basis, ends, parts);
    }

    private static void CheckOrthonormal(Basis<T> basis)
    {
        var random = new Random(1);
        T[] s = Draw(), x = Draw(), signal = Run(s, synthesizes: true), coefficients = Run(x, synthesizes: false);
        T[] gap = Run(signal, synthesizes: false);
        Vectors<T>.Axpy(-T.One, s, gap);
        double unturned = Math.Abs(Real<T>.ToDouble(Vectors<T>.Dot(signal, x) - Vectors<T>.Dot(s, coefficients)));
        if (!(Math.Max(Math.Sqrt(Vectors<T>.Energy(gap)), unturned) <= Tolerance * Scaling<T>.Norm(s)))
        {
            throw new ArgumentException(
                "The basis is not orthonormal; Analyze must be both the inverse and the transpose of Synthesize, "
                + "and each must write its output and its scratch before it reads them.",
                Name);
        }

        T[] Draw() => [.. Enumerable.Range(0, basis.Length).Select(_ => Real<T>.From((4 * random.NextDouble()) - 2))];

        T[] Run(T[] input, bool synthesizes)
        {
            T[] output = [.. Enumerable.Repeat(T.NaN, basis.Length)], scratch = [.. Enumerable.Repeat(T.NaN, basis.ScratchLength)];
            if (synthesizes)
            {
                basis.Synthesize(input, output, scratch);
            }
            else
            {
                basis.Analyze(input, output, scratch);
            }

            return output;
        }
    }
}
