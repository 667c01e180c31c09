using HpSparse.Server.Storage;

namespace HpSparse.Server.Models;

/// <summary>The one owner of a model in the cluster. Its changes take effect in the order of their calls, unless cancelled.</summary>
[Alias("model")]
internal interface IModelGrain : IGrainWithStringKey
{
    /// <summary>Prepares a draft from the store, which proves it sound, and makes it the model. Returns whether the name is new.</summary>
    [Alias("put")]
    Task<bool> PutAsync(ModelDefinition draft, Precondition precondition, CancellationToken cancellation);

    /// <summary>Returns whether there was one.</summary>
    [Alias("delete")]
    Task<bool> DeleteAsync(Precondition precondition, CancellationToken cancellation);

    /// <summary>Whether this grain's silo has the revision in memory.</summary>
    [Alias("prepared")]
    Task<bool> IsPreparedAsync(Guid revision);

    /// <summary>Solves for another silo. Its own gets null, and solves without the grain for the rest of its lease.</summary>
    [Alias("solve")]
    Task<Answer?> SolveAsync(Question question, TimeSpan left, SiloAddress caller, CancellationToken cancellation);
}
