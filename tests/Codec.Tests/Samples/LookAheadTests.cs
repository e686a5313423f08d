using System.Runtime.InteropServices;
using OmegaK.Codec.Encoder.Samples;
using OmegaK.Codec.Metrics;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Tests.Samples;

public sealed class LookAheadTests
{
    // 24 MB, which is beyond both the rows that are held as they are and the budget.
    private static readonly PictureInfo Large = new(1000, 4000, 3, 16);

    private static Job Job => new(1, null, default, new MemoryBudget(12_000_000));

    [Theory]
    [InlineData(false, -1)]
    [InlineData(false, 3999)]
    [InlineData(false, 2000)]
    [InlineData(true, -1)]
    [InlineData(true, 3999)]
    public void The_whole_picture_is_surveyed_and_every_row_still_arrives(bool readsTwice, int redRow)
    {
        var survey = new SampleSurvey(Large);
        using var source = new Stripes(redRow, readsTwice);
        using var ahead = new LookAhead(source, survey, Job);
        Assert.Equal(redRow < 0 ? (true, 4095) : (false, 65535), (survey.IsGrey, survey.Top));
        Assert.Equal(readsTwice, source.NextRow < 2000);

        using var expected = new Stripes(redRow, readsTwice);
        byte[] wanted = new byte[100 * Large.RowBytes], given = new byte[wanted.Length];
        for (int top = 0; top < Large.Height; top += 100)
        {
            expected.ReadRows(wanted);
            ahead.ReadRows(given);
            Assert.True(wanted.AsSpan().SequenceEqual(given));
        }
    }

    [Fact]
    public void A_picture_with_colour_at_its_top_is_hardly_read_ahead()
    {
        using var source = new Stripes(redRow: 0, readsTwice: false);
        using var ahead = new LookAhead(source, new SampleSurvey(Large), Job);
        Assert.InRange(source.NextRow, 1, 64);
    }

    /// <summary>Grey rows of 12 bits, but for one bright red sample.</summary>
    private sealed class Stripes(int redRow, bool readsTwice) : PictureReader(Large)
    {
        public int NextRow { get; private set; }

        public override void ReadRows(Span<byte> rows)
        {
            for (; !rows.IsEmpty; rows = rows[Info.RowBytes..], NextRow++)
            {
                Span<ushort> row = MemoryMarshal.Cast<byte, ushort>(rows[..Info.RowBytes]);
                row.Fill((ushort)NextRow);
                row[^3] = NextRow == redRow ? ushort.MaxValue : row[^3];
            }
        }

        internal override PictureReader OpenAgain() => readsTwice ? new Stripes(redRow, readsTwice) : null;
    }
}
