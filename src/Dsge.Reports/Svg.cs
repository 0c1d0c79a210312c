using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using SkiaSharp;

namespace Dsge.Reports;

/// <summary>Adds a sheet's text to the shapes that Skia wrote, and makes the file scale and fit to stand beside others in one page.</summary>
internal static partial class Svg
{
    public static string Finish(byte[] shapes, Sheet sheet)
    {
        // Skia's ids count up over a process. Renumbering makes a figure's text repeatable, and a digest keeps them unique in a page.
        Dictionary<string, int> ids = [];
        string text = ClipId().Replace(Encoding.UTF8.GetString(shapes), id => $"cl_{(ids.TryAdd(id.Value, ids.Count) ? ids.Count - 1 : ids[id.Value])}");
        text = SpareDecimals().Replace(text, "");
        string digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 4);
        XElement svg = XElement.Parse(text.Replace("cl_", $"c{digest}_", StringComparison.Ordinal));
        XNamespace names = svg.Name.Namespace;
        svg.SetAttributeValue("viewBox", string.Create(CultureInfo.InvariantCulture, $"0 0 {sheet.Width} {sheet.Height}"));
        svg.Add(new XElement(
            names + "g",
            new XAttribute("font-family", "Helvetica, Arial, sans-serif"),
            new XAttribute("fill", Sheet.Ink.ToHex()[..7]),
            sheet.Captions.Select(caption => new XElement(
                names + "text",
                new XAttribute("x", Math.Round(caption.X, 1)),
                new XAttribute("y", Math.Round(caption.Y, 1)),
                new XAttribute("font-size", Math.Round(caption.Size, 1)),
                new XAttribute("text-anchor", caption.Align switch { SKTextAlign.Center => "middle", SKTextAlign.Right => "end", _ => "start" }),
                string.Concat(caption.Text.EnumerateRunes().Select(rune => Rune.IsControl(rune) ? " " : rune.ToString()))))));
        return svg.ToString();
    }

    [GeneratedRegex(@"cl_\w+")]
    private static partial Regex ClipId();

    /// <summary>Hundredths of a pixel are enough.</summary>
    [GeneratedRegex(@"(?<=\d\.\d\d)\d+(?![\de])")]
    private static partial Regex SpareDecimals();
}
