using System.Runtime.InteropServices;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Transforms;

namespace HpSparse.Filters.Kalman;

/// <summary>The FFTs of two paths. They are real, so one complex FFT serves both: the foreground is its real part.</summary>
internal sealed class PathPair<V, T>(Partitioning parts, BlockFourier<T> fourier)
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly PanelFourier<V, T> _panelFourier = new(2 * parts.Block);
    private readonly Buffer<T> _panel = new(4 * parts.Block * V.Count);
    private readonly Buffer<T> _sums = new(4 * parts.Block * V.Count);

    public KalmanPath<V, T> Foreground { get; } = new(parts, Temperament.Foreground);

    public KalmanPath<V, T> Background { get; } = new(parts, Temperament.Background);

    /// <summary>The sum of each path's weights as of the last prediction, which is its gain for an offset.</summary>
    public (double Foreground, double Background) Sums { get; private set; }

    /// <summary>The echo in the coming block that the earlier ones cause, by each path in turn.</summary>
    [MethodImpl(Jit.Hot)]
    public void Predict(InputSpectra<V, T> input, Span<T> echoes)
    {
        Sums = default;
        for (int column = 0; column < parts.Columns; column += V.Count)
        {
            TransformWeights(column);
            var sums = ComplexLanes<V, T>.Load(ref _panel.Span[0], _panelFourier.Cells[0]);
            Sums = (Sums.Foreground + Real<T>.ToDouble(V.Sum(sums.Re)), Sums.Background + Real<T>.ToDouble(V.Sum(sums.Im)));
            AddProducts(input, column);
        }

        fourier.Inverse();
        fourier.Samples[echoes.Length..].CopyTo(echoes);
    }

    /// <summary>Gives each path the spectrum of its error less its offset. The errors are a block, by each path in turn.</summary>
    [MethodImpl(Jit.Hot)]
    public void Analyze(ReadOnlySpan<T> errors, T foregroundOffset, T backgroundOffset)
    {
        fourier.Samples[..errors.Length].Clear();
        Span<T> centred = fourier.Samples[errors.Length..];
        MemoryMarshal.Cast<T, (T, T)>(centred).Fill((foregroundOffset, backgroundOffset));
        Vectors<T>.Axpby(T.One, errors, -T.One, centred);
        fourier.Forward();
        Span<T> both = fourier.Spectrum, foregroundRe = Foreground.Corrections.Re, foregroundIm = Foreground.Corrections.Im;
        Span<T> backgroundRe = Background.Corrections.Re, backgroundIm = Background.Corrections.Im;
        T half = Real<T>.From(0.5);
        for (int k = 0, frequencies = parts.Frequencies; k < frequencies; k++)
        {
            int mirror = (-2 * k) & (both.Length - 1);
            T re = half * both[2 * k], im = half * both[(2 * k) + 1], mirrorRe = half * both[mirror], mirrorIm = half * both[mirror + 1];
            (foregroundRe[k], foregroundIm[k]) = (re + mirrorRe, im - mirrorIm);
            (backgroundRe[k], backgroundIm[k]) = (im + mirrorIm, mirrorRe - re);
        }
    }

    /// <summary>Moves both paths by their corrections.</summary>
    [MethodImpl(Jit.Hot)]
    public void Step(InputSpectra<V, T> input)
    {
        for (int column = 0; column < parts.Columns; column += V.Count)
        {
            FindSteps(input, column);
            _panelFourier.Run(_panel.Span);
            Foreground.Weights.Move(column, _panel.Span, _panelFourier.Cells, Foreground.Attraction);
            Background.Weights.Move(column, _panel.Span[V.Count..], _panelFourier.Cells, Background.Attraction);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void TransformWeights(int column)
    {
        Span<T> panel = _panel.Span, foreground = Foreground.Weights.Values, background = Background.Weights.Values;
        for (int tap = 0, block = parts.Block, columns = parts.Columns; tap < block; tap++)
        {
            ComplexLanes<V, T>.Load(foreground, background, (tap * columns) + column).Store(ref MemoryMarshal.GetReference(panel), tap);
        }

        panel[(panel.Length / 2)..].Clear();
        _panelFourier.Run(panel);
    }

    /// <summary>Adds a register of partitions to the sums. The last one adds up their lanes too, into the echo's spectrum.</summary>
    [MethodImpl(Jit.Hot)]
    private void AddProducts(InputSpectra<V, T> input, int column)
    {
        int block = parts.Block, columns = parts.Columns;
        bool isFirst = column == 0, isLast = column + V.Count == columns;
        ref T panel = ref _panel.Span[0], sums = ref _sums.Span[0], spectrum = ref fourier.Spectrum[0];
        Span<T> re = input.Re, im = input.Im;
        int[] cells = _panelFourier.Cells;
        for (int k = 0; k <= block; k++)
        {
            var x = ComplexLanes<V, T>.Load(re, im, (k * columns) + column);
            Add(ComplexLanes<V, T>.Load(ref panel, cells[k]) * x, k, isFirst, isLast, ref sums, ref spectrum);
            if (k > 0 && k < block)
            {
                int mirror = (2 * block) - k;
                Add(ComplexLanes<V, T>.Load(ref panel, cells[mirror]).TimesConjugate(x), mirror, isFirst, isLast, ref sums, ref spectrum);
            }
        }

        [MethodImpl(Jit.Inline)]
        static void Add(ComplexLanes<V, T> sum, nint k, bool isFirst, bool isLast, ref T sums, ref T spectrum)
        {
            if (!isFirst)
            {
                sum += ComplexLanes<V, T>.Load(ref sums, k);
            }

            if (isLast)
            {
                Unsafe.Add(ref spectrum, 2 * k) = V.Sum(sum.Re);
                Unsafe.Add(ref spectrum, (2 * k) + 1) = V.Sum(sum.Im);
            }
            else
            {
                sum.Store(ref sums, k);
            }
        }
    }

    /// <summary>Writes the spectrum of the steps with its frequencies reversed, so that the forward FFT inverts it.</summary>
    [MethodImpl(Jit.Hot)]
    private void FindSteps(InputSpectra<V, T> input, int column)
    {
        int block = parts.Block, columns = parts.Columns;
        ref T panel = ref _panel.Span[0];
        Span<T> re = input.Re, im = input.Im, foregroundPriors = Foreground.Priors, backgroundPriors = Background.Priors;
        Span<T> foregroundRe = Foreground.Corrections.Re, foregroundIm = Foreground.Corrections.Im;
        Span<T> backgroundRe = Background.Corrections.Re, backgroundIm = Background.Corrections.Im;
        V scale = V.Broadcast(Real<T>.From(1 / Math.Sqrt(input.Unit)));
        for (int k = 0; k <= block; k++)
        {
            nint i = (k * columns) + column;
            ComplexLanes<V, T> x = ComplexLanes<V, T>.Load(re, im, i) * scale;
            ComplexLanes<V, T> a = new(V.Broadcast(foregroundRe[k]), V.Broadcast(foregroundIm[k]));
            ComplexLanes<V, T> b = new(V.Broadcast(backgroundRe[k]), V.Broadcast(backgroundIm[k]));
            a = a.TimesConjugate(x) * V.Load(foregroundPriors, i);
            b = b.TimesConjugate(x) * V.Load(backgroundPriors, i);
            new ComplexLanes<V, T>(a.Re - b.Im, a.Im + b.Re).Store(ref panel, -k & ((2 * block) - 1));
            new ComplexLanes<V, T>(a.Re + b.Im, b.Re - a.Im).Store(ref panel, k);
        }
    }
}
