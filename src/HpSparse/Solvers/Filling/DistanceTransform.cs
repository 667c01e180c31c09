using System.Numerics.Tensors;
using HpSparse.Kernels;

namespace HpSparse.Solvers.Filling;

/// <summary>How many steps along rows and columns lead from each entry of a grid to a known one of its plane.</summary>
internal static class DistanceTransform
{
    /// <param name="distances">Zero where known and large elsewhere; receives the distances.</param>
    /// <param name="row">The entries of a row.</param>
    /// <param name="planes">How many planes stand in turn.</param>
    /// <returns>The largest.</returns>
    public static int Apply(Span<int> distances, int row, int planes)
    {
        for (int start = 0; start < distances.Length; start += row)
        {
            Spread(distances.Slice(start, row), planes);
        }

        Spread(distances, row);
        return TensorPrimitives.Max<int>(distances);
    }

    /// <summary>Leaves no distance more than one above that of its neighbours at an offset.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Spread(Span<int> distances, int offset)
    {
        for (int i = offset; i < distances.Length; i++)
        {
            distances[i] = Math.Min(distances[i], distances[i - offset] + 1);
        }

        for (int i = distances.Length - offset - 1; i >= 0; i--)
        {
            distances[i] = Math.Min(distances[i], distances[i + offset] + 1);
        }
    }
}
