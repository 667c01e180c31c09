using System.Text.RegularExpressions;

namespace HpSparse.Docs.Tests;

public sealed class LinkTests
{
    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        IEnumerable<string> broken =
            from page in Manual.Pages
            from Match link in Regex.Matches(Manual.Text(page), @"\]\((?!https:)([^)#]*)#?([^)]*)\)")
            let target = link.Groups[1].Length == 0 ? page : Path.Join(Path.GetDirectoryName(page), link.Groups[1].Value)
            where !Path.Exists(Path.Join(Manual.Root, target))
                || (link.Groups[2].Length > 0 && !Anchors(target).Contains(link.Groups[2].Value))
            select $"{page}: {link.Value}";

        Assert.Equal("", string.Join('\n', broken));
    }

    private static IEnumerable<string> Anchors(string page) =>
        from Match heading in Regex.Matches(Manual.Text(page), "^#+ (.*)$", RegexOptions.Multiline)
        select Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-');
}
