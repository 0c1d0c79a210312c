using System.Globalization;

namespace Dsge.Data;

/// <summary>Reads a table's columns of numbers, and lines them up by date.</summary>
internal static class CsvSeriesReader
{
    private static readonly HashSet<string> Missing = new(["", ".", ":", "NA", "N/A", "NaN", "#N/A"], StringComparer.OrdinalIgnoreCase);

    public static TimeSeries Read(CsvTable table)
    {
        int dates = DateColumn.Find(table);
        if (dates >= 0)
        {
            table.DropBlankRows();
        }

        Period[] periods = dates >= 0 ? DateColumn.Read(table, dates) : [.. table.Rows.Select((_, row) => Period.Numbered(row + 1))];
        Period start = periods[^1] - periods[0] < 0 ? periods[^1] : periods[0];
        List<string> names = [];
        List<double[]> columns = [];
        for (int column = 0; column < table.Header.Length; column++)
        {
            string name = table.Header[column];
            if (column == dates || HoldsNoSeries(table, column))
            {
                continue;
            }

            if (name.Length == 0 || names.Contains(name) || double.TryParse(name, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number))
            {
                string fault = name.Length == 0 ? "has no name" : names.Contains(name) ? $"repeats the name '{name}'" : $"is headed by the number {name}";
                throw new DsgeException(
                    FormattableString.Invariant($"{table.Source}: column {column + 1} {fault}. The first line must give each column a name of its own."));
            }

            double[] values = new double[Math.Abs(periods[^1] - periods[0]) + 1];
            Array.Fill(values, double.NaN);
            for (int row = 0; row < periods.Length; row++)
            {
                values[periods[row] - start] = Number(table, row, column);
            }

            names.Add(name);
            columns.Add(values);
        }

        return names.Count > 0
            ? new TimeSeries(names, [.. columns], start, table.Source)
            : throw new DsgeException($"{table.Source} has no column of numbers. Separate the columns with commas, semicolons or tabs.");
    }

    /// <summary>An empty column without a name, or one of words alone. A single number makes it a series, in which a word is an error.</summary>
    private static bool HoldsNoSeries(CsvTable table, int column)
    {
        List<string> cells = [.. table.Rows.Select(row => row.Cells[column]).Where(cell => !Missing.Contains(cell))];
        return cells.Count == 0 ? table.Header[column].Length == 0 : cells.TrueForAll(cell => char.IsLetter(cell[0]));
    }

    private static double Number(CsvTable table, int row, int column)
    {
        string cell = table.Rows[row].Cells[column];
        if (Missing.Contains(cell))
        {
            return double.NaN;
        }

        string hint = cell.Contains(',', StringComparison.Ordinal) ? " Write numbers with a decimal point and no commas." : "";
        return double.TryParse(cell.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw table.Error(row, column, $"'{cell}' is not a number.{hint}");
    }
}
