using System.Globalization;

namespace Dsge.Data;

/// <summary>Finds a file's column of dates, and turns it into periods.</summary>
internal static class DateColumn
{
    /// <summary>Far more than any gaps in real data; it stops a mistyped year from filling the memory.</summary>
    private const int MostSkippedPeriods = 100_000;

    private static readonly HashSet<string> Headers =
        new(["date", "dates", "observation_date", "period", "time", "quarter", "month", "year"], StringComparer.OrdinalIgnoreCase);

    /// <summary>The first column that starts with an unmistakable date, or else the first whose name says that it holds dates.</summary>
    /// <returns>−1 if there is none.</returns>
    public static int Find(CsvTable table)
    {
        bool StartsWithDate(int column) => table.Rows.Select(row => row.Cells[column]).FirstOrDefault(cell => cell.Length > 0) is { } text
            && (DateText.ParsePeriod(text) is { Frequency: not Frequency.Annual } || DateText.ParseCalendarMonth(text) is not null);

        IEnumerable<int> columns = Enumerable.Range(0, table.Header.Length);
        List<int> named = [.. columns.Where(column => Headers.Contains(table.Header[column]) || (column == 0 && table.Header[0].Length == 0))];
        return named.Concat(columns).Where(StartsWithDate).Concat(named.OrderBy(column => table.Header[column].Length == 0)).FirstOrDefault(-1);
    }

    /// <summary>Each row's period. They rise or fall throughout, and may skip some.</summary>
    public static Period[] Read(CsvTable table, int column)
    {
        string[] texts = [.. table.Rows.Select(row => row.Cells[column])];
        T Require<T>(T? value, int row)
            where T : struct => value ?? throw table.Error(row, column, row == 0
                ? $"'{texts[row]}' is not a date. Write dates as 1960Q1, 1960M01, 1960 or 1960-01-31."
                : $"'{texts[row]}' is not a date of the same form as '{texts[0]}'.");

        Period[] periods;
        if (DateText.ParseCalendarMonth(texts[0]) is not null)
        {
            periods = BySpacing([.. texts.Select((text, row) => Require(DateText.ParseCalendarMonth(text), row))]);
        }
        else if (texts.Any(text => text.Length != 4) && texts.All(text => Number(text) is not null) && texts.Min(Number) < 1000)
        {
            periods = [.. texts.Select(text => Period.Numbered(Number(text)!.Value))];
        }
        else
        {
            Frequency frequency = Require(DateText.ParsePeriod(texts[0]), 0).Frequency;
            Period? Alike(string text) => DateText.ParsePeriod(text) is { } date && date.Frequency == frequency ? date : default(Period?);
            periods = [.. texts.Select((text, row) => Require(Alike(text), row))];
        }

        CheckOrder(table, column, periods);
        return periods;
    }

    private static int? Number(string text) => text.Length < 10 && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;

    private static Period[] BySpacing((int Year, int Month)[] dates)
    {
        bool Every(int months) => dates.All(date => (date.Month - dates[0].Month) % months == 0);

        Func<(int Year, int Month), Period> period = Every(12) && dates.Length > 1 ? date => Period.Year(date.Year)
            : Every(3) ? date => Period.Quarter(date.Year, (date.Month + 2) / 3)
            : date => Period.Month(date.Year, date.Month);
        return [.. dates.Select(period)];
    }

    private static void CheckOrder(CsvTable table, int column, Period[] periods)
    {
        int direction = periods.Length > 1 && periods[1] - periods[0] < 0 ? -1 : 1, adjacent = 0;
        long skipped = 0;
        for (int row = 1; row < periods.Length; row++)
        {
            int step = direction * (periods[row] - periods[row - 1]);
            adjacent += step == 1 ? 1 : 0;
            skipped += step - 1;
            string? fault = step switch
            {
                0 => $"{periods[row]} is repeated. Each period may have one row.",
                < 0 => $"{periods[row]} is out of order after {periods[row - 1]}.",
                _ => skipped > MostSkippedPeriods ? $"{periods[row]} is too far from {periods[row - 1]}." : null,
            };
            if (fault is not null)
            {
                throw table.Error(row, column, fault);
            }
        }

        // A stray month among quarterly dates would otherwise turn them into a monthly series that is mostly empty.
        if (2 * adjacent < periods.Length - 2)
        {
            int row = Enumerable.Range(1, periods.Length - 1).MinBy(row => Math.Abs(periods[row] - periods[row - 1]));
            throw table.Error(row, column, $"most dates skip periods, so their frequency is unclear; the closest are {periods[row - 1]} and {periods[row]}. "
                + "Give each period a row, with blank cells where a value is missing.");
        }
    }
}
