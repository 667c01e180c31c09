using HpSparse.Kernels;

namespace HpSparse.Solvers.Projection;

/// <summary>The squared singular value of each row of Q, for A with unit columns. All are 1 where they are not known.</summary>
internal sealed class Spectrum<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Beyond this ratio of powers, a loop may write the weak directions off as noise.</summary>
    private const double SteepRatio = 1e4;

    private readonly T[] _power;
    private readonly T[]? _columnScales;
    private readonly double _logVolume;

    /// <param name="power">One for each row of Q.</param>
    /// <param name="columns">N.</param>
    /// <param name="columnScales">What each column was multiplied by, if anything.</param>
    public Spectrum(double[] power, int columns, T[]? columnScales)
    {
        // Singular values below the rounding of the largest are not known.
        Most = power.DefaultIfEmpty(1).Max();
        Least = Math.Max(power.DefaultIfEmpty(1).Min(), Math.Pow(8 * Real<T>.Epsilon, 2) * Most);
        power = Array.ConvertAll(power, value => Math.Max(value, Least));
        Median = Least == Most ? Most : power.Order().ElementAt(power.Length / 2);
        Total = power.Sum();
        _logVolume = power.Sum(Math.Log);
        Columns = columns;
        _power = Array.ConvertAll(power, Real<T>.From);
        _columnScales = columnScales;
        Magnification = power.Sum(value => 1 / value) * (columnScales is null ? 1 : Vectors<T>.Energy(columnScales) / columns);
    }

    public ReadOnlySpan<T> Power => _power;

    public int Rank => _power.Length;

    public int Columns { get; }

    /// <summary>Whether the columns are independent.</summary>
    public bool IsComplete => Rank == Columns;

    public bool IsFlat => Least == 1 && Most == 1;

    public bool IsSteep => Most > SteepRatio * Least;

    public double Least { get; }

    public double Median { get; }

    public double Most { get; }

    /// <summary>The sum of the powers.</summary>
    public double Total { get; }

    /// <summary>The squared error of least squares under noise of variance 1, if the columns share it alike.</summary>
    public double Magnification { get; }

    /// <summary>What each column was multiplied by; empty if by nothing.</summary>
    public ReadOnlySpan<T> ColumnScales => _columnScales;

    /// <summary>That of so many signals, one after another.</summary>
    public Spectrum<T> Repeated(int signals) =>
        new(Repeat(Array.ConvertAll(_power, Real<T>.ToDouble), signals), Columns * signals,
            _columnScales is null ? null : Repeat(_columnScales, signals));

    /// <summary>Turns coefficients of the unit columns into coefficients of the columns as given.</summary>
    [MethodImpl(Jit.Inline)]
    public void ToGivenColumns(Span<T> s)
    {
        if (_columnScales is not null)
        {
            Vectors<T>.Multiply(s, _columnScales, s);
        }
    }

    /// <summary>The reverse, in which an empty column gets zero.</summary>
    [MethodImpl(Jit.Hot)]
    public void ToUnitColumns(Span<T> s)
    {
        for (int column = 0; column < _columnScales?.Length; column++)
        {
            s[column] = _columnScales[column] > T.Zero ? s[column] / _columnScales[column] : T.Zero;
        }
    }

    /// <summary>
    /// The mean square of the signal's entries, judged by the stronger half of the directions, where noise is not magnified.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double SignalVariance(ReadOnlySpan<T> b)
    {
        double strong = Math.Max(Median, 1e-3 * Most), sum = 0, weights = 0;
        for (int i = 0; i < _power.Length; i++)
        {
            double weight = Math.Min(1, Real<T>.ToDouble(_power[i]) / strong);
            sum += weight * Real<T>.ToDouble(b[i] * b[i]);
            weights += weight;
        }

        return sum / weights;
    }

    /// <summary>
    /// The log likelihood that a gap b − Qs is white noise in y, which the weak directions magnify, less that it is signal, which is
    /// alike in all of them. A flat spectrum cannot tell.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double LogOddsOfNoise(ReadOnlySpan<T> gap)
    {
        if (IsFlat)
        {
            return 0;
        }

        double inY = 0;
        for (int i = 0; i < _power.Length; i++)
        {
            inY += Real<T>.ToDouble(_power[i] * gap[i] * gap[i]);
        }

        return (_logVolume + (Rank * Math.Log(Vectors<T>.Energy(gap) / inY))) / 2;
    }

    private static TItem[] Repeat<TItem>(TItem[] items, int times) => [.. Enumerable.Repeat(items, times).SelectMany(copy => copy)];
}
