using System.Net.Mime;
using System.Text.RegularExpressions;
using HpSparse.Server.Models;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace HpSparse.Server.Http;

/// <summary>What a request says in its path and its headers.</summary>
internal static partial class Requests
{
    public static string CheckedName(string name) => Name().IsMatch(name) ? name : throw RefusalException.Bad(
        "A model's name has up to 128 letters, digits, dots, dashes and underscores, and starts with a letter or a digit.");

    public static string TagOf(Guid revision) => $"\"{revision}\"";

    public static Precondition PreconditionOf(HttpRequest request) => new(
        RevisionsIn(request.Headers.IfMatch, HeaderNames.IfMatch, takesWeak: false),
        RevisionsIn(request.Headers.IfNoneMatch, HeaderNames.IfNoneMatch, takesWeak: true));

    /// <summary>Whether Accept rates JSON above doubles, or as high and by a closer name.</summary>
    public static bool PrefersJson(HttpRequest request) =>
        MediaTypeHeaderValue.TryParseList(request.Headers.Accept, out IList<MediaTypeHeaderValue>? ranges)
        && Rating(ranges, MediaTypeNames.Application.Json) is { Quality: > 0 } json
        && json.CompareTo(Rating(ranges, Bodies.Binary)) > 0;

    /// <summary>The range that names a type most closely gives its quality.</summary>
    private static (double Quality, int Closeness) Rating(IList<MediaTypeHeaderValue> ranges, string type) => ranges
        .Where(range => range.MatchesMediaType(type))
        .Select(range => (Quality: range.Quality ?? 1, Closeness: range.MatchesAllTypes ? 1 : range.MatchesAllSubTypes ? 2 : 3))
        .DefaultIfEmpty()
        .MaxBy(rating => rating.Closeness);

    /// <summary>A header that cannot be read is refused: to ignore it would make the change that it was sent to prevent.</summary>
    private static string[]? RevisionsIn(StringValues header, string name, bool takesWeak) =>
        header.Count == 0 ? null
        : EntityTagHeaderValue.TryParseStrictList(header, out IList<EntityTagHeaderValue>? tags)
            ? [.. tags.Where(tag => takesWeak || !tag.IsWeak).Select(tag => tag.Tag.ToString().Trim('"'))]
            : throw RefusalException.Bad($"{name} must be * or revisions in double quotes, as the ETag gives them.");

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9._-]{0,127}\z")]
    private static partial Regex Name();
}
