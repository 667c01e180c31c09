namespace HpSparse.Tests.Support;

/// <summary>Runs a kernel at every length from 0 to 256, on spans that touch a guard page at their end and then at their start.</summary>
internal sealed class KernelBench<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly GuardedMemory[] _memories = [new(), new(), new(), new()];
    private readonly Random _random = new(1);
    private int _used;
    private bool _atEnd;

    public int Length { get; private set; }

    /// <summary>What a sum of <see cref="Length"/> terms of about unit size may be off by.</summary>
    public double SumTolerance => 8 * Numbers.Epsilon<T>() * Length;

    /// <summary>A span that ends at a page starts at every offset from a vector's boundary as its length varies.</summary>
    public static void AtEveryLength(Action<KernelBench<T>> check)
    {
        using var bench = new KernelBench<T>();
        for (int run = 0; run < 2 * 257; run++)
        {
            (bench.Length, bench._atEnd, bench._used) = (run / 2, run % 2 == 0, 0);
            check(bench);
        }
    }

    /// <summary>Gaussian numbers that <typeparamref name="T"/> holds exactly.</summary>
    public double[] Draw(int? length = null) => _random.Gaussians(length ?? Length).Rounded<T>();

    public Span<T> Place(double[] values) => _memories[_used++].Place<T>(values.To<T>(), _atEnd);

    public void Dispose() => Array.ForEach(_memories, memory => memory.Dispose());
}
