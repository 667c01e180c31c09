namespace HpSparse.Experiments;

/// <summary>The last few values of an objective. A non-monotone step need only end below the highest.</summary>
internal sealed class RecentValues
{
    private readonly double[] _values = new double[6];
    private int _oldest;

    public double Highest => TensorPrimitives.Max<double>(_values);

    public void Reset(double value) => Array.Fill(_values, value);

    public void Add(double value)
    {
        _values[_oldest] = value;
        _oldest = (_oldest + 1) % _values.Length;
    }
}
