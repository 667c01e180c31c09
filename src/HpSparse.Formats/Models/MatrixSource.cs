using System.Numerics;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace HpSparse.Formats.Models;

/// <summary>How an operator is held, which decides what a solver will need of memory.</summary>
internal enum Storage
{
    Dense,
    Sparse,
    Transform,
}

/// <summary>A matrix from a file, a generator or an instrument. Its shape can be checked before the operator is built.</summary>
internal sealed class MatrixSource
{
    private readonly Generator? _generator;
    private NumberArray? _file;

    public MatrixSource(Instrument instrument)
    {
        Instrument = instrument;
        (Name, Rows, Columns, Parts) = (instrument.Name, instrument.Rows, instrument.Columns, instrument.Parts);
        Storage = Storage.Transform;
    }

    public MatrixSource(string name, Generator? generator, NumberArray? file)
    {
        Name = name;
        _generator = generator;
        _file = file;
        (Rows, Columns) = generator is null ? (file!.Rows, file.Columns) : (generator.Rows, generator.Columns);
        Parts = file?.Parts ?? 1;
        Storage = file is SparseArray ? Storage.Sparse : generator is { IsDense: false } ? Storage.Transform : Storage.Dense;
    }

    public string Name { get; }

    public Instrument? Instrument { get; }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>2 if the matrix is complex.</summary>
    public int Parts { get; }

    public Storage Storage { get; }

    /// <summary>Those of a dense file, until <see cref="Build"/> lets them go.</summary>
    public DenseArray? Entries => _file as DenseArray;

    /// <summary>The memory that <see cref="Build"/> gives back.</summary>
    public long FileBytes => _file is DenseArray dense ? dense.Values.LongLength * sizeof(double) : 0;

    public string Shape => $"{Rows}x{Columns}";

    public void RequirePixels(ImageShape? shape)
    {
        if (shape is { } image && image.Pixels != Columns)
        {
            throw new InputException(
                $"a {image} image has {image.Pixels} pixels and the matrix {Name} is {Shape}; it must have one column for each pixel.");
        }
    }

    /// <summary>Builds the operator, once: the file's numbers are let go so that a large matrix is not held twice.</summary>
    /// <param name="parts">2 for an operator on complex signals, whatever the matrix.</param>
    public SensingOperator<T> Build<T>(int parts)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        NumberArray? file = _file;
        _file = null;
        return InputException.About(Name, () =>
        {
            if (Storage == Storage.Dense)
            {
                // A complex matrix is held as a real one of twice the height and width.
                Limits.CheckDense(Rows, Columns, Unsafe.SizeOf<T>(), parts: parts * parts);
            }

            SensingOperator<T> a = _generator?.Build<T>() ?? Instrument?.Build<T>() ?? FromFile<T>(file!);
            return parts > Parts ? ComplexOperator.FromReal(a) : a;
        });
    }

    private static SensingOperator<T> FromFile<T>(NumberArray file)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (file is SparseArray sparse)
        {
            T[] values = Precisions.Narrow<T>(sparse.Values);
            Limits.CheckMemory(((double)values.Length * file.Parts * SparseArray.BytesPerEntry) + (2.0 * file.Rows * sizeof(int)),
                $"a sparse {file.Shape} matrix");
            return file.IsComplex
                ? ComplexOperator.Sparse<T>(file.Rows, file.Columns, sparse.RowIndices, sparse.ColumnIndices, values)
                : new SparseMatrix<T>(file.Rows, file.Columns, sparse.RowIndices, sparse.ColumnIndices, values);
        }

        var entries = new ReadOnlySpan2D<T>(Precisions.Narrow<T>(file.ToDense().Values), file.Rows, file.Columns * file.Parts);
        return file.IsComplex ? ComplexOperator.Dense(entries) : new DenseMatrix<T>(entries);
    }
}
