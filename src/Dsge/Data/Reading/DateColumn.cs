namespace Dsge.Data;

/// <summary>A table's column of dates, or its two columns of years and of quarters or months.</summary>
internal sealed class DateColumn
{
    /// <summary>Far more than any gaps in real data; it stops a mistyped year from filling the memory.</summary>
    private const int MostSkippedPeriods = 100_000;

    private static readonly HashSet<string> Names = new(
        ["date", "dates", "observation_date", "observation date", "sasdate", "datum", "period", "time", "time_period", "quarter", "qtr", "month", "year"],
        StringComparer.OrdinalIgnoreCase);

    private readonly int _column;
    private readonly int? _part;
    private readonly HashSet<int> _taken;

    private DateColumn(int column, int? part, IEnumerable<int> named) => (_column, _part, _taken) = (column, part, [column, .. named]);

    /// <summary>Whether the dates name days, which says less about a value's period than a quarter's name does.</summary>
    public bool HasDays { get; private set; }

    public static bool IsName(string name) => Names.Contains(name);

    /// <summary>The first column of unmistakable dates; else one whose name says that it holds dates; else one of the first that keeps time.</summary>
    public static DateColumn? Find(FoundTable table, ReadOptions options)
    {
        List<Row> rows = table.Rows.FindAll(row => !row.IsBlank);
        bool Mostly(int column, Func<string, bool> holds) => 2 * rows.Take(50).Count(row => holds(row[column])) >= Math.Min(50, rows.Count);
        int? First(IEnumerable<int> columns, Func<int, bool> fits) => columns.Where(fits).Cast<int?>().FirstOrDefault();
        bool Is(int column, params string[] names) => names.Contains(table.Header[column], StringComparer.OrdinalIgnoreCase);

        IEnumerable<int> all = Enumerable.Range(0, table.Width);
        List<int> named = [.. all.Where(column => IsName(table.Header[column]))];
        if (First(named.Concat(all), column => Mostly(column, cell => DateText.IsDate(cell) && !Cells.IsNumber(cell))) is { } plain)
        {
            return new(plain, null, named.Where(column => Is(column, "year", "quarter", "month")));
        }

        if (First(named, column => Is(column, "year")) is { } year && First(named, column => Is(column, "quarter", "qtr", "month")) is { } part)
        {
            return new(year, part, [part]);
        }

        int? unnamed = First(all, column => rows.Exists(row => row[column].Length > 0));
        int? found = First(named, _ => true) ?? (unnamed is { } first && table.Header[first].Length == 0 && Mostly(first, Cells.IsNumber) ? first : default(int?))
            ?? First(all.Take(3), column => options.Series?.Contains(table.Header[column], StringComparer.OrdinalIgnoreCase) != true && KeepsTime([.. rows.Take(50).Select(row => row[column])]));
        return found is { } column ? new(column, null, []) : null;
    }

    /// <summary>Without dates, rows count from the top. That must not happen unnoticed beside labels that may be dates in an unknown form.</summary>
    /// <exception cref="DsgeException">Their years fall.</exception>
    public static IEnumerable<string> Doubts(FoundTable table)
    {
        List<Row> rows = table.Rows.FindAll(row => !row.IsBlank);
        for (int column = 0; column < Math.Min(3, table.Width) && rows.Count > 3; column++)
        {
            string[] labels = [.. rows.Select(row => row[column])];
            if (labels.All(label => !Cells.IsNumber(label) && DateText.YearIn(label) is not null) && labels.Distinct().Count() == labels.Length)
            {
                int[] years = [.. labels.Select(label => DateText.YearIn(label)!.Value)];
                DsgeException doubt = table.Error(rows[0], column, $"'{labels[0]}' is not a date. Write dates as 1960Q1, 1960M01, 1960 or 1960-01-31.");
                yield return years.Zip(years.Skip(1), (a, b) => b - a).Count(step => step < 0) > years.Distinct().Count() / 3
                    ? throw doubt
                    : doubt.Message + " The rows are read as consecutive periods, from the top.";
            }
        }
    }

    public bool Takes(int column) => _taken.Contains(column);

    /// <summary>Each row's period. They rise or fall throughout, and may skip some.</summary>
    public Period[] Read(FoundTable table)
    {
        DsgeException Error(int row, string fault) => table.Error(table.Rows[row], _column, fault);

        DateSequence sequence = new([.. Texts(table)], Error);
        Period[] periods = sequence.Read();
        HasDays = sequence.HasDays;
        int direction = periods.Length > 1 && periods[1] - periods[0] < 0 ? -1 : 1, adjacent = 0;
        long skipped = 0;
        for (int row = 1; row < periods.Length; row++)
        {
            int step = direction * (periods[row] - periods[row - 1]);
            adjacent += step == 1 ? 1 : 0;
            skipped += step - 1;
            string? fault = step switch
            {
                0 => $"{periods[row]} is repeated. Each period may have one row{(HasDays ? ", so daily or weekly data must be aggregated first" : "")}.",
                < 0 => $"{periods[row]} is out of order after {periods[row - 1]}.",
                _ => skipped > MostSkippedPeriods ? $"{periods[row]} is too far from {periods[row - 1]}." : null,
            };
            if (fault is not null)
            {
                throw Error(row, fault);
            }
        }

        // A stray month among quarterly dates would otherwise turn them into a monthly series that is mostly empty.
        if (2 * adjacent < periods.Length - 2 && sequence.IsInferred)
        {
            int row = Enumerable.Range(1, periods.Length - 1).MinBy(row => Math.Abs(periods[row] - periods[row - 1]));
            throw Error(row, $"most dates skip periods, so their frequency is unclear; the closest are {periods[row - 1]} and {periods[row]}. "
                + "Give each period a row, with blank cells where a value is missing.");
        }

        return periods;
    }

    /// <summary>Whether numbers step as only dates do: years by a year, a quarter or a month, or a spreadsheet's days from one month's start or end to another's.</summary>
    private static bool KeepsTime(string[] cells)
    {
        double[] numbers = [.. cells.Select(cell => Cells.Number(cell.Replace(',', '.'), decimalComma: false) ?? double.NaN)];
        double[] steps = [.. numbers.Zip(numbers.Skip(1), (a, b) => Math.Abs(b - a))];
        bool Mostly(double step, double tolerance) => 4 * steps.Count(found => Math.Abs(found - step) <= tolerance) > 3 * steps.Length;
        bool IsEdgeOfMonth(double days) => double.IsInteger(days) && days is > 0 and < 150_000 && (DateTime.FromOADate(days).Day == 1 || DateTime.FromOADate(days + 1).Day == 1);

        return numbers.Length > 3 && (numbers.All(year => year is >= 1500 and < 2300) && (Mostly(1, 0) || Mostly(0.25, 0) || Mostly(1.0 / 12, 0.007)) || (numbers.All(IsEdgeOfMonth) && !steps.Contains(0)));
    }

    /// <summary>Two columns make one text. A year that is written only beside its first quarter holds for the next ones.</summary>
    private IEnumerable<string> Texts(FoundTable table)
    {
        static string Whole(string cell) => cell.EndsWith(".0", StringComparison.Ordinal) ? cell[..^2] : cell;

        string year = "";
        foreach (Row row in table.Rows)
        {
            year = row[_column].Length > 0 ? Whole(row[_column]) : year;
            yield return _part is not { } part ? row[_column]
                : row[part] is [>= '0' and <= '9', ..] ? $"{year}{(table.Header[part] is ['m' or 'M', ..] ? 'M' : 'Q')}{Whole(row[part])}"
                : $"{year} {row[part]}";
        }
    }
}
