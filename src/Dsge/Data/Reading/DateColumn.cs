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

    /// <summary>The first column of unmistakable dates; else one whose name says that it holds dates; else a first one that counts in years.</summary>
    public static DateColumn? Find(FoundTable table)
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
        int? found = First(named, _ => true) ?? (unnamed is { } first && table.Header[first].Length == 0 && Mostly(first, Cells.IsNumber) ? first : null);
        return found is { } column ? new(column, null, []) : null;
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
