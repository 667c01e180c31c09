using System.Net;

namespace HpSparse.Server.Models;

/// <summary>The revisions that a request's If-Match and If-None-Match list; null where it has no such header.</summary>
[GenerateSerializer]
[Immutable]
[Alias("precondition")]
internal sealed record Precondition(string[]? OneOf, string[]? NoneOf)
{
    public const string Any = "*";

    /// <param name="name">The model's.</param>
    /// <param name="exists">Whether there is one.</param>
    /// <param name="revision">Null if there is none, or if it is damaged.</param>
    public void Require(string name, bool exists, Guid? revision)
    {
        if ((OneOf is not null && !IsAmong(OneOf)) || (NoneOf is not null && IsAmong(NoneOf)))
        {
            string state = !exists ? "does not exist" : revision is null ? "is damaged" : $"is at revision {revision}";
            throw new RefusalException(HttpStatusCode.PreconditionFailed, $"The precondition fails: the model '{name}' {state}.");
        }

        bool IsAmong(string[] tags) => exists && Array.Exists(tags, tag => tag == Any || tag == revision?.ToString());
    }
}
