namespace HpSparse.Server.Storage;

/// <summary>Keeps each model as one value, which is replaced whole or not at all.</summary>
internal interface IModelStore
{
    /// <summary>At most so many bytes of its start; none if there is no such model.</summary>
    Task<byte[]> ReadAsync(string name, int mostBytes);

    Task WriteAsync(string name, ReadOnlyMemory<byte> value);

    Task DeleteAsync(string name);

    /// <summary>Throws unless the store can be reached.</summary>
    Task PingAsync();
}
