namespace HpSparse.Reference;

/// <summary>The paper's three adaptive filters, one sample at a time, with every vector copied and every sum written out.</summary>
public sealed class ReferenceFilter(int length)
{
    // The window, the newest sample first.
    private readonly List<(double[] Row, double Desired)> _window = [];
    private double[] _line = new double[length];

    public enum Shape
    {
        PiecewiseLinear,
        Exponential,
        Rational,
    }

    public required double Mu { get; init; }

    public double Alpha { get; init; } = 1;

    public double Kappa { get; init; }

    /// <summary>Set for NLMS.</summary>
    public double? Beta { get; init; }

    /// <summary>Above 1 for EFWLMS.</summary>
    public int Window { get; init; } = 1;

    public double Forgetting { get; init; } = 1;

    public Shape Attractor { get; init; }

    public double[] Weights { get; } = new double[length];

    /// <summary>Shifts a sample into the delay line, adapts, and returns the error before adapting.</summary>
    public double Process(double input, double desired)
    {
        _line = [input, .. _line[..^1]];
        return ProcessRow(_line, desired);
    }

    public double ProcessRow(double[] row, double desired)
    {
        _window.Insert(0, ([.. row], desired));
        if (_window.Count > Window)
        {
            _window.RemoveAt(Window);
        }

        double[] errors = [.. _window.Select(sample => sample.Desired - Plain.Dot(sample.Row, Weights))];
        double mu = Beta is double beta ? Mu / (beta + Plain.Dot(row, row)) : Mu;
        for (int i = 0; i < Weights.Length; i++)
        {
            double gradient = 0;
            for (int age = 0; age < _window.Count; age++)
            {
                gradient += Math.Pow(Forgetting, age) * errors[age] * _window[age].Row[i];
            }

            Weights[i] += (mu * gradient) + (Kappa * G(Weights[i]));
        }

        return errors[0];
    }

    /// <summary>The attractor g.</summary>
    public double G(double weight)
    {
        double size = Math.Abs(weight), sign = Math.Sign(weight), delta = 1 / Alpha;
        return Attractor switch
        {
            Shape.Exponential => -Alpha * sign * Math.Exp(-Alpha * size),
            Shape.Rational => -delta * sign / ((size + delta) * (size + delta)),
            _ => size <= delta ? (Alpha * Alpha * weight) - (Alpha * sign) : 0,
        };
    }
}
