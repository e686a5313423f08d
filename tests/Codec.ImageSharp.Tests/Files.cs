using System.IO.Compression;
using System.Text;
using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Png;
using OmegaK.ImageSharp.Reading;
using OmegaK.ImageSharp.Tiff;
using OmegaK.ImageSharp.WebP;
using SixLabors.ImageSharp.Formats;

namespace OmegaK.ImageSharp.Tests;

/// <summary>Builds, reads and writes files in memory.</summary>
internal static class Files
{
    public static Picture Read(byte[] file, ReadOptions options = null)
    {
        using PictureReader reader = ImageFiles.Open(new MemoryStream(file), options ?? new());
        return reader.ReadAll();
    }

    public static string Refusal(byte[] file, ReadOptions options = null) =>
        Assert.Throws<OmkException>(() => Read(file, options)).Message;

    public static byte[] Write(Picture picture, ImageFormat format, List<string> warnings = null)
    {
        using var file = new MemoryStream();
        ImageFiles.Write(picture.OpenReader(), file, format, warning => warnings?.Add(warning.Message));
        return file.ToArray();
    }

    public static byte[] ByImageSharp(Picture picture, IImageEncoder encoder) =>
        ImageSharpCoders.Encode(picture, encoder).ToArray();

    /// <summary>Each character as one byte.</summary>
    public static byte[] Bytes(string text) => Encoding.Latin1.GetBytes(text);

    public static byte[] PngFile(params (string Name, byte[] Body)[] chunks)
    {
        using var file = new MemoryStream();
        file.Write(PngHeader.Signature);
        foreach ((string name, byte[] body) in chunks.Append(("IEND", [])))
            PngWriter.WriteChunk(file, name, body);
        return file.ToArray();
    }

    public static (string, byte[]) Header(
        int width, int height, int bits = 8, PngColour colour = PngColour.Grey, bool interlaced = false) =>
        ("IHDR", new PngHeader(width, height, bits, colour, interlaced).ToBytes());

    /// <summary>Stored without compression, so that a changed byte is a changed sample or filter.</summary>
    public static (string, byte[]) Data(params byte[] filteredRows)
    {
        using var data = new MemoryStream();
        using (var deflater = new ZLibStream(data, CompressionLevel.NoCompression))
            deflater.Write(filteredRows);
        return ("IDAT", data.ToArray());
    }

    /// <summary>A TIFF file of one strip. The fields are shorts, and replace the defaults for 8-bit grey.</summary>
    public static byte[] TiffFile(int width, int height, byte[] strip, params (TiffTag Tag, long Value)[] fields)
    {
        byte[] Directory(long offset) => TiffField.ToFile(
        [
            .. fields.Concat(
                [(TiffTag.Width, width), (TiffTag.Height, height), (TiffTag.BitsPerSample, 8), (TiffTag.Photometric, 1)])
                .Concat([(TiffTag.StripOffsets, offset), (TiffTag.StripByteCounts, strip.Length)])
                .DistinctBy(field => field.Item1)
                .Select(field => TiffField.Of(field.Item1, TiffType.Short, field.Item2)),
        ]);
        return [.. Directory(Directory(0).Length), .. strip];
    }

    public static byte[] JpegInTiff() => TiffFile(
        19, 13, PeerFiles.ProgressiveJpeg, (TiffTag.Compression, 7), (TiffTag.Photometric, 6), (TiffTag.SamplesPerPixel, 3));

    public static byte[] Fax(TiffCompression compression) => TiffFile(
        19,
        13,
        new[] { PeerFiles.FaxRuns, PeerFiles.Fax3, PeerFiles.Fax4 }[compression - TiffCompression.FaxRuns],
        (TiffTag.BitsPerSample, 1),
        (TiffTag.Compression, (int)compression),
        (TiffTag.Group3Options, 1));

    /// <summary>A 4×3 BMP of 4-bit runs over four greys: a run, then literals, then a jump of two pixels and a run.</summary>
    public static byte[] BmpOfRuns() =>
    [
        .. "BM"u8, .. new[] { 0, 0, 70, 40, 4, 3, 1 | 4 << 16, 2, 0, 0, 0, 4, 0 }.SelectMany(BitConverter.GetBytes),
        0, 0, 0, 0, 10, 10, 10, 0, 20, 20, 20, 0, 30, 30, 30, 0,
        4, 0x12, 0, 0, 0, 4, 0x32, 0x10, 0, 0, 0, 2, 2, 0, 2, 0x33, 0, 1,
    ];

    /// <summary>A 7×1 QOI file with each operation once: RGB, difference, luma, a run of two, RGBA and index.</summary>
    public static byte[] QoiFile() =>
    [
        .. "qoif"u8, 0, 0, 0, 7, 0, 0, 0, 1, 4, 0,
        0xFE, 10, 20, 30, 0b01_11_10_00, 0b10_100101, 0x97, 0xC1, 0xFF, 1, 2, 3, 4, (10 * 3 + 20 * 5 + 30 * 7 + 255 * 11) % 64,
        0, 0, 0, 0, 0, 0, 0, 1,
    ];

    /// <summary>An animation on a 22×15 canvas whose every frame is the slope, two pixels in from the corner.</summary>
    public static byte[] AnimatedWebP(int frames)
    {
        byte[] still = Write(Pictures.Slope(), ImageFormat.WebP);
        byte[] frame = [1, 0, 0, 1, 0, 0, 18, 0, 0, 12, 0, 0, 0, 0, 0, 0, .. still[Riff.FileHeaderBytes..]];
        using var file = new MemoryStream();
        Riff.Write(
            file, [("VP8X", new byte[] { 2, 0, 0, 0, 21, 0, 0, 14, 0, 0 }), .. Enumerable.Repeat(("ANMF", frame), frames)]);
        return file.ToArray();
    }

    public static byte[] Profile(string space, int length = 140) => [.. new byte[16], .. Bytes(space), .. new byte[length - 20]];

    public static byte[] ExifOf(int orientation) => TiffField.ToFile(
    [
        new TiffField(TiffTag.Make, TiffType.Text, Bytes("Example\0")),
        TiffField.Of(TiffTag.Orientation, TiffType.Short, orientation),
        new TiffField(TiffTag.ExifDirectory, TiffType.Long, default,
            [TiffField.Of(TiffTag.ExifWidth, TiffType.Short, 3), TiffField.Of(TiffTag.ExifHeight, TiffType.Long, 2)]),
    ]);

    public static PictureMetadata FullMetadata(int profileLength = 140) => new()
    {
        IccProfile = Profile("RGB ", profileLength),
        Exif = ExifOf(1),
        Xmp = Bytes("<rdf:RDF>title</rdf:RDF>"),
        Resolution = Resolution.Encode(300, 150, Resolution.Inch),
    };

    public static byte[] Compress(string text) => Deflate.Compress(Bytes(text));
}
