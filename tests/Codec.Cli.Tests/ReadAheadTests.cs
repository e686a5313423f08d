using OmegaK.Cli.Conversion;
using OmegaK.Codec;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp;

namespace OmegaK.Cli.Tests;

public sealed class ReadAheadTests
{
    private readonly Picture _photo = Sandbox.Photo(40, 24);

    [Theory]
    [InlineData(24)]
    [InlineData(10, 10, 4)]
    [InlineData(8, 1, 2, 12, 1)]
    public void Bands_of_any_sizes_give_the_rows_in_order(params int[] bands)
    {
        using var reader = new ReadAhead(_photo.OpenReader());
        var copy = new Picture(_photo.Info);
        for (int band = 0; band < bands.Length; band++)
            reader.ReadRows(copy.Rows(bands[..band].Sum(), bands[band]).Samples.Span);
        Assert.Equal(_photo.Samples.Span, copy.Samples.Span);
    }

    [Fact]
    public void A_second_reader_of_a_file_leaves_the_first_in_its_place()
    {
        Picture photo = Sandbox.Photo(300, 200);
        using var source = ImageFiles.Open(new MemoryStream(Sandbox.Png(photo)), new ReadOptions());
        using var reader = new ReadAhead(source);
        var copy = new Picture(photo.Info);
        reader.ReadRows(copy.Rows(0, 50).Samples.Span);
        using (PictureReader again = reader.OpenAgain())
            Assert.Equal(photo.Samples.Span, again.ReadAll().Samples.Span);
        reader.ReadRows(copy.Rows(50, 150).Samples.Span);
        Assert.Equal(photo.Samples.Span, copy.Samples.Span);
    }

    [Fact]
    public void Damage_is_reported_by_the_read_that_reaches_it()
    {
        // The second row's one sample is over the header's maximum.
        using var source = ImageFiles.Open(new MemoryStream([.. "P5 1 2 9 "u8, 9, 10]), new ReadOptions());
        using var reader = new ReadAhead(source);
        reader.ReadRows(new byte[1]);
        Assert.Throws<OmkException>(() => reader.ReadRows(new byte[1]));
    }
}
