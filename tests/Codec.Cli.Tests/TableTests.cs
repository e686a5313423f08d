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
    [InlineData("x,y\n150%,($2.00)\n300%,\"$1,250.25\"\n")]
    public void Every_way_to_write_a_table_gives_the_same_points(string text) =>
        Assert.Equal([1.5f, -2, 3, 1250.25f], Values(text));

    [Theory]
    [InlineData("x\n1.5\n2\n")]
    [InlineData("Title\nx\n1.5\n2\n")]
    [InlineData("x\n\"1,5\"\n2\n")]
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

        Assert.Equal(text, TableText.Read(new MemoryStream([.. marked ? encoding.Preamble : [], .. encoding.GetBytes(text)])));
    }

    [Theory]
    [InlineData("x,y\n1,2\n\n3,\n", "line 4, column 2 (y): the value is missing")]
    [InlineData("x,y\n1,2\nNaN,4\n", "line 3, column 1 (x): 'NaN' is not a number")]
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
    [InlineData("x,2024,2025\n1,2,3\n4,5,6\n", "add --header")]
    [InlineData("x,y\n", "no column holds numbers")]
    [InlineData("\n \n", "the table is empty")]
    public void A_fault_names_its_line_and_column(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => Values(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void Options_settle_what_a_file_leaves_open()
    {
        Assert.Equal([1.5f, 2.5f], Values("x\n1,5\n2,5\n", new(Separator: '\t')));
        Assert.Equal([1234, 2], Values("x,y\n\"1,234\",2\n", new(DecimalMark: '.')));
        Assert.Equal([7, 8], Values("2024,2025\n7,8\n", new(HasHeader: true)));
    }

    [Fact]
    public void What_is_skipped_or_blurred_is_remarked_on()
    {
        var table = new Table("Log\nwho,when\na,1700000001\nb,1700000003\n", new());

        table.Points(table.NumericColumns(null));

        Assert.Matches("^skipped line 1 .*left out who.*values of when differ only", string.Join(' ', table.Remarks));
    }

    private static float[] Values(string text, TableFormat format = null)
    {
        var table = new Table(text, format ?? new());
        var points = table.Points(table.NumericColumns(null));
        return [.. Enumerable.Range(0, points.Count).SelectMany(i => points[i].ToArray())];
    }
}
