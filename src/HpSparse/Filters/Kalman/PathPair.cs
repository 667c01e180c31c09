using System.Runtime.InteropServices;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Transforms;

namespace HpSparse.Filters.Kalman;

/// <summary>The FFTs of two paths. They are real, so one complex FFT serves both: the steady one is its real part.</summary>
internal sealed class PathPair<V, T>(Partitioning parts, BlockFourier<T> fourier)
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly PanelFourier<V, T> _panelFourier = new(2 * parts.Block);
    private readonly Buffer<T> _panel = new(4 * parts.Block * V.Count);
    private readonly Buffer<T> _sums = new(4 * parts.Block * V.Count);

    public KalmanPath<V, T> Steady { get; } = new(parts, Temperament.Steady);

    public KalmanPath<V, T> Scout { get; } = new(parts, Temperament.Scout);

    /// <summary>The echo in the coming block that the earlier ones cause, by each path in turn.</summary>
    [MethodImpl(Jit.Hot)]
    public void Predict(InputSpectra<V, T> input, Span<T> echoes)
    {
        for (int column = 0; column < parts.Columns; column += V.Count)
        {
            TransformWeights(column);
            AddProducts(input, column);
        }

        fourier.Inverse();
        fourier.Samples[echoes.Length..].CopyTo(echoes);
    }

    /// <summary>Gives each path the spectrum of its error.</summary>
    /// <param name="errors">A block of them, by each path in turn.</param>
    [MethodImpl(Jit.Hot)]
    public void Analyze(ReadOnlySpan<T> errors)
    {
        fourier.Samples[..errors.Length].Clear();
        errors.CopyTo(fourier.Samples[errors.Length..]);
        fourier.Forward();
        Span<T> both = fourier.Spectrum, steady = Steady.Corrections, scout = Scout.Corrections;
        T half = Real<T>.From(0.5);
        for (int i = 0; i < steady.Length; i += 2)
        {
            int mirror = -i & (both.Length - 1);
            steady[i] = half * (both[i] + both[mirror]);
            steady[i + 1] = half * (both[i + 1] - both[mirror + 1]);
            scout[i] = half * (both[i + 1] + both[mirror + 1]);
            scout[i + 1] = half * (both[mirror] - both[i]);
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
            Steady.Weights.Move(column, _panel.Span, _panelFourier.Cells, Steady.Attraction);
            Scout.Weights.Move(column, _panel.Span[V.Count..], _panelFourier.Cells, Scout.Attraction);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void TransformWeights(int column)
    {
        Span<T> panel = _panel.Span, steady = Steady.Weights.Values, scout = Scout.Weights.Values;
        for (int tap = 0, block = parts.Block, columns = parts.Columns; tap < block; tap++)
        {
            ComplexLanes<V, T>.Load(steady, scout, (tap * columns) + column).Store(ref MemoryMarshal.GetReference(panel), tap);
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
        ref T panel = ref _panel.Span[0], steadyCorrections = ref Steady.Corrections[0], scoutCorrections = ref Scout.Corrections[0];
        Span<T> re = input.Re, im = input.Im, steadyPriors = Steady.Priors, scoutPriors = Scout.Priors;
        V scale = V.Broadcast(Real<T>.From(1 / Math.Sqrt(input.Unit)));
        for (int k = 0; k <= block; k++)
        {
            nint i = (k * columns) + column;
            ComplexLanes<V, T> x = ComplexLanes<V, T>.Load(re, im, i) * scale;
            ComplexLanes<V, T> a = ComplexLanes<V, T>.Broadcast(ref steadyCorrections, k).TimesConjugate(x) * V.Load(steadyPriors, i);
            ComplexLanes<V, T> b = ComplexLanes<V, T>.Broadcast(ref scoutCorrections, k).TimesConjugate(x) * V.Load(scoutPriors, i);
            new ComplexLanes<V, T>(a.Re - b.Im, a.Im + b.Re).Store(ref panel, -k & ((2 * block) - 1));
            new ComplexLanes<V, T>(a.Re + b.Im, b.Re - a.Im).Store(ref panel, k);
        }
    }
}
