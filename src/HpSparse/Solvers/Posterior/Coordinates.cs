using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Posterior;

/// <summary>
/// Carries vectors between the atoms' coordinates and the model's, in which one problem's noise is white, and keeps the model's powers
/// in step with that problem's weights.
/// </summary>
internal sealed class Coordinates<T>(SamplerPlan<T> plan)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly double[] _power = [.. plan.Model.Power];
    private readonly double[] _singularValues = Array.ConvertAll(plan.Model.Power, Math.Sqrt);
    private readonly int _measurements = plan.Model.Measurements;
    private readonly WeightedSpectrum<T>? _spectrum = plan.Left is { } left ? new(left) : null;
    private readonly Buffer<double> _wide = new(plan.Model.Rows);
    private RowWeights<T> _weights;

    private bool IsRotated => _spectrum is not null && !_weights.IsIdentity;

    /// <summary>Takes on the weights of one signal, and tells whether the columns may have changed.</summary>
    public bool Use(in RowWeights<T> weights)
    {
        bool changes = !(weights.IsIdentity && _weights.IsIdentity);
        _weights = weights;
        if (changes && plan.IsSpectral)
        {
            if (IsRotated)
            {
                _spectrum!.Decompose(weights);
            }

            plan.Model.SetPower(IsRotated ? _spectrum!.Power : _power, _measurements - weights.Dropped);
        }
        else if (changes)
        {
            plan.Model.SetRowsLeft(_measurements - weights.Dropped);
        }

        return changes;
    }

    /// <summary>Writes one signal's measurements, which are weighed already, and returns the energy that is left out.</summary>
    /// <param name="y">For a spectral plan without weights, their b.</param>
    /// <param name="target">Receives them.</param>
    public double Express(ReadOnlySpan<T> y, Span<double> target)
    {
        if (IsRotated)
        {
            return _spectrum!.Express(y, _weights, target);
        }

        Widen(y, target);
        return 0;
    }

    /// <summary>It spoils the atom.</summary>
    public void ToModel(Span<T> atom, Span<double> column)
    {
        column[atom.Length..].Clear();
        if (IsRotated)
        {
            _spectrum!.Rotate(atom, column);
        }
        else
        {
            _weights.Apply(atom);
            Widen(atom, column);
        }
    }

    /// <summary>The adjoint of that.</summary>
    public void ToAtoms(ReadOnlySpan<double> vector, Span<T> narrow)
    {
        if (IsRotated)
        {
            _spectrum!.RotateBack(vector, narrow);
        }
        else
        {
            Vectors<double>.Multiply(_singularValues, vector, _wide.Span);
            Scaling<double>.Convert(_wide.Span, narrow);
            _weights.ApplyAdjoint(narrow);
        }
    }

    private void Widen(ReadOnlySpan<T> values, Span<double> wide)
    {
        Scaling<T>.Convert(values, wide);
        Vectors<double>.Multiply(_singularValues, wide, wide);
    }
}
