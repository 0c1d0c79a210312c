using System.Text;
using nietras.SeparatedValues;

namespace Dsge.Data;

/// <summary>The trimmed cells of a delimited text: a header, and rows of the same length that remember their lines.</summary>
internal sealed class CsvTable
{
    private static readonly char[] Separators = [',', ';', '\t'];

    public CsvTable(string text, string source)
    {
        Source = source;
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw new DsgeException($"{source} is not a CSV file in UTF-8, or in UTF-16 with a byte-order mark. Save it as 'CSV UTF-8'.");
        }

        string firstLine = text.TrimStart().Split(['\r', '\n'], 2)[0];
        Separator = Separators.MaxBy(separator => firstLine.Count(separator.Equals));
        List<(int Line, string[] Cells)> lines = Split(text);
        if (lines.Count < 2)
        {
            throw new DsgeException($"{source} has no data: it needs a line of column names, and then a line for each period.");
        }

        Header = lines[0].Cells;
        Rows = lines[1..];
        foreach ((int line, string[] cells) in Rows)
        {
            if (cells.Length != Header.Length)
            {
                throw new DsgeException(FormattableString.Invariant(
                    $"{source}, line {line}: there are {cells.Length} cells, but the column names on line {lines[0].Line} take {Header.Length}.")
                    + " The table must start with its names, and every line needs a cell for each.");
            }
        }
    }

    public string Source { get; }

    public char Separator { get; }

    public string[] Header { get; }

    public List<(int Line, string[] Cells)> Rows { get; }

    public static CsvTable Read(string path)
    {
        string name = Path.GetFileName(path);
        try
        {
            // Sharing lets a file be read while a spreadsheet has it open.
            using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using StreamReader reader = new(file, new UTF8Encoding(false, throwOnInvalidBytes: true));
            return new CsvTable(reader.ReadToEnd(), name);
        }
        catch (DecoderFallbackException error)
        {
            throw new DsgeException($"{name} is not a CSV file in UTF-8. Save it as 'CSV UTF-8'.", error);
        }
    }

    public DsgeException Error(int row, int column, string fault)
    {
        string name = Header[column].Length > 0 ? $"'{Header[column]}'" : FormattableString.Invariant($"{column + 1}");
        return new DsgeException(FormattableString.Invariant($"{Source}, line {Rows[row].Line}, column {name}: {fault}"));
    }

    /// <summary>Drops the rows in which every cell is blank. With dates, they are spacing; without, they are periods.</summary>
    public void DropBlankRows() => Rows.RemoveAll(IsBlank);

    private static bool IsBlank((int Line, string[] Cells) row) => Array.TrueForAll(row.Cells, cell => cell.Length == 0);

    /// <summary>Drops blank lines, but for those inside the table that have a cell for every column.</summary>
    private List<(int Line, string[] Cells)> Split(string text)
    {
        List<(int Line, string[] Cells)> lines = [];
        try
        {
            using SepReader reader = Sep.New(Separator)
                .Reader(options => options with { HasHeader = false, Unescape = true, Trim = SepTrim.All, DisableColCountCheck = true })
                .FromText(text);
            int number = 1;
            foreach (SepReader.Row row in reader)
            {
                string[] cells = new string[row.ColCount];
                for (int column = 0; column < cells.Length; column++)
                {
                    cells[column] = row[column].Span.Trim().ToString();
                }

                // Sep misnumbers the first row when it is told that there is no header.
                lines.Add((number, cells));
                number += 1 + cells.Sum(cell => cell.Count('\n'.Equals));
            }
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            throw new DsgeException($"{Source} cannot be split into cells; a quotation mark may be left open. {error.Message}", error);
        }

        int first = lines.FindIndex(line => !IsBlank(line)), last = lines.FindLastIndex(line => !IsBlank(line));
        return first < 0 ? [] : [.. lines[first..(last + 1)].Where(line => !IsBlank(line) || line.Cells.Length == lines[first].Cells.Length)];
    }
}
