using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>
/// Atoms in the coordinates of y, under the weights of one problem at a time. They keep their scales, and so are only about unit long.
/// </summary>
internal sealed class WeightedAtoms<T>(Atoms<T> atoms) : Atoms<T>(atoms)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>So many probes give an atom's energy roughly, and no less than this share of it is believed.</summary>
    private const int Probes = 4;
    private const double LeastEnergy = 0.1;

    private readonly Atoms<T> _atoms = atoms;
    private readonly Buffer<T> _vector = new(atoms.Rows);
    private RowWeights<T> _weights;

    public override int ScratchLength => _atoms.ScratchLength;

    /// <summary>These atoms, or the very same that they wrap if the weights change nothing.</summary>
    public Atoms<T> Under(in RowWeights<T> weights)
    {
        _weights = weights;
        return weights.IsIdentity ? _atoms : this;
    }

    /// <summary>Writes what would make each atom unit long again, and 0 for one that no row sees.</summary>
    [MethodImpl(Jit.Hot)]
    public void CopyReciprocalLengths(Span<T> reciprocals, Span<T> spare, Span<T> scratch)
    {
        if (_atoms is not DenseAtoms<T>)
        {
            EstimateReciprocalLengths(reciprocals, spare, scratch);
            return;
        }

        for (int column = 0; column < Columns; column++)
        {
            CopyAtom(column, _vector.Padded, scratch);
            double length = Math.Sqrt(Vectors<T>.Energy(_vector.Padded));
            reciprocals[column] = length > 16 * ActiveSet<T>.Rounding ? Real<T>.From(1 / length) : T.Zero;
        }
    }

    public override void CopyAtom(int column, Span<T> atom, Span<T> scratch)
    {
        _atoms.CopyAtom(column, atom, scratch);
        _weights.Apply(atom);
    }

    public override void Correlate(ReadOnlySpan<T> vector, Span<T> correlations, Span<T> scratch)
    {
        vector[..Rows].CopyTo(_vector.Span);
        _weights.ApplyAdjoint(_vector.Span);
        _atoms.Correlate(_vector.Padded, correlations, scratch);
    }

    public override void Combine(ReadOnlySpan<T> weights, Span<T> vector, Span<T> scratch)
    {
        _atoms.Combine(weights, vector, scratch);
        _weights.Apply(vector);
    }

    public override void Subtract(ReadOnlySpan<int> columns, ReadOnlySpan<T> weights, Span<T> vector, Span<T> scratch)
    {
        _vector.Span.Clear();
        _atoms.Subtract(columns, weights, _vector.Padded, scratch);
        _weights.Apply(_vector.Span);
        Vectors<T>.Axpy(T.One, _vector.Span, vector);
    }

    /// <summary>
    /// For atoms that would each cost a product. Random signs on the dropped rows show what an atom has lost, and exactly if that is
    /// one entry.
    /// </summary>
    private void EstimateReciprocalLengths(Span<T> reciprocals, Span<T> spare, Span<T> scratch)
    {
        reciprocals.Fill(T.One);
        for (int probe = 0; probe < Probes && _weights.Dropped > 0; probe++)
        {
            _weights.CopySignsOfDropped(_vector.Span, probe);
            _atoms.Correlate(_vector.Padded, spare, scratch);
            Ranking<T>.AddSquares(spare, reciprocals, -1.0 / Probes);
        }

        TensorPrimitives.Max(reciprocals, Real<T>.From(LeastEnergy), reciprocals);
        TensorPrimitives.ReciprocalSqrt<T>(reciprocals, reciprocals);
    }
}
