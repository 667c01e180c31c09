namespace HpSparse.Server.Storage;

/// <summary>
/// Keeps each model as one value. A new value is first written as a draft, which takes its time and changes nothing. It then takes
/// the model's place in one step.
/// </summary>
internal interface IStore : IDisposable
{
    string KeyOf(string name);

    string DraftKeyOf(string name, Guid revision);

    /// <summary>The keys of all models, without the drafts.</summary>
    Task<string[]> ListAsync();

    /// <summary><see cref="StoredForm.LineOf">The first line</see> of a value; null if there is no value.</summary>
    Task<byte[]?> ReadLineAsync(string key);

    /// <summary>Null if there is no value, or if it was replaced while it was being read.</summary>
    Task<byte[]?> ReadAsync(string key);

    Task WriteDraftAsync(string draft, byte[] line, ReadOnlyMemory<byte> matrix, CancellationToken cancellation);

    /// <summary>Removes a draft, if it is still there.</summary>
    Task DiscardAsync(string draft);

    /// <summary>Moves a draft to a model's key, unless the value there has changed.</summary>
    /// <param name="key">The model's.</param>
    /// <param name="line">What <see cref="ReadLineAsync"/> must still give.</param>
    /// <param name="draft">Null to delete the model.</param>
    Task<bool> TryReplaceAsync(string key, byte[]? line, string? draft);

    /// <summary>Throws unless the store can be reached.</summary>
    Task PingAsync();
}
