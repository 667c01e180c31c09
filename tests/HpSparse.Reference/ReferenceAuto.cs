namespace HpSparse.Reference;

/// <summary>
/// The default solver's main course, for a wide matrix whose columns do not resemble one another: message passing with a
/// learned prior and noise level, then least squares on the support. It has neither the library's starts nor its sampler.
/// </summary>
public sealed class ReferenceAuto
{
    private readonly double[][] _a;
    private readonly double[] _lengths;
    private readonly SingularValues _svd;
    private readonly double[] _power;
    private readonly double _medianPower;
    private readonly double? _knownNoise;

    private ReferencePrior? _prior;
    private double[] _b = [], _u = [], _r = [], _s = [];
    private double _v, _signalVariance, _noiseVariance, _damping, _change, _uncertainty;

    /// <param name="a">A.</param>
    /// <param name="noise">σ, or null to learn it.</param>
    public ReferenceAuto(double[][] a, double? noise = null)
    {
        (_a, _knownNoise) = (a, noise);
        _lengths = Array.ConvertAll(Plain.Transpose(a), Plain.Norm);
        _svd = new SingularValues(Plain.Build(a.Length, Columns, (row, column) => a[row][column] / _lengths[column]));
        _power = Array.ConvertAll(_svd.Values, value => value * value);
        _medianPower = _power.Order().ElementAt(_power.Length / 2);
    }

    public int Iterations { get; private set; }

    /// <summary>The posterior mean.</summary>
    public double[] Estimate => [.. _s.Zip(_lengths, (value, length) => value / length)];

    private int Columns => _lengths.Length;

    public void Start(double[] y)
    {
        _b = [.. _svd.Left.Zip(_svd.Values, (left, value) => Plain.Dot(left, y) / value)];
        (_u, _s) = (new double[Columns], new double[Columns]);
        double[] weights = Array.ConvertAll(_power, power => Math.Min(1, power / Math.Max(_medianPower, 1e-3 * _power.Max())));
        _v = _signalVariance = weights.Zip(_b, (weight, b) => weight * b * b).Sum() / weights.Sum();
        _noiseVariance = _knownNoise * _knownNoise
            ?? Math.Max(1e-3, 0.3 * Math.Pow((double)_power.Length / Columns, 8)) * _medianPower * _v;
        (_prior, _damping, _change, Iterations) = (null, 0.95, double.PositiveInfinity, 0);
    }

    /// <summary>One projection and one attraction.</summary>
    public void Step()
    {
        double[] gaps = Plain.Residual(_svd.Right, _u, _b), trust = Trust();
        double share = trust.Sum() / Columns;
        _r = [.. _u];
        for (int k = 0; k < gaps.Length; k++)
        {
            Plain.Add(trust[k] * gaps[k] / share, _svd.Right[k], _r);
        }

        double error = Math.Max(Math.Pow(Plain.Distance(_r, _u), 2) / Columns * (1 - share), 1e-30 * _signalVariance);
        if (_prior is null)
        {
            _prior = new ReferencePrior(_signalVariance, 0.25 * _power.Length / Columns);
            _v = Math.Min(_v, error * share / (1 - share));
        }
        else if (_knownNoise is null)
        {
            LearnNoise(gaps);
            LearnNoise(gaps);
        }

        double[] previous = [.. _s];
        _uncertainty = _prior.Attract(_r, error, _s);
        RemoveEcho(error, _uncertainty - (2 * _a.Length <= Columns ? DropFaint(error) : 0));
        double change = Math.Pow(Plain.Distance(_s, previous), 2);
        if (++Iterations > 3 && change > _change && _damping > 0.7)
        {
            _damping *= 0.9;
        }

        _change = change;
    }

    /// <summary>
    /// Passes messages until they settle. The answer is the fit on their support if that leaves no residual, and else their mean.
    /// </summary>
    public double[] Solve(double[] y)
    {
        Start(y);
        do
        {
            Step();
        }
        while (Iterations < 200 && _uncertainty > 1e-12 * Plain.Dot(_s, _s) && (Iterations < 3 || _change > 0.003 * _uncertainty));

        int[] support = [.. Enumerable.Range(0, Columns).Where(i => 2 * Math.Abs(_s[i]) > Math.Abs(_r[i]))];
        double[] fit = Plain.Fit(_a, y, support);
        return Plain.Norm(Plain.Residual(_a, fit, y)) < 1e-10 * Plain.Norm(y) ? fit : Estimate;
    }

    /// <summary>The share of each direction's gap that is signal.</summary>
    private double[] Trust()
    {
        double ratio = Math.Clamp(_noiseVariance / _v, 1e-6 * _power.Min(), 1e3 * _power.Max());
        return Array.ConvertAll(_power, power => power / (power + ratio));
    }

    private void LearnNoise(double[] gaps)
    {
        double[] doubts = Array.ConvertAll(Trust(), trust => 1 - trust);
        _noiseVariance = doubts.Select((doubt, k) => _power[k] * Math.Pow(doubt * gaps[k], 2)).Sum() / doubts.Sum();
    }

    /// <summary>Under a wide matrix faint entries are dropped. Returns their inner product with r.</summary>
    private double DropFaint(double error)
    {
        bool isCrowded = Iterations >= 5 && 3 * _uncertainty / error > _power.Length;
        double[] dropped = Array.ConvertAll(_s, value => value * value < (isCrowded ? 0.0005 : 0.02) * error ? value : 0);
        Plain.Add(-1, dropped, _s);
        return Plain.Dot(dropped, _r);
    }

    /// <summary>The next u and its variance: s without the part that only repeats r, damped.</summary>
    private void RemoveEcho(double error, double uncertainty)
    {
        double slope = Math.Clamp(uncertainty / error / Columns, 1e-6, 0.95);
        for (int i = 0; i < Columns; i++)
        {
            _u[i] = (_damping * (_s[i] - (slope * _r[i])) / (1 - slope)) + ((1 - _damping) * _u[i]);
        }

        _v = Math.Pow((_damping * Math.Sqrt(error * slope / (1 - slope))) + ((1 - _damping) * Math.Sqrt(_v)), 2);
    }
}
