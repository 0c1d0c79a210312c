using System.Globalization;
using System.Text.RegularExpressions;

namespace Dsge.Data;

/// <summary>The ways in which one date is written.</summary>
internal static partial class DateText
{
    /// <summary>Reads a text that names its own frequency.</summary>
    public static Period? ParsePeriod(string text)
    {
        Match match = PeriodPattern().Match(text);
        int Part(string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

        return !match.Success ? default(Period?)
            : match.Groups["number"].Success ? Period.Numbered(Part("number"))
            : match.Groups["quarter"].Success ? Period.Quarter(Part("year"), Part("quarter"))
            : match.Groups["month"].Success ? Period.Month(Part("year"), Part("month"))
            : Period.Year(Part("year"));
    }

    /// <summary>Reads the month of a year-first calendar date, such as 1960-04-01. Only the spacing of such dates tells their frequency.</summary>
    public static (int Year, int Month)? ParseCalendarMonth(string text) => CalendarPattern().Match(text) is { Success: true } match
        ? (int.Parse(match.Groups["year"].ValueSpan, CultureInfo.InvariantCulture), int.Parse(match.Groups["month"].ValueSpan, CultureInfo.InvariantCulture))
        : null;

    [GeneratedRegex(
        """
        ^( \#(?<number>-?[0-9]{1,9})
         | (?<year>[0-9]{4}) ( [-\ :/_]? [Qq](?<quarter>[1-4]) | [-\ :/_]? [Mm](?<month>0?[1-9]|1[0-2]) )?
         | [Qq](?<quarter>[1-4]) [-\ :/_]? (?<year>[0-9]{4}) )$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex PeriodPattern();

    [GeneratedRegex(
        @"^(?<year>[0-9]{4}) [-/] (?<month>0?[1-9]|1[0-2]) ( [-/] (0?[1-9]|[12][0-9]|3[01]) ([T\ ][0-9:.]+ (Z|[-+][0-9:]+)?)? )?$",
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex CalendarPattern();
}
