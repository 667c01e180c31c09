namespace HpSparse.Server.Storage;

/// <summary>All of a model but an uploaded matrix. Its members are part of <see cref="StoredForm"/>.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Revision">New with each PUT.</param>
/// <param name="Options">The members of the request's object, with their values as text.</param>
/// <param name="Rows">Those of the matrix.</param>
/// <param name="Columns">Likewise.</param>
[GenerateSerializer]
[Immutable]
[Alias("definition")]
internal sealed record ModelDefinition(string Name, Guid Revision, Dictionary<string, string> Options, int Rows, int Columns);
