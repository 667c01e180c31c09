using System.Numerics;

namespace HpSparse.Formats.Models;

/// <summary>The words that stand in place of a matrix.</summary>
internal enum InstrumentKind
{
    Fourier,
    Blur,
    Radon,
}

/// <summary>What measures, where the user has its description and not its matrix.</summary>
internal abstract class Instrument(InstrumentKind kind)
{
    public string Name => ValueSyntax.NameOf(kind);

    /// <summary>How many measurements it takes of one signal.</summary>
    public abstract int Rows { get; }

    public abstract int Columns { get; }

    /// <summary>That of the unknowns; null for a recording.</summary>
    public abstract ImageShape? Shape { get; }

    /// <summary>That of what <see cref="Crop"/> leaves.</summary>
    public virtual ImageShape? CroppedShape => Shape;

    /// <summary>2 if it is complex.</summary>
    public virtual int Parts => 1;

    /// <summary>Learns from the measurements what <see cref="Build"/> needs and the user has not given.</summary>
    public virtual void Calibrate(Damage damage, WorkerPool? workers)
    {
    }

    public abstract SensingOperator<T> Build<T>()
        where T : unmanaged, IFloatingPointIeee754<T>;

    /// <summary>Where the user finds a measurement in the file, from 0.</summary>
    public virtual int PlaceOf(int measurement) => measurement;

    /// <summary>Of the unknowns in each row, those that the user asked for.</summary>
    public virtual DenseArray Crop(DenseArray signals) => signals;
}
