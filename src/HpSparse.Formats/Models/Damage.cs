using System.Numerics;
using System.Numerics.Tensors;

namespace HpSparse.Formats.Models;

/// <summary>Measurements with what is wrong with them, checked and in the form that a solver takes.</summary>
internal sealed class Damage
{
    private readonly SolveModel _model;

    /// <param name="described">What the user says of them.</param>
    /// <param name="model">What will solve them.</param>
    /// <param name="y">One signal in each row, with NaN for what is lost.</param>
    /// <param name="weights">Those of all rows, or of the first few, which then repeat. Empty if none are given.</param>
    public Damage(DamageDescription described, SolveModel model, DenseArray y, double[] weights)
    {
        _model = model;
        Described = described;
        Measurements = y;
        if (weights.Length == 0 && !y.Values.Contains(double.NaN))
        {
            return;
        }

        Measurements = y with { Values = [.. y.Values] };
        Weights = new double[y.Count];
        for (int index = 0; index < Weights.Length; index++)
        {
            Span<double> value = PartsOf(index);
            double weight = weights.Length == 0 ? 1 : weights[index % weights.Length];
            bool isGap = value.Contains(double.NaN);
            if (weight < 0 || double.IsInfinity(weight) || (double.IsNaN(weight) && !isGap))
            {
                string fault = double.IsNaN(weight) ? "missing" : $"{weight}";
                throw new InputException(
                    $"the weight of measurement {PlaceOf(index % y.Columns) + 1}{Whose(" of ", index / y.Columns)} is {fault}; "
                    + "it must be a finite number, 0 or more.");
            }

            Weights[index] = isGap ? 0 : weight;
            if (Weights[index] == 0)
            {
                value.Clear();
            }
        }
    }

    public DamageDescription Described { get; }

    /// <summary>What is lost is zero here, so that neither NaN nor a stand-in such as 1e300 gets any further.</summary>
    public DenseArray Measurements { get; }

    /// <summary>One for each measurement, and 0 if it is lost. Empty if there are neither weights nor losses.</summary>
    public double[] Weights { get; } = [];

    public int Lost => Weights.AsSpan().Count(0);

    public int Clipped => Enumerable.Range(0, Measurements.Count).Count(IsClipped);

    /// <summary>Where the user finds a measurement of a row, from 0. That of k-space is its place in the whole grid.</summary>
    public int PlaceOf(int measurement) => _model.Matrix.Instrument?.PlaceOf(measurement) ?? measurement;

    public double WeightOf(int index) => Weights.Length == 0 ? 1 : Weights[index];

    /// <summary>Whether a measurement, or either part of a complex one, stands for any beyond it.</summary>
    public bool IsClipped(int index) =>
        Described.ClipLevel is { } level && Math.Abs(TensorPrimitives.MaxMagnitude<double>(PartsOf(index))) >= level;

    /// <summary>Returns this, unless there is a signal of which too few measurements are neither lost nor clipped.</summary>
    public Damage RequireSomeLeft()
    {
        int length = Measurements.Columns;
        bool hasIntercept = _model.Options is AutoOptions { Intercept: true } or OmpOptions { Intercept: true };
        for (int row = 0; row < Measurements.Rows && !Described.IsEmpty; row++)
        {
            IEnumerable<int> indices = Enumerable.Range(row * length, length);
            int lost = indices.Count(index => WeightOf(index) == 0);
            int clipped = indices.Count(IsClipped), left = length - lost - clipped;
            if (left <= (hasIntercept ? 1 : 0))
            {
                throw new InputException(
                    $"nothing is left to solve from{Whose(" in ", row)}: of {Plural.Of(length, "measurement")}, {lost} lost or of weight 0"
                    + (Described.ClipLevel is { } level ? $", {clipped} clipped at {level}" : "")
                    + (left > 0 ? ", 1 taken by the intercept." : "."));
            }
        }

        return this;
    }

    /// <summary>A control that declares all this for every row, with room for the outliers.</summary>
    public SolveControl<T> Declare<T>(SolveControl<T> control)
        where T : unmanaged, IFloatingPointIeee754<T> => control with
        {
            Weights = InputException.About("the weights", () => Precisions.Narrow<T>(Weights)),
            AllowOutliers = Described.AllowsOutliers,
            Outliers = Described.AllowsOutliers ? new bool[Measurements.Count] : [],
            ClipLevel = Described.ClipLevel,
        };

    private Span<double> PartsOf(int index) => Measurements.Values.AsSpan(index * Measurements.Parts, Measurements.Parts);

    private string Whose(string preposition, int row) =>
        Measurements.Rows == 1 ? "" : $"{preposition}{(_model.JointSignals is null ? "problem" : "signal")} {row + 1}";
}
