using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Solvers;

namespace HpSparse;

/// <summary>
/// Orthogonal matching pursuit: takes the column most correlated with the residual, refits, and repeats. It is the
/// fastest solver for very sparse signals. Columns may have any length.
/// </summary>
/// <remarks>A warm start's non-zero columns are tried first, largest first, for as long as they help.</remarks>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class OmpSolver<T> : SparseSolver<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A matrix-free operator's chosen columns are held in full, up to this many entries.</summary>
    private const long HeldEntries = 1 << 24;

    private readonly OmpOptions _options;
    private readonly Shape _shape;
    private readonly Atoms<T> _atoms;
    private readonly Matrix<T> _gram;
    private readonly Exactness<T> _exactness;
    private readonly int _enough;
    private readonly int _capacity;

    /// <summary>Prepares to solve problems with one operator.</summary>
    /// <param name="a">The operator A.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="ArgumentException">An option is out of range, K exceeds the rank of A, or the operator fails its checks.</exception>
    public OmpSolver(SensingOperator<T> a, OmpOptions? options = null)
        : base(a, options ??= new())
    {
        var prepared = Prepared<T>.Of(a, Prepared<T>.SmallEntries);
        int rank = prepared.IsDense ? RowBasis.ClearRank(prepared.Operator.ToMatrix(), options.Workers) : Projector<T>.MatrixFree(prepared.Operator).Rank;
        long affordable = prepared.IsDense ? rank : Math.Max(1, HeldEntries / (2L * Rows));
        Guard.Range(!(options.Sparsity > rank), options.Sparsity, $"at most {rank}, the rank of the {Rows}x{Columns} matrix", nameof(options.Sparsity));
        Guard.Range(
            !(options.Sparsity > affordable), options.Sparsity, $"at most {affordable} on a matrix-free operator this large; use AutoSolver", nameof(options.Sparsity));

        _options = options;
        _shape = prepared.Shape;
        _exactness = Exactness<T>.Of(prepared.Operator, rank);
        _enough = options.Sparsity ?? (options.Noise is not null || rank == Columns ? rank : Math.Max(1, _exactness.MaxSupport));
        _capacity = (int)Math.Clamp(Math.Min(_enough, affordable), 1, int.MaxValue);
        _atoms = prepared.IsDense ? DenseAtoms<T>.Of(prepared.Operator.ToMatrix()) : new OperatorAtoms<T>(prepared.Operator);
        if (_atoms is DenseAtoms<T> dense && (long)Columns * Columns <= Math.Min(options.GramBudgetBytes / Unsafe.SizeOf<T>(), Matrix<T>.MaxElements / 2))
        {
            _gram = Product<T>.Gram(dense.Transposed, options.Workers).Padded;
        }

        Reserve();
    }

    private protected override Workspace<T> CreateWorkspace(int lanes) => new(new Run(this));

    private sealed class Run(OmpSolver<T> solver) : Recovery<T>(solver._shape, solver._options.MaxIterations ?? int.MaxValue)
    {
        private readonly Pursuit<T> _pursuit = new(new ActiveSet<T>(solver._atoms, solver._capacity), orthogonal: false, solver._gram);
        private readonly int[] _hints = new int[solver._capacity];
        private int _hintCount;
        private int _hintsTried;
        private double _goal;
        private PathCut _cut;
        private bool _finished;

        private ActiveSet<T> Set => _pursuit.Set;

        private bool ByCriterion => solver._options is { Sparsity: null, Noise: null };

        [MethodImpl(Jit.Hot)]
        public override SolveStatus? Step()
        {
            (int column, double gain) = _pursuit.Best();
            if (column < 0)
            {
                return SolveStatus.Converged;
            }

            while (_hintsTried < _hintCount)
            {
                int hint = _hints[_hintsTried++];
                if (_pursuit.Gain(hint) >= gain / 4)
                {
                    column = hint;
                    break;
                }
            }

            double before = Set.Energy;
            _pursuit.TryAdd(column);
            RelativeStep = Math.Sqrt(Math.Max(0, before - Set.Energy) / Set.TargetEnergy);
            return ByCriterion && _cut.IsPastBest(Set.Count, Set.Energy) ? SolveStatus.Converged : Verdict();
        }

        protected override SolveStatus? Start(bool warm)
        {
            (_hintCount, _hintsTried, _finished) = (warm ? Selection<T>.Largest(Estimate.Span, _hints).Length : 0, 0, false);
            Set.Reset(solver._atoms, Measurements.Span);
            _pursuit.Start();
            _goal = Math.Max(Exactness<T>.Floor(Set.TargetEnergy), solver.Rows * Math.Pow(FromMeasurementUnits(solver._options.Noise ?? 0), 2));
            _cut = new PathCut(new Criterion(solver.Rows, solver.Columns, Set.TargetEnergy));
            return Verdict();
        }

        protected override void Publish()
        {
            if (!_finished)
            {
                Set.Scatter(Set.Weights(), Estimate.Span);
            }
        }

        protected override Ending Finish(SolveStatus status)
        {
            if (Iterations == 0 && status != SolveStatus.Converged)
            {
                // Stopped before the first step, so the last estimate is the caller's start.
                _finished = true;
                return new Ending(status);
            }

            bool fitted = Set.Energy <= Exactness<T>.Floor(Set.TargetEnergy);
            if (status == SolveStatus.Converged && ByCriterion && !fitted)
            {
                Set.Truncate(_cut.BestCount);
            }

            bool exact = status == SolveStatus.Converged && solver._exactness.Prune(Set) == SolveStatus.Exact;
            Set.Scatter(Set.Refine(out Span<T> residual), Estimate.Span);
            _finished = true;
            return new Ending(exact && solver._exactness.HoldsOnShortRows(Measurements.Span, residual) ? SolveStatus.Exact : status, Set.Count);
        }

        protected override void Measure(Span<T> y) => solver._atoms.Measure(Estimate.Span, y, Set.Scratch);

        private SolveStatus? Verdict()
        {
            if (Set.Energy <= _goal || Set.Count >= solver._enough)
            {
                return SolveStatus.Converged;
            }

            return Set.Count == Set.Capacity ? SolveStatus.IterationLimit : null;
        }
    }
}
