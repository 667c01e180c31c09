using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace HpSparse.Formats.Archives;

/// <summary>The formulas of an .xlsx that have no stored result, as a script leaves them. ExcelDataReader shows them as empty.</summary>
internal static class UncalculatedCells
{
    /// <summary>Their rows and columns, from 0.</summary>
    public static HashSet<(int Row, int Column)> In(ZipArchive book, string sheet)
    {
        HashSet<(int, int)> cells = [];
        if (PartOf(book, sheet) is not { } part)
        {
            return cells;
        }

        using var xml = XmlReader.Create(part.Open(), new() { CloseInput = true });
        (string? place, bool isText) = (null, false);
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "c"):
                    (place, isText) = (xml.GetAttribute("r"), xml.GetAttribute("t") == "str");
                    break;
                case (XmlNodeType.Element, "f") when place is not null:
                    cells.Add(Locate(place));
                    break;

                // Only text can be calculated and yet empty.
                case (XmlNodeType.Element, "v") when place is not null && (isText || (!xml.IsEmptyElement && xml.Read() && xml.HasValue)):
                    cells.Remove(Locate(place));
                    break;
                case (XmlNodeType.EndElement, "sheetData"):
                    return cells;
            }
        }

        return cells;
    }

    /// <summary>Null in a binary workbook, which only a spreadsheet writes.</summary>
    private static ZipArchiveEntry? PartOf(ZipArchive book, string sheet)
    {
        string? id = Find("xl/workbook.xml", "sheet", ("name", sheet), "id");
        string? target = Find("xl/_rels/workbook.xml.rels", "Relationship", ("Id", id), "Target");
        return target is null ? null : book.GetEntry(target.StartsWith('/') ? target[1..] : $"xl/{target}");

        string? Find(string part, string element, (string Name, string? Value) key, string wanted)
        {
            using Stream? content = book.GetEntry(part)?.Open();
            using XmlReader? xml = content is null ? null : XmlReader.Create(content);
            return xml is null ? null : XDocument.Load(xml).Descendants()
                .Where(each => each.Name.LocalName == element && each.Attribute(key.Name)?.Value == key.Value)
                .Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == wanted)?.Value;
        }
    }

    /// <summary>From a name such as AB12.</summary>
    private static (int Row, int Column) Locate(string place)
    {
        int letters = place.AsSpan().IndexOfAnyInRange('0', '9');
        return (
            int.Parse(place.AsSpan(letters), CultureInfo.InvariantCulture) - 1,
            place[..letters].Aggregate(0, (column, letter) => (26 * column) + letter - 'A' + 1) - 1);
    }
}
