namespace HpSparse.Formats.Models;

/// <summary>Parallel-beam views of a square picture that is as wide as a view.</summary>
internal sealed class Projection : Instrument
{
    private readonly int _detectors;
    private readonly double[] _degrees;

    public Projection(int detectors, double[] degrees)
        : base(InstrumentKind.Radon)
    {
        Limits.CheckShape(1, (long)detectors * Math.Max(detectors, degrees.Length));
        (_detectors, _degrees) = (detectors, degrees);
    }

    public override int Rows => _degrees.Length * _detectors;

    public override int Columns => _detectors * _detectors;

    public override ImageShape? Shape => new(_detectors, _detectors);

    public override SensingOperator<T> Build<T>() => SensingOperator.Radon<T>(_detectors, _degrees);
}
