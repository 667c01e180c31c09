using System.Runtime.CompilerServices;
using HpSparse.Memory;
using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Memory;

public sealed class StorageTestsInSingle : StorageTests<float>;

public sealed class StorageTestsInDouble : StorageTests<double>;

/// <summary>Aligned buffers and matrices, on whose padding the kernels rely.</summary>
public abstract class StorageTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Fact]
    public unsafe void A_buffer_is_zeroed_aligned_and_padded_to_whole_lines()
    {
        for (int length = 1; length <= 256; length++)
        {
            var buffer = new Buffer<T>(length);

            Assert.Equal(length, buffer.Span.Length);
            Assert.Equal(0, (nint)Unsafe.AsPointer(ref buffer.Span[0]) % 64);
            Assert.Equal(new T[((length * sizeof(T)) + 63) / 64 * 64 / sizeof(T)], buffer.Padded.ToArray());
        }
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 256)]
    [InlineData(131, 67)]
    public unsafe void A_transpose_has_aligned_rows_with_zero_padding(int rows, int columns)
    {
        double[][] a = Planted.Gaussian(columns, rows).Rounded<T>();

        Matrix<T> padded = a.ToBlock<T>(rows).Transpose().Padded;

        Assert.Equal(Plain.Build(rows, padded.Columns, (row, column) => column < columns ? a[column][row] : 0), padded.ToRows());
        Assert.Equal(0, (nint)Unsafe.AsPointer(ref padded[rows - 1, 0]) % 64);
    }

    [Fact]
    public void A_block_shares_its_matrixs_entries_and_stays_inside()
    {
        Matrix<T> matrix = Plain.Build(3, 4, (_, _) => 1).ToMatrix<T>();

        matrix.Block(1, 2, 1, 3).Block(0, 1, 1, 2).Clear();

        Assert.Equal([[1, 1, 1, 1], [1, 1, 0, 0], [1, 1, 1, 1]], matrix.ToRows());
        Assert.Throws<InvalidOperationException>(() => matrix.Block(1, 3, 0, 4));
        Assert.Throws<InvalidOperationException>(() => matrix.Block(0, 3, -1, 2));
    }

    [Fact]
    public void A_matrix_beyond_one_array_says_what_to_use_instead() =>
        Assert.Contains(
            "matrix-free",
            Assert.Throws<ArgumentOutOfRangeException>(() => new Matrix<T>(65_536, 65_536)).Message,
            StringComparison.Ordinal);
}
