using System.Text;
using OmegaK.Cli.Tables;

namespace OmegaK.Cli.Tests;

public class TableTests
{
    [Theory]
    [InlineData("x,y\n1.5,-2\n3,1250.25\n")]
    [InlineData("x;y\r\n1,5;-2\r\n3;1.250,25")]
    [InlineData("x\ty\r1,5\t−2\r3\t1 250,25\r")]
    [InlineData("  x   y\n1,5  -2\n  3  1250,25 \n")]
    [InlineData("sep=|\nx|y\n1.5|-2\n3|1.25025e3\n")]
    [InlineData("1.5,-2\n3,1250.25\n")]
    [InlineData("Survey\n1.5,-2\n3,1250.25\n")]
    [InlineData("Survey of March;;\n\nx;y;\n;;\n1.5;-2;\n\n3;1250.25;\n;;\n")]
    [InlineData("# made by hand\n\"x\", \"y\"\n\"1,5\", \"-2\"\n\"3\", \"1250,25\"\n")]
    [InlineData("name,x,y,note\n\"Doe, \"\"J\"\"\nJr\",1.5,-2,\n5\" pipe,3,\"1,250.25\",odd\n")]
    [InlineData(",x,y\n0,1.5,-2\n1,3,1250.25\n")]
    [InlineData(",0,1\n0,1.5,-2\n1,3,1250.25\n")]
    [InlineData(",0,1\n17,1.5,-2\n4,3,1250.25\n")]
    [InlineData(",,x,y\n0,0,1.5,-2\n0,1,3,1250.25\n")]
    [InlineData("rownames,x,y\n1,1.5,-2\n2,3,1250.25\n")]
    [InlineData("\"x\" \"y\"\n\"1\" 1.5 -2\n\"2\" 3 1250.25\n")]
    [InlineData("\"5\" \"3\"\n\"a \\\"b\\\" c\" 1.5 -2\n\"d\" 3 1250.25\n")]
    [InlineData("\"x\",\"y\"\n\"9\",1.5,-2\n\"4\",3,1250.25\n")]
    [InlineData("x\ty\nFiat 128\t1.5\t-2\nFiat X\t3\t1250.25\n")]
    [InlineData("x\ty\n1951\t1.5\t-2\n1956\t3\t1250.25\n")]
    [InlineData("x\ty\na\t1.5\t-2\nb\t3\t1250.25\n")]
    [InlineData("\"7\",\"3\"\n1.5,-2\n3,1250.25\n")]
    [InlineData("country,2019,2020\nChad,1.5,-2\nPeru,3,1250.25\n")]
    [InlineData("x,2020\n1.5,-2\n3,1250.25\n")]
    [InlineData(",People,People\ncountry,2019,2020\nChad,1.5,-2\nPeru,3,1250.25\n")]
    [InlineData("Details,,Values,\nname,code,x,y\nChad,TD,1.5,-2\nPeru,PE,3,1250.25\n")]
    [InlineData("Source,Census\n\ncountry,code,2019,2020,2021\nChad,TD,1.5,-2,\nPeru,PE,3,1250.25,\n")]
    [InlineData("x,y,note\n1.5,-2,odd\n3,1250.25\n")]
    [InlineData("x,y\n1.5,-2\n3,1250.25\n,\nSource: census,\nRevised,\n")]
    [InlineData("x,y\n1.5,-2\n3,1250.25\nTotal,1248.25\n")]
    [InlineData("x,y\n150%,($2.00)\n300%,\"$1,250.25\"\n")]
    public void Every_way_to_write_a_table_gives_the_same_points(string text) =>
        Assert.Equal([1.5f, -2, 3, 1250.25f], Values(text));

    [Theory]
    [InlineData("x\n1.5\n2\n")]
    [InlineData("Title\nx\n1.5\n2\n")]
    [InlineData("x\n\"1,5\"\n2\n")]
    [InlineData("\"x\"\n\"1\" 1.5\n\"2\" 2\n")]
    [InlineData(",0\n0,1.5\n1,2\n")]
    [InlineData("name;x\na;1,500\nb;2\n")]
    public void A_table_may_have_one_column_of_numbers(string text) => Assert.Equal([1.5f, 2], Values(text));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void The_encoding_is_told_from_the_bytes(string name, bool marked)
    {
        const string text = "Größe;Preis in €\n1;2\n";
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);

        var file = new MemoryStream([.. marked ? encoding.Preamble : [], .. encoding.GetBytes(text)]);

