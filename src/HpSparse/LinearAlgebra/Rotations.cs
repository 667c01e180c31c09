using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Threading;

namespace HpSparse.LinearAlgebra;

/// <summary>
/// Sweeps of plane rotations between neighbouring rows. They are collected, then applied to one narrow strip of columns
/// at a time, so that the matrix passes through the cache once for many sweeps.
/// </summary>
internal sealed class Rotations<T>(Matrix<T> matrix, WorkerPool? workers)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Batch = 1 << 17;

    private readonly (T Cos, T Sin)[] _pending =
        GC.AllocateUninitializedArray<(T, T)>((int)Math.Min(Batch, (long)matrix.Rows * matrix.Rows / 4) + matrix.Rows);

    private readonly List<(int First, int Last)> _sweeps = new(matrix.Rows);
    private readonly Matrix<T> _strips = new(workers?.Threads ?? 1, matrix.Rows * Width);
    private int _count;

    private static int Width => 4 * (Jit.IsWide ? Wide<T>.Count : Vector.IsHardwareAccelerated ? Native<T>.Count : 1);

    /// <summary>Room for a sweep that runs from the last row up. Entry i mixes rows first + i and first + i + 1.</summary>
    public Span<(T Cos, T Sin)> Record(int first, int last)
    {
        if (_count + last - first > _pending.Length || _sweeps.Count == _sweeps.Capacity)
        {
            Apply();
        }

        _sweeps.Add((first, last));
        _count += last - first;
        return _pending.AsSpan(_count - (last - first), last - first);
    }

    /// <summary>Applies all that has been recorded.</summary>
    public void Apply()
    {
        WorkerPool.Run(workers, new Job(this));
        _sweeps.Clear();
        _count = 0;
    }

    [MethodImpl(Jit.Hot)]
    private void ApplyToStrips(int part, int parts)
    {
        Span<T> strip = _strips[part];
        for (int column = part * Width; column < matrix.Columns; column += parts * Width)
        {
            Matrix<T> block = matrix.Block(0, matrix.Rows, column, Math.Min(Width, matrix.Columns - column));
            for (int row = 0; row < block.Rows; row++)
            {
                block[row].CopyTo(strip[(row * Width)..]);
            }

            int start = 0;
            foreach ((int first, int last) in _sweeps)
            {
                ReadOnlySpan<(T, T)> sweep = _pending.AsSpan(start, last - first);
                Span<T> rows = strip[(first * Width)..((last + 1) * Width)];
                start += sweep.Length;
                if (Jit.IsWide)
                {
                    Rotate<Wide<T>>(sweep, rows);
                }
                else if (Vector.IsHardwareAccelerated)
                {
                    Rotate<Native<T>>(sweep, rows);
                }
                else
                {
                    Rotate<Scalar<T>>(sweep, rows);
                }
            }

            for (int row = 0; row < block.Rows; row++)
            {
                strip.Slice(row * Width, block.Columns).CopyTo(block[row]);
            }
        }
    }

    /// <summary>Each rotation's upper row is the next one's lower row, so it stays in registers.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Rotate<V>(ReadOnlySpan<(T Cos, T Sin)> sweep, Span<T> rows)
        where V : struct, ILanes<V, T>
    {
        nint at = sweep.Length * 4 * V.Count;
        V carry0 = V.Load(rows, at), carry1 = V.Load(rows, at + V.Count);
        V carry2 = V.Load(rows, at + (2 * V.Count)), carry3 = V.Load(rows, at + (3 * V.Count));
        for (int i = sweep.Length - 1; i >= 0; i--)
        {
            V cos = V.Broadcast(sweep[i].Cos), sin = V.Broadcast(sweep[i].Sin);
            at -= 4 * V.Count;
            carry0 = Mix(cos, sin, carry0, rows, at);
            carry1 = Mix(cos, sin, carry1, rows, at + V.Count);
            carry2 = Mix(cos, sin, carry2, rows, at + (2 * V.Count));
            carry3 = Mix(cos, sin, carry3, rows, at + (3 * V.Count));
        }

        V.Store(carry0, rows, 0);
        V.Store(carry1, rows, V.Count);
        V.Store(carry2, rows, 2 * V.Count);
        V.Store(carry3, rows, 3 * V.Count);
    }

    [MethodImpl(Jit.Inline)]
    private static V Mix<V>(V cos, V sin, V lower, Span<T> rows, nint at)
        where V : struct, ILanes<V, T>
    {
        V upper = V.Load(rows, at);
        V.Store(V.MultiplyAdd(sin, upper, cos * lower), rows, at + (4 * V.Count));
        return V.MultiplyAdd(V.Zero - sin, lower, cos * upper);
    }

    private readonly struct Job(Rotations<T> rotations) : IJob
    {
        public void Run(int part, int parts) => rotations.ApplyToStrips(part, parts);
    }
}
