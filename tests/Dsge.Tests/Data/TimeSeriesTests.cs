using System.Globalization;
using System.Text;

namespace Dsge.Tests.Data;

public class TimeSeriesTests
{
    private const double Missing = double.NaN;

    [Theory]
    [InlineData("date,a,b\n1960Q4,1,2\n1961Q1,,4\n1961Q2,-5e-1,6\n")]
    [InlineData("date,a,b\r\n1960Q4,1,2\r\n1961Q1,NA,4\r\n1961Q2,-0.5,6\r\n\r\n,,\r\n")]
    [InlineData("\n\"Date\", \"a\" ,b ,\n\"1960-Q4\", 1 ,\"2\",\n,,,\n1961 q1,.,4,\nQ2 1961,−0.5,+6,")]
    [InlineData("date,a,note,b\n1960Q4,1,\"revised, twice\",2\n1961Q1,,,4\n1961Q2,-0.5,final,6")]
    [InlineData("b;when;a\n2;1960Q4;1\n4;1961Q1;#N/A\n6;1961Q2;-0.5")]
    [InlineData("observation_date\ta\tb\n1960-10-01\t1\t2\n1961-01-01\tNaN\t4\n1961-04-01\t-0.5\t6")]
    [InlineData(",a,b\n1961-06-30,-0.5,6\n1961-03-31,,4\n1960-12-31 00:00:00,1,2")]
    public void The_same_data_read_the_same_however_they_are_saved(string csv)
    {
        TimeSeries data = TimeSeries.Parse(csv);

        Assert.Equal(["a", "b"], data.Names.Order());
        Assert.Equal((Period.Quarter(1960, 4), Period.Quarter(1961, 2)), (data.Start, data.End));
        Assert.Equal([1, Missing, -0.5], data["a"]);
        Assert.Equal([2, 4, 6], data["b"]);
    }

    [Theory]
    [InlineData("date,a\n1960M12,1\n1961M01,2\n1961M03,3", "1960M12")]
    [InlineData("date,a\n1960-12-01,1\n1961-01-01,2\n1961-03-01,3", "1960M12")]
    [InlineData("year,a\n1960,1\n1961,2\n1963,3", "1960")]
    [InlineData("date,a\n1960-12-31,1\n1961-12-31,2\n1963-12-31,3", "1960")]
    [InlineData("period,a\n5,1\n6,2\n8,3", "#5")]
    [InlineData("a\n1\n2\n\n3\n", "#1")]
    [InlineData("a,b\n1,1\n2,2\n,\n3,3\n", "#1")]
    public void A_skipped_period_is_missing_at_any_frequency(string csv, string start)
    {
        TimeSeries data = TimeSeries.Parse(csv);

        Assert.Equal(start, data.Start.ToString());
        Assert.Equal([1, 2, Missing, 3], data["a"]);
    }

    [Theory]
    [InlineData("date,infl\n1960Q1,1\n\n1960Q2,\"3,1%x\"", "line 4, column 'infl': '3,1%x' is not a number.")]
    [InlineData("date,a\n1960Q1,Infinity\n1960Q2,1", "line 2, column 'a': 'Infinity' is not a number.")]
    [InlineData("date,a\n1960Q1,1\n1960Q1,2", "line 3, column 'date': 1960Q1 is repeated.")]
    [InlineData("date,a\n1960Q1,1\n1960Q3,2\n1960Q2,3", "line 4, column 'date': 1960Q2 is out of order after 1960Q3.")]
    [InlineData("date,a\n1960Q1,1\n1960Q5,2", "line 3, column 'date': '1960Q5' is not a date of the same form as '1960Q1'.")]
    [InlineData("date,a\n1960Q1,1\n1960M04,2", "line 3, column 'date': '1960M04' is not a date of the same form")]
    [InlineData("date,a\n01/02/1960,1", "line 2, column 'date': '01/02/1960' is not a date.")]
    [InlineData("date,a\n1960-01-01,1\n1960-04-01,1\n1960-07-01,1\n1960-11-01,1\n1961-01-01,1", "most dates skip periods")]
    [InlineData("date,a\n#1,1\n#900000000,2", "is too far from")]
    [InlineData("date,a\n1960Q1,1,2", "line 2: there are 3 cells, but the column names on line 1 take 2.")]
    [InlineData("date,a,a\n1960Q1,1,2", "column 3 repeats the name 'a'.")]
    [InlineData("date,a,\n1960Q1,1,2", "column 3 has no name.")]
    [InlineData("1960Q1,1.5\n1960Q2,2", "column 2 is headed by the number 1.5.")]
    [InlineData("date,a\n", "has no data")]
    [InlineData("date\n1960Q1", "has no column of numbers")]
    public void A_faulty_file_is_refused_with_the_place_and_the_cause(string csv, string message) =>
        Assert.Contains(message, Assert.Throws<DsgeException>(() => TimeSeries.Parse(csv)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void A_byte_order_mark_selects_the_encoding(string encoding) =>
        Assert.Equal([1.5], ReadBytes([.. Encoding.GetEncoding(encoding).GetPreamble(), .. Encoding.GetEncoding(encoding).GetBytes("π\n1.5")])["π"]);

    [Fact]
    public void A_file_in_another_encoding_is_refused_and_not_guessed_at() =>
        Assert.Contains("UTF-8", Assert.Throws<DsgeException>(() => ReadBytes(Encoding.Latin1.GetBytes("é\n1"))).Message, StringComparison.Ordinal);

    [Fact]
    public void Reading_and_printing_ignore_the_culture()
    {
        CultureInfo original = CultureInfo.CurrentCulture, comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (comma.NumberFormat.NumberDecimalSeparator, comma.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = comma;
        try
        {
            Assert.Equal("               a\n1960Q1  1.500000\n1960Q2         -".ReplaceLineEndings(), TimeSeries.Parse("date,a\n1960Q1,1.5\n1960Q2,").ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    [Fact]
    public void Series_in_memory_are_copied_and_checked()
    {
        double[] values = [1, 2, 3];
        TimeSeries data = TimeSeries.FromColumns("1999M11", ("a", values));
        values[2] = 9;

        Assert.Equal([3], data.Slice("2000M01")["a"]);
        Assert.Throws<ArgumentException>(() => TimeSeries.FromColumns("2000", ("a", [1]), ("b", [1, 2])));
        Assert.Throws<ArgumentException>(() => TimeSeries.FromColumns("2000", ("a", [1]), ("a", [1])));
        Assert.Throws<ArgumentException>(() => TimeSeries.FromColumns("2000", ("a", [double.PositiveInfinity])));
        Assert.Throws<DsgeException>(() => data.Slice("2000Q1"));
        Assert.Throws<FormatException>(() => data.Slice("soon"));
    }

    private static TimeSeries ReadBytes(byte[] content)
    {
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(path, content);
            return TimeSeries.Read(path);
        }
        finally
        {
            File.Delete(path);
        }
    }
}
