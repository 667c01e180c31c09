namespace HpSparse.Server.Models;

/// <summary>The measurements of a request.</summary>
/// <param name="Measurements">One problem after another.</param>
/// <param name="Count">How many problems they are, if the request says.</param>
[GenerateSerializer]
[Immutable]
[Alias("question")]
internal sealed record Question(double[] Measurements, int? Count);

/// <summary>What GET says of a model.</summary>
/// <param name="Definition">What is stored.</param>
/// <param name="IsPrepared">Whether its own silo has it in memory.</param>
[GenerateSerializer]
[Immutable]
[Alias("state")]
internal sealed record ModelState(ModelDefinition Definition, bool IsPrepared);

/// <summary>The one owner of a model in the cluster.</summary>
[Alias("model")]
internal interface IModelGrain : IGrainWithStringKey
{
    /// <summary>Prepares the model, which proves it sound, and then stores it.</summary>
    [Alias("put")]
    Task<(ModelDefinition Stored, bool IsNew)> PutAsync(ModelDefinition definition, [Immutable] byte[] upload);

    [Alias("get")]
    Task<ModelState> GetAsync();

    /// <summary>Returns whether there was one.</summary>
    [Alias("delete")]
    Task<bool> DeleteAsync();

    /// <summary>
    /// Solves for a silo that may not do so itself. To its own silo, and to any if the model is replicated, it gives a lease instead:
    /// the promise that this definition stays for <see cref="ModelGrain.LeaseTime"/>.
    /// </summary>
    [Alias("solve")]
    Task<(Answer? Answer, ModelDefinition? Lease)> SolveAsync(
        Question question, TimeSpan left, SiloAddress caller, CancellationToken cancellation);
}
