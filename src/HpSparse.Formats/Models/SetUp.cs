using System.Diagnostics;
using System.Numerics;

namespace HpSparse.Formats.Models;

/// <summary>A model as the library takes it: the operator A = ΦΨ, the basis Ψ and the options.</summary>
internal sealed class SetUp<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SolveModel _model;
    private readonly Basis<T>? _basis;

    /// <exception cref="ArgumentException">The library refuses the model.</exception>
    public SetUp(SolveModel model, WorkerPool? workers)
    {
        _model = model;
        Basis<T>? basis = model.Basis is { } kind and not BasisKind.Auto
            ? InputException.About($"--basis {ValueSyntax.NameOf(kind)}", () => CreateBasis(kind, model.Matrix.Columns, model.Shape))
            : null;
        SensingOperator<T> a = model.Matrix.Build<T>(model.MeasurementParts);
        a = model.MeasurementParts > model.CoefficientParts ? ComplexOperator.ForRealSignal(a) : a;
        _basis = a.IsComplex && basis is not null && model.Basis != BasisKind.Fourier ? Basis.ForComplexSignals(basis) : basis;
        A = _basis is null ? a : a.Compose(_basis);

        Options = model.Options with { Workers = workers };
        if (Options is AutoOptions auto && (model.Basis == BasisKind.Auto || model.JointSignals is not null))
        {
            Options = auto with { Prior = (auto.Prior ?? new()) with { Form = model.Form, JointSignals = model.JointSignals ?? 1 } };
        }
    }

    public SensingOperator<T> A { get; }

    public SolverOptions Options { get; }

    public SparseSolver<T> Prepare(SolverOptions options) => options switch
    {
        AutoOptions auto => new AutoSolver<T>(A, auto),
        ZapOptions zap => new ZapSolver<T>(A, zap),
        LmsOptions lms => new LmsSolver<T>(A, lms),
        NlmsOptions nlms => new NlmsSolver<T>(A, nlms),
        EfwLmsOptions efwLms => new EfwLmsSolver<T>(A, efwLms),
        OmpOptions omp => new OmpSolver<T>(A, omp),
        _ => throw new UnreachableException(),
    };

    /// <summary>A solver's estimates, one in each row.</summary>
    public DenseArray Coefficients(T[] s) => _model.Coefficients(Precisions.Widen(s));

    /// <summary>The signals that they stand for.</summary>
    public DenseArray Signals(T[] s)
    {
        if (_basis is null)
        {
            return Coefficients(s);
        }

        T[] signals = new T[s.Length], scratch = new T[_basis.ScratchLength];
        for (int start = 0; start < signals.Length; start += _basis.Length)
        {
            _basis.Synthesize(s.AsSpan(start, _basis.Length), signals.AsSpan(start, _basis.Length), scratch);
        }

        DenseArray rows = Array.TrueForAll(signals, T.IsFinite)
            ? _model.Signals(Precisions.Widen(signals))
            : throw new InputException("the signal is too large for this precision. Scale the measurements down.");

        // Real data gives Fourier coefficients in conjugate pairs, whose imaginary parts cancel.
        return _model.SignalParts == 1 ? rows.Part(0) : rows;
    }

    private static Basis<T> CreateBasis(BasisKind kind, int length, ImageShape? shape) => (kind, shape) switch
    {
        (BasisKind.Haar, (int height, int width)) => Basis.Haar<T>(height, width),
        (BasisKind.Db4, (int height, int width)) => Basis.Db4<T>(height, width),
        (BasisKind.Fourier, (int height, int width)) => Basis.Fourier<T>(height, width),
        (_, (int height, int width)) => Basis.Dct<T>(height, width),
        (BasisKind.Haar, null) => Basis.Haar<T>(length),
        (BasisKind.Db4, null) => Basis.Db4<T>(length),
        (BasisKind.Fourier, null) => Basis.Fourier<T>(length),
        (_, null) => Basis.Dct<T>(length),
    };
}
