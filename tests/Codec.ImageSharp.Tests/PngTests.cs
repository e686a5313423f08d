using OmegaK.Codec;
using OmegaK.ImageSharp.Kernels;
using OmegaK.ImageSharp.Png;
using SixLabors.ImageSharp.Formats.Png;
using static OmegaK.ImageSharp.Tests.Files;

namespace OmegaK.ImageSharp.Tests;

public sealed class PngTests
{
    [Fact]
    public void Every_filter_and_interlacing_read_back_another_encoders_pixels()
    {
        Picture picture = Pictures.Noise(new(21, 11, 4));
        foreach (PngFilterMethod filter in Enum.GetValues<PngFilterMethod>())
        {
            foreach (PngInterlaceMode interlace in Enum.GetValues<PngInterlaceMode>())
            {
                var encoder = new PngEncoder { FilterMethod = filter, InterlaceMethod = interlace };
                Pictures.AssertSame(picture, Read(ByImageSharp(picture, encoder)));
            }
        }
    }

    [Fact]
    public void Strips_join_into_one_stream_that_is_the_same_on_any_number_of_threads()
    {
        Picture picture = Pictures.Noise(new(700, 470, 2, 16));
        using var file = new MemoryStream();
        PngWriter.Write(picture.OpenReader(), file, loss => Assert.Fail(loss.Message), threads: 2);
        Assert.True(Write(picture, ImageFormat.Png).SequenceEqual(file.ToArray()));

        // Reading checks zlib's checksum too.
        Assert.True(Read(file.ToArray()).Samples.Span.SequenceEqual(picture.Samples.Span));
    }

    [Fact]
    public void Vector_filters_match_their_plain_twins()
    {
        var random = new Random(1);
        foreach (int step in new[] { 1, 2, 3, 4, 6, 8 })
        {
            int length = 37 * step;
            byte[] row = PngFilters.NewRow(length), above = PngFilters.NewRow(length);
            random.NextBytes(row.AsSpan(PngFilters.Margin));
            random.NextBytes(above.AsSpan(PngFilters.Margin));
            byte[] fast = PngFilters.NewRow(length), plain = PngFilters.NewRow(length);
            PngFilters.ApplyPaeth(row, above, fast, length, step);
            PngFilters.ApplyPaethPlain(row, above, plain, length, step);
            Assert.Equal(plain[..^PngFilters.Margin], fast[..^PngFilters.Margin]);
            foreach (PngFilter filter in Enum.GetValues<PngFilter>())
            {
                (fast, plain) = ([.. row], [.. row]);
                PngFilters.Undo(filter, fast, above, length, step);
                PngFilters.UndoPlain(filter, plain, above, length, step);
                Assert.Equal(plain[..^PngFilters.Margin], fast[..^PngFilters.Margin]);
            }
        }
    }

    [Fact]
    public void An_interlaced_picture_narrower_than_its_passes_is_read() =>
        Assert.Equal([1, 2, 3, 4], Read(PngFile(Header(2, 2, interlaced: true), Data(0, 1, 0, 2, 0, 3, 4))).Values());

    [Fact]
    public void Pixel_data_may_come_a_byte_to_a_chunk() => Assert.Equal(
        [7, 9],
        Read(PngFile([Header(2, 1), ("IDAT", []), .. Data(0, 7, 9).Item2.Select(value => ("IDAT", new[] { value }))])).Values());

    [Fact]
    public void A_colour_key_becomes_alpha_and_small_depths_fill_eight_bits() =>
        Assert.Equal(
            [0, 255, 85, 0, 255, 255], Read(PngFile(Header(3, 1, 2), ("tRNS", [0, 1]), Data(0, 0b00_01_11_00))).Values());

    [Fact]
    public void A_palette_longer_than_its_alpha_is_opaque_beyond_it() => Assert.Equal(
        [1, 2, 3, 9, 4, 5, 6, 255],
        Read(PngFile(Header(2, 1, 8, PngColour.Indexed), ("PLTE", [1, 2, 3, 4, 5, 6]), ("tRNS", [9]), Data(0, 0, 1))).Values());

    [Fact]
    public void Metadata_after_the_pixels_is_found_in_its_compressed_and_hexadecimal_forms()
    {
        string hexadecimal = $"\nexif\n 90\n457869660000{Convert.ToHexString(ExifOf(1))}\n";
        PictureMetadata found = Read(PngFile(
            Header(1, 1),
            Data(0, 0),
            ("iTXt", [.. Bytes("XML:com.adobe.xmp\0\u0001\0\0\0"), .. Compress("<x/>")]),
            ("zTXt", [.. Bytes("Raw profile type exif\0\0"), .. Compress(hexadecimal)])))
            .Info.Metadata;
        Assert.Equal(Bytes("<x/>"), found.Xmp.ToArray());
        Assert.Equal(ExifOf(1), found.Exif.ToArray());
    }

    [Fact]
    public void Colour_chunks_survive()
    {
        byte[] gamma = [0, 1, 2, 3], cicp = [9, 16, 0, 1], chromaticities = [.. Enumerable.Range(0, 32).Select(i => (byte)i)];
        var metadata =
            new PictureMetadata { Gamma = gamma, Cicp = cicp, Chromaticities = chromaticities, SrgbIntent = new byte[] { 1 } };
        PictureMetadata back = Read(Write(Pictures.Slope().With(metadata), ImageFormat.Png)).Info.Metadata;
        Assert.Equal(
            [gamma, cicp, chromaticities, [1]],
            new[] { back.Gamma, back.Cicp, back.Chromaticities, back.SrgbIntent }.Select(m => m.ToArray()));
    }

    [Fact]
    public void A_colour_chunk_that_repeats_or_follows_the_pixels_is_ignored()
    {
        PictureMetadata found = Read(PngFile(
            Header(1, 1), ("gAMA", [0, 0, 0, 1]), ("gAMA", [0, 0, 0, 2]), Data(0, 0), ("cICP", [9, 16, 0, 1]))).Info.Metadata;
        Assert.Equal([0, 0, 0, 1], found.Gamma.ToArray());
        Assert.True(found.Cicp.IsEmpty);
    }

    [Fact]
    public void A_keyword_that_repeats_is_not_inflated_again()
    {
        byte[] start = Bytes("Raw profile type exif\0\0");
        byte[] file = PngFile(Header(1, 1), ("zTXt", [.. start, .. Compress("")]), ("zTXt", [.. start, 1, 2, 3]), Data(0, 7));
        Assert.Equal([7], Read(file).Values());
    }

    [Fact]
    public void Every_flipped_bit_is_refused()
    {
        byte[] file = Write(Pictures.Noise(new(3, 2)), ImageFormat.Png);
        for (int bit = 0; bit < 8 * file.Length; bit++)
        {
            byte[] damaged = [.. file];
            damaged[bit / 8] ^= (byte)(1 << bit % 8);
            Assert.NotEmpty(Refusal(damaged));
        }
    }
}
