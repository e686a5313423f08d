using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.ImageSharp.Tiff;
using SixLabors.ImageSharp.Formats.Tiff;
using static OmegaK.ImageSharp.Tests.Files;
using Peer = SixLabors.ImageSharp.Formats.Tiff.Constants;

namespace OmegaK.ImageSharp.Tests;

public sealed class TiffTests
{
    [Theory]
    [InlineData(Peer.TiffCompression.None, Peer.TiffPredictor.None)]
    [InlineData(Peer.TiffCompression.PackBits, Peer.TiffPredictor.None)]
    [InlineData(Peer.TiffCompression.Lzw, Peer.TiffPredictor.None)]
    [InlineData(Peer.TiffCompression.Lzw, Peer.TiffPredictor.Horizontal)]
    [InlineData(Peer.TiffCompression.Deflate, Peer.TiffPredictor.Horizontal)]
    public void Compressed_strips_read_back_another_encoders_pixels(
        Peer.TiffCompression compression, Peer.TiffPredictor predictor)
    {
        Picture picture = Pictures.Noise(new(67, 90));
        var encoder = new TiffEncoder { Compression = compression, HorizontalPredictor = predictor };
        Pictures.AssertSame(picture, Read(ByImageSharp(picture, encoder)));
    }

    [Fact]
    public void A_JPEG_strip_is_read() => Pictures.AssertSame(Read(PeerFiles.ProgressiveJpeg), Read(JpegInTiff()));

    [Theory]
    [InlineData(1, new[] { 40, 200 })]
    [InlineData(2, new[] { 10, 90, 250, 128 })]
    public void JPEG_with_alpha_is_read(int photometric, int[] pixel)
    {
        // One flat block for each component, with steps of 8: four bits of size, its value, and a bit to end it.
        int count = pixel.Length;
        string bits = string.Concat(pixel.Select(sample => sample - 128).Select(value =>
        {
            int size = value == 0 ? 0 : int.Log2(Math.Abs(value)) + 1;
            return $"{size:B4}{$"{(value < 0 ? value + (1 << size) - 1 : value):B8}"[(8 - size)..]}0";
        }));
        byte[] jpeg =
        [
            0xFF, 0xD8, 0xFF, 0xDB, 0, 67, 0, .. Enumerable.Repeat((byte)8, 64),
            0xFF, 0xC0, 0, (byte)(8 + 3 * count), 8, 0, 1, 0, 1, (byte)count,
            .. Enumerable.Range(0, count).SelectMany(id => new byte[] { (byte)id, 0x11, 0 }),
            0xFF, 0xC4, 0, 46, 0x00, 0, 0, 0, 9, .. new byte[12], 0, 1, 2, 3, 4, 5, 6, 7, 8, 0x10, 1, .. new byte[16],
            0xFF, 0xDA, 0, (byte)(6 + 2 * count), (byte)count,
            .. Enumerable.Range(0, count).SelectMany(id => new byte[] { (byte)id, 0 }), 0, 63, 0,
            .. bits.Chunk(8).Select(part => Convert.ToByte(new string(part).PadRight(8, '1'), 2)), 0xFF, 0xD9,
        ];
        byte[] file = TiffFile(
            1, 1, jpeg, (TiffTag.Compression, 7), (TiffTag.Photometric, photometric), (TiffTag.SamplesPerPixel, count));
        Assert.Equal(pixel, Read(file).Values());
    }

    [Fact]
    public void Every_fax_coding_is_read() => Assert.All(
        [TiffCompression.FaxRuns, TiffCompression.Fax3, TiffCompression.Fax4],
        compression => Pictures.AssertSame(Pictures.Stripes(), Read(Fax(compression))));

    [Fact]
    public void Tiles_of_separate_planes_are_joined_and_their_padding_dropped()
    {
        List<TiffField> Fields(long start) =>
        [
            .. new (TiffTag Tag, long Value)[]
            {
                (TiffTag.Width, 3), (TiffTag.Height, 1), (TiffTag.BitsPerSample, 8),
                (TiffTag.Photometric, 1), (TiffTag.TileWidth, 2),
                (TiffTag.TileHeight, 1), (TiffTag.SamplesPerPixel, 2), (TiffTag.PlanarConfiguration, 2),
            }.Select(field => TiffField.Of(field.Tag, TiffType.Short, field.Value)),
            TiffField.Of(TiffTag.TileOffsets, TiffType.Long, start, start + 2, start + 4, start + 6),
            TiffField.Of(TiffTag.TileByteCounts, TiffType.Long, 2, 2, 2, 2),
        ];
        byte[] file = [.. TiffField.ToFile(Fields(TiffField.ToFile(Fields(0)).Length)), 1, 2, 3, 99, 4, 5, 6, 99];
        Assert.Equal([1, 4, 2, 5, 3, 6], Read(file).Values());
    }

    [Fact]
    public void Premultiplied_alpha_is_divided_out() =>
        Assert.Equal(
            [100, 51], Read(TiffFile(1, 1, [20, 51], (TiffTag.SamplesPerPixel, 2), (TiffTag.ExtraSamples, 1))).Values());

    [Fact]
    public void Cmyk_without_a_profile_is_converted() => Assert.Equal(
        [204, 0, 136], Read(TiffFile(1, 1, [0, 255, 85, 51], (TiffTag.SamplesPerPixel, 4), (TiffTag.Photometric, 5))).Values());

    [Fact]
    public void Twelve_bits_fill_sixteen_and_white_may_be_zero() => Assert.Equal(
        [0, 65535 - 4369],
        Read(TiffFile(2, 1, [0xFF, 0xF1, 0x11], (TiffTag.BitsPerSample, 12), (TiffTag.Photometric, 0))).Values());

    [Fact]
    public void The_orientation_tag_turns_the_pixels() =>
        Assert.Equal([2, 1], Read(TiffFile(2, 1, [1, 2], (TiffTag.Orientation, 2))).Values());

    [Theory]
    [InlineData((int)TiffTag.DngVersion, 1, "camera raw")]
    [InlineData((int)TiffTag.Photometric, 32803, "camera raw")]
    [InlineData((int)TiffTag.SampleFormat, 3, "floating-point")]
    [InlineData((int)TiffTag.Photometric, 8, "Lab")]
    [InlineData((int)TiffTag.Compression, 50000, "Zstandard")]
    public void What_is_not_read_is_refused_by_name(int tag, int value, string name) =>
        Assert.Contains(name, Refusal(TiffFile(1, 1, [0], ((TiffTag)tag, value))));
}
