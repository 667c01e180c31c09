using System.Buffers.Binary;
using System.IO.Compression;

namespace HpSparse.Formats.Matlab;

/// <summary>Reads the tagged elements that make up one variable of a MAT-file, unpacking them if they are compressed.</summary>
internal sealed class MatElements : IDisposable
{
    public const int MatrixType = 14;

    private const int CompressedType = 15;
    private const int TagBytes = 8;

    private readonly Stream _stream;
    private readonly bool _bigEndian;
    private readonly bool _isCompressed;

    /// <summary>The bytes of the variable that no element has claimed yet.</summary>
    private long _left;

    /// <summary>The same for the structs around the field that is being read.</summary>
    private long _leftOutside;
    private long _lastBytes;
    private int _padding;

    /// <summary>Opens the variable that starts at <paramref name="offset"/>.</summary>
    public MatElements(Stream file, long offset, bool bigEndian)
    {
        _stream = file;
        _bigEndian = bigEndian;
        file.Position = offset;
        uint type = ReadWord();
        long stored = _left = ReadWord();
        End = file.Position + stored;
        if (End > file.Length)
        {
            throw new EndOfStreamException();
        }

        if (type == CompressedType)
        {
            _isCompressed = true;
            _stream = new ZLibStream(file, CompressionMode.Decompress, leaveOpen: true);
            type = ReadWord();
            _left = ReadWord();
        }

        if (type != MatrixType || _left > stored * Limits.MaxCompressionRatio)
        {
            Dispose();
            throw Damaged($"the block at byte {offset:N0} is no variable, or claims more than it can hold");
        }
    }

    /// <summary>Where the next variable starts.</summary>
    public long End { get; }

    /// <summary>Whether the field that was entered has no elements, as an empty array may.</summary>
    public bool IsEmpty => _left == 0;

    public static InputException Damaged(string sign) => new($"the MATLAB file is damaged: {sign}. Copy or save it again.");

    /// <summary>Reads a short list of whole numbers: flags, dimensions or the letters of a name.</summary>
    public long[] ReadShortList()
    {
        const int Longest = 1 << 16;
        (ElementType type, long count) = ReadTag();
        long[] values = count <= Longest ? new long[count] : throw Damaged($"a variable's header has {count:N0} items");
        type.Read(_stream, values.Length, (index, value) => values[index] = (long)value);
        return values;
    }

    /// <summary>Reads an element of at least <paramref name="count"/> numbers, and passes over any beyond.</summary>
    public void ReadNumbers(int count, Action<int, double> store, bool isLogical = false)
    {
        (ElementType type, long found) = ReadTag();
        if (isLogical && found < count)
        {
            // MATLAB stores a sparse logical matrix in bytes, but tags them as doubles.
            found = _lastBytes;
            type = ElementType.Find('b', 1)!;
        }

        if (found < count)
        {
            throw Damaged($"a list has {found:N0} entries in place of {count:N0}");
        }

        type.Read(_stream, count, store);
        Skip(_lastBytes - ((long)count * type.Size));
    }

    public DenseArray ReadDense(Axes axes)
    {
        (ElementType type, long count) = ReadTag();
        return count == axes.Rows * axes.Width
            ? type.ReadArray(_stream, axes, columnMajor: true, count * type.Size)
            : throw Damaged($"a {axes} matrix has {count:N0} entries");
    }

    /// <summary>Reads the next element as indices, whose number only its tag tells.</summary>
    public int[] ReadIndices(int bytesPerEntry)
    {
        (ElementType type, long count) = ReadTag();
        Limits.CheckEntries(count, bytesPerEntry, "the sparse matrix");
        int[] indices = new int[count];
        type.Read(_stream, indices.Length, (index, value) => indices[index] = (int)value);
        return indices;
    }

    /// <summary>Steps into a struct's next field, and returns what is left of the struct after it.</summary>
    public long Enter()
    {
        Skip(_padding);
        _padding = 0;
        long bytes = ReadWord() == MatrixType ? ReadWord() : long.MaxValue, after = Math.Max(0, _left) - TagBytes - bytes;
        _left = after >= 0 ? bytes : throw Damaged("a field is no array, or is longer than its struct");
        _leftOutside += after;
        return after;
    }

    /// <summary>Passes over the rest of that field.</summary>
    public void Leave(long after)
    {
        Skip(_padding + _left);
        _padding = 0;
        _left = after;
        _leftOutside -= after;
    }

    /// <summary>Reads to the end of a compressed variable, since only there is its checksum tested.</summary>
    public void Verify()
    {
        Skip(_isCompressed ? _leftOutside : 0);
        if (_isCompressed && _stream.ReadAtLeast(new byte[2 * TagBytes], 2 * TagBytes, throwOnEndOfStream: false) > TagBytes)
        {
            throw Damaged("a compressed variable goes on after its last entry");
        }
    }

    public void Dispose()
    {
        if (_isCompressed)
        {
            _stream.Dispose();
        }
    }

    private (ElementType Type, long Count) ReadTag()
    {
        Skip(_padding);
        uint word = ReadWord();

        // An element of up to four bytes shares one word between its type and its size.
        bool isSmall = word >> 16 != 0;
        _lastBytes = isSmall ? word >> 16 : ReadWord();
        _padding = (int)(isSmall ? 4 - _lastBytes : -_lastBytes & 7);
        _left -= (isSmall ? 4 : TagBytes) + _lastBytes;
        if (_left < 0 || _padding < 0)
        {
            throw Damaged("an element is longer than its variable");
        }

        _left -= _padding;
        (char kind, int size) = (word & 0xFFFF) switch
        {
            1 => ('i', 1),
            2 or 16 => ('u', 1),
            3 => ('i', 2),
            4 => ('u', 2),
            5 => ('i', 4),
            6 => ('u', 4),
            7 => ('f', 4),
            9 => ('f', 8),
            12 => ('i', 8),
            13 => ('u', 8),
            uint other => throw Damaged($"an element has the unknown type {other}"),
        };
        return (ElementType.Find(kind, size, _bigEndian)!, _lastBytes / size);
    }

    private uint ReadWord()
    {
        Span<byte> word = stackalloc byte[sizeof(uint)];
        _stream.ReadExactly(word);
        return _bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(word) : BinaryPrimitives.ReadUInt32LittleEndian(word);
    }

    private void Skip(long bytes)
    {
        Span<byte> buffer = stackalloc byte[1024];
        for (; bytes > 0; bytes -= buffer.Length)
        {
            _stream.ReadExactly(buffer[..(int)Math.Min(bytes, buffer.Length)]);
        }
    }
}