        Assert.Equal((text, true), TableText.Read(file));
    }

    [Theory]
    [InlineData("x,y\n1,2\n\n3,\n", "line 4, column 2 (y): the value is missing; add --missing")]
    [InlineData("x,y\n1,2\nNaN,4\n", "line 3, column 1 (x): 'NaN' is not a number; add --missing")]
    [InlineData("NaN,NaN\n1,2\n3,4\n", "line 1, column 1: 'NaN' is not a number")]
    [InlineData("x,y\nab,cd\n1,2\n3,4\n", "line 2, column 1 (x): 'ab' is not a number")]
    [InlineData("x,y\n1,2\n3,4o\n5,6\n", "line 3, column 2 (y): '4o' is not a number")]
    [InlineData("x,y\n1,2\n3,1e99\n", "line 3, column 2 (y): '1e99' is beyond")]
    [InlineData("x,y\n1,2\n3\n5,6\n", "line 3, column 2 (y): the row has 1 cell, where the table has 2")]
    [InlineData("x,y\n1,2\n3,4,9\n5,6\n", "line 3, column 3: the row has 3 cells")]
    [InlineData("x,y\n1,2,9\n", "line 2, column 3: the row has 3 cells")]
    [InlineData("7\n1,2\n3,4\n", "line 1, column 2: the row has 1 cell")]
    [InlineData("x,y\n1,5,2,5\n3,5,4,5\n", "line 2, column 3: the row has 4 cells")]
    [InlineData("n,x\n\"a\nb\",1\nc,\n", "line 4, column 2 (x): the value is missing")]
    [InlineData("x,y\n1,2\n\"3,4\n", "line 3, column 1: a quotation mark is never closed")]
    [InlineData("x;y\n1,5;2,5\n3.5;4\n", "line 3, column 1 (x): '3.5' does not have the table's decimal mark")]
    [InlineData("x,y\n\"1,234\",2\n3,4\n", "'1,234' may be 1234 or 1.234; add --decimal")]
    [InlineData("x\n1,5\n2,5\n", "add --separator")]
    [InlineData("x,7,2\n1,2,3\n4,5,6\n", "add --header")]
    [InlineData("x,y\n", "no column holds numbers")]
    [InlineData("\n \n", "the table is empty")]
    public void A_fault_names_its_line_and_column(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => Values(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void Options_settle_what_a_file_leaves_open()
    {
        Assert.Equal([1.5f, 2.5f], Values("x\n1,5\n2,5\n", new(Separator: '\t')));
        Assert.Equal([1234, 2], Values("x,y\n\"1,234\",2\n", new(DecimalMark: '.')));
        Assert.Equal([7, 8], Values("24,5\n7,8\n", new(HasHeader: true)));
        Assert.Equal([2024, 2025, 7, 8], Values("2024,2025\n7,8\n", new(HasHeader: false)));
        Assert.Equal([1, 2, 3], Values("n,x\na,1\nb,2\nTotal,3\n", new(KeepsTotals: true)));
    }

    [Fact]
    public void What_is_skipped_or_blurred_is_remarked_on()
    {
        var table = new Table("Log\nwho,when\na,1700000001\nb,1700000003\n", new());

        table.Points(table.NumericColumns(null));

        Assert.Matches("^skipped line 1 .*left out who.*values of when differ only", string.Join(' ', table.Remarks));
    }

    [Theory]
    [InlineData("gene,0,0.5,2", "900,1200,700", true)]
    [InlineData("sample,400,410,420", "0.25,0.5,0.125", true)]
    [InlineData("country,1990,2000,2010", "1500,2100,1900", true)]
    [InlineData("0,1,2", "0.5,1.5,0.25", true)]
    [InlineData("group,3,1,2", "1,5,2", false)]
    [InlineData("a,1,2,3", "2,2,4", false)]
    public void A_first_row_of_numbers_is_a_header_or_is_warned_of(string first, string numbers, bool isHeader)
    {
        var rows = Enumerable.Range(0, 9).Select(i => char.IsLetter(first[0]) ? $"row {i},{numbers}" : numbers);

        var table = new Table(string.Join('\n', rows.Prepend(first)), new());

        Assert.Equal(isHeader, table.HasHeader);
        Assert.EndsWith(isHeader ? "add --no-header" : "add --header", Assert.Single(table.Remarks), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a,1,5\nb,2,1\nc,4,2\nTotal,7,8", "0 1 2 -")]
    [InlineData("a,1,5\nb,2,1\nc,4,2\nd,1,1\n,8,9", "0 1 2 3 -")]
    [InlineData("World,8,9\na,1,5\nb,2,1\nc,4,2\nd,1,1", "- 0 1 2 3")]
    [InlineData("a,1,5\nb,2,1\nEast Total,3,6\nc,4,2\nd,1,1\nWest Total,5,3\nGrand Total,8,9", "0 1 - 2 3 - -")]
    [InlineData("a,1,5\nb,2,1\nc,3,3\nSumme,6,9\nMittelwert,2,3", "0 1 2 - -")]
    [InlineData("a,1,5\nTotal Bran,2,1\nc,4,2\nd,9,9", "0 1 2 3")]
    public void Rows_of_totals_are_left_out_or_warned_of(string body, string points)
    {
        var table = new Table($"name,x,y\n{body}\n", new());

        Assert.Equal(points, string.Join(' ', table.Sample([1, 2]).Rows.Select(point => point?.ToString() ?? "-")));
        Assert.Contains("totals", Assert.Single(table.Remarks), StringComparison.Ordinal);
    }

    [Fact]
    public void A_row_that_lacks_a_value_is_skipped_or_filled_and_keeps_its_place()
    {
        const string text = "x,y\n1,2\nNA,8\n,\n\n3,#DIV/0!\n5,2\n";

        Assert.Equal([0, null, null, null, 1], new Table(text, new(Missing: Missing.Skip)).Sample([0, 1]).Rows);
        Assert.Equal([1, 2, 3, 8, 3, 4, 3, 4, 5, 2], Values(text, new(Missing: Missing.Mean)));
        Assert.Equal([0, null, 1], new Table("x,y\n1,2\n,\n3,4\n,\n", new()).Sample([0, 1]).Rows);
        Assert.Throws<InvalidDataException>(() => Values("x,y\n1,2\n3,4o\n5,6\n", new(Missing: Missing.Skip)));
    }

    private static float[] Values(string text, TableFormat format = null)
    {
        var table = new Table(text, format ?? new());
        var points = table.Points(table.NumericColumns(null));
        return [.. Enumerable.Range(0, points.Count).SelectMany(i => points[i].ToArray())];
    }
}
