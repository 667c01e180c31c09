using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Transforms;

namespace HpSparse.Operators;

/// <summary>
/// What <see cref="FourierOperator{T}"/> and <see cref="CoilOperator{T}"/> measure, where the sides are smooth and fill a register.
/// The image is laid out as panels once for all coils, and the maps are held that way.
/// </summary>
internal sealed class PanelOperator<V, T> : SensingOperator<T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SampledFourier<V, T> _fourier;
    private readonly Buffer<T>[] _maps;
    private readonly WorkerPool? _workers;

    /// <param name="fourier">Measures one coil's image.</param>
    /// <param name="points">At so many points.</param>
    /// <param name="maps">The coils' sensitivities, one complex image after another; empty for one even coil.</param>
    public PanelOperator(SampledFourier<V, T> fourier, int points, ReadOnlySpan<T> maps)
        : this(fourier, points, Pack(fourier.Image, maps), workers: null)
    {
    }

    private PanelOperator(SampledFourier<V, T> fourier, int points, Buffer<T>[] maps, WorkerPool? workers)
        : base(checked(2 * points * maps.Length), 2 * fourier.Image.Lines * fourier.Image.LineLength)
    {
        (_fourier, _maps, _workers) = (fourier, maps, workers);
        ScratchLength = checked(Scratch<T>.Room(fourier.Image.Length) + fourier.ScratchLength(workers?.Threads ?? 1));
    }

    public override int ScratchLength { get; }

    public override bool IsComplex => true;

    private int CoilRows => Rows / _maps.Length;

    internal override SensingOperator<T> SharedAmong(WorkerPool workers) => new PanelOperator<V, T>(_fourier, CoilRows / 2, _maps, workers);

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        Span<T> panels = Scratch<T>.Take(ref scratch, _fourier.Image.Length);
        _fourier.Image.Pack(x, panels, scratch);
        for (int coil = 0; coil < _maps.Length; coil++)
        {
            _fourier.Forward(panels, _maps[coil].Span, y.Slice(coil * CoilRows, CoilRows), scratch, _workers);
        }
    }

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        Span<T> panels = Scratch<T>.Take(ref scratch, _fourier.Image.Length);
        panels.Clear();
        for (int coil = 0; coil < _maps.Length; coil++)
        {
            _fourier.AddConjugateAdjoint(y.Slice(coil * CoilRows, CoilRows), _maps[coil].Span, panels, scratch, _workers);
        }

        _fourier.Image.UnpackConjugate(panels, x, scratch);
    }

    private static Buffer<T>[] Pack(PanelImage<V, T> image, ReadOnlySpan<T> maps)
    {
        int length = 2 * image.Lines * image.LineLength;
        var packed = new Buffer<T>[maps.Length / length];
        var work = new T[PanelImage<V, T>.WorkLength];
        for (int coil = 0; coil < packed.Length; coil++)
        {
            packed[coil] = new(image.Length, zeroed: false);
            image.Pack(maps[(coil * length)..], packed[coil].Span, work);
        }

        return packed is [] ? [new(0)] : packed;
    }
}
