using HpSparse.Threading;
using HpSparse.Transforms;

namespace HpSparse.Operators;

/// <summary>The convolution of a scene with a kernel, where the whole kernel lies on the scene.</summary>
/// <remarks>
/// Both products are correlations: of the scene with the kernel turned round, and of the frame, with zeros around it, with the kernel.
/// They go tile by tile. A tile's window stays in the cache, and with its rows joined end to end it needs only one dimension.
/// </remarks>
internal sealed class ConvolutionOperator<T> : SensingOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A window of about this many pixels, its sums and an FFT's work fit in the second-level cache.</summary>
    private const int TilePixels = 1 << 14;

    /// <summary>A tile is this many kernels high and wide or more, since its window is one larger. An FFT halves its height.</summary>
    private const int KernelsDown = 6, KernelsAcross = 4;

    /// <summary>A tile has no fewer rows than this unless the scene has, and so its rows are long enough to copy quickly.</summary>
    private const int TileRows = 32;

    private readonly Product _forward;
    private readonly Product _adjoint;
    private readonly WorkerPool? _workers;

    public ConvolutionOperator(int height, int width, T[] kernel, int kernelWidth)
        : this(new Size(height, width), new Size(kernel.Length / kernelWidth, kernelWidth), kernel)
    {
    }

    private ConvolutionOperator(Size scene, Size size, T[] kernel)
        : this(
            new Product(scene, scene.Inside(size), size, [.. kernel.Reverse()], margin: default),
            new Product(scene.Inside(size), scene, size, kernel, margin: new(size.Height - 1, size.Width - 1)),
            workers: null)
    {
    }

    private ConvolutionOperator(Product forward, Product adjoint, WorkerPool? workers)
        : base(forward.Outputs, adjoint.Outputs)
    {
        (_forward, _adjoint, _workers) = (forward, adjoint, workers);
        ScratchLength = checked((workers?.Threads ?? 1) * Math.Max(forward.OwnLength, adjoint.OwnLength));
    }

    public override int ScratchLength { get; }

    internal override SensingOperator<T> SharedAmong(WorkerPool workers) => new ConvolutionOperator<T>(_forward, _adjoint, workers);

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch) => _forward.Run(x, y, scratch, _workers);

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch) => _adjoint.Run(y, x, scratch, _workers);

    private readonly record struct Size(int Height, int Width)
    {
        /// <summary>The places at which a kernel lies wholly inside.</summary>
        public Size Inside(Size kernel) => new(Height - kernel.Height + 1, Width - kernel.Width + 1);
    }

    /// <summary>The correlation of an input, which has a margin of zeros, with a kernel.</summary>
    private sealed class Product
    {
        private readonly Size _input;
        private readonly Size _output;
        private readonly Size _margin;
        private readonly Size _tile;
        private readonly Size _window;
        private readonly Correlation<T> _correlation;

        public Product(Size input, Size output, Size size, T[] kernel, Size margin)
        {
            (_input, _output, _margin) = (input, output, margin);
            int height = Evenly(output.Height, Math.Max(Math.Max(TileRows, TilePixels / output.Width), KernelsDown * size.Height));
            _tile = new(height, Evenly(output.Width, Math.Max(TilePixels / height, KernelsAcross * size.Width)));
            _window = new(_tile.Height + size.Height - 1, _tile.Width + size.Width - 1);
            _correlation = Correlation<T>.Of(kernel, size.Width, _window.Width, ((_tile.Height - 1) * _window.Width) + _tile.Width);
        }

        public int Outputs => _output.Height * _output.Width;

        /// <summary>The scratch of one thread.</summary>
        public int OwnLength => checked(Scratch<T>.Room(WindowLength) + _correlation.ScratchLength);

        /// <summary>A kernel that ends in zeros reads less than the whole window, and an FFT reads more.</summary>
        private int WindowLength => Math.Max(_window.Height * _window.Width, _correlation.WindowLength);

        private int TilesAcross => Cover(_output.Width, _tile.Width);

        public void Run(ReadOnlySpan<T> input, Span<T> output, Span<T> scratch, WorkerPool? workers)
        {
            var spans = new Operands<T> { In = input, Out = output, Work = scratch };
            Loop.Run(workers, Cover(_output.Height, _tile.Height) * TilesAcross, this, spans, static (me, x, tiles) =>
                me.Run(x.In, x.Out, tiles.Own(x.Work, me.OwnLength), tiles));
        }

        private static int Cover(int length, int piece) => (length + piece - 1) / piece;

        /// <summary>The length of equal pieces, of about the wanted length, that cover a side.</summary>
        private static int Evenly(int side, int wanted) => Cover(side, Math.Max(1, (side + (wanted / 2)) / wanted));

        private void Run(ReadOnlySpan<T> input, Span<T> output, Span<T> scratch, Share tiles)
        {
            Span<T> window = Scratch<T>.Take(ref scratch, WindowLength);
            for (int tile = tiles.Start; tile < tiles.End; tile++)
            {
                int top = tile / TilesAcross * _tile.Height, left = tile % TilesAcross * _tile.Width;
                Gather(input, top - _margin.Height, left - _margin.Width, window);
                Span<T> sums = _correlation.Run(window, scratch);
                int width = Math.Min(_tile.Width, _output.Width - left);
                for (int row = top; row < Math.Min(top + _tile.Height, _output.Height); row++)
                {
                    sums.Slice((row - top) * _window.Width, width).CopyTo(output[((row * _output.Width) + left)..]);
                }
            }
        }

        /// <summary>Copies the window that has this corner, with zeros for what lies outside the input.</summary>
        private void Gather(ReadOnlySpan<T> input, int top, int left, Span<T> window)
        {
            int first = Math.Max(left, 0), width = Math.Min(left + _window.Width, _input.Width) - first, written = 0;
            int end = Math.Min(top + _window.Height, _input.Height);
            for (int row = Math.Max(top, 0); row < end; row++)
            {
                int start = ((row - top) * _window.Width) + first - left;
                window[written..start].Clear();
                input.Slice((row * _input.Width) + first, width).CopyTo(window[start..]);
                written = start + width;
            }

            window[written..].Clear();
        }
    }
}
