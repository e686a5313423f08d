using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.ImageSharp.Png;
using OmegaK.ImageSharp.Tiff;
using SixLabors.ImageSharp.Formats.Bmp;
using SixLabors.ImageSharp.Formats.Gif;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.Formats.Tga;
using SixLabors.ImageSharp.Formats.Tiff;
using static OmegaK.ImageSharp.Tests.Files;
using Peer = SixLabors.ImageSharp.Formats.Tiff.Constants;

namespace OmegaK.ImageSharp.Tests;

/// <summary>Tiny valid files that between them reach the branches of each reader. The first of each is a plain one.</summary>
internal static class Specimens
{
    public static TheoryData<string> Formats => ["PNG", "JPEG", "WebP", "TIFF", "BMP", "GIF", "TGA", "PNM", "QOI"];

    private static byte[] TgaFooter => [.. new byte[8], .. "TRUEVISION-XFILE.\0"u8];

    private static Picture Tiny => Pictures.Noise(new(5, 4));

    private static Picture Tagged =>
        Tiny.With(FullMetadata() with { Exif = ExifOf(6), Xmp = Bytes("<a tiff:Orientation='3'/>") });

    public static byte[][] Of(string format) => format switch
    {
        "PNG" =>
        [
            Write(Tagged, ImageFormat.Png),
            ByImageSharp(Tiny, new PngEncoder { InterlaceMethod = PngInterlaceMode.Adam7, BitDepth = PngBitDepth.Bit16 }),
            PngFile(Header(3, 2, 2, PngColour.Indexed), ("PLTE", [1, 2, 3, 4, 5, 6]), ("tRNS", [9]), Data(1, 20, 4, 4)),
            PngFile(
                Header(1, 2, 16),
                ("tRNS", [0, 1]),
                Data(2, 0, 1, 3, 4, 5),
                ("tEXt", Bytes("Raw profile type xmp\0\nxmp\n2\n4142\n"))),
        ],
        "JPEG" => [PeerFiles.ProgressiveJpeg, PeerFiles.CmykJpeg, Write(Tagged, ImageFormat.Jpeg), Phones.MotionPhoto(6)],
        "WebP" => [Write(Tagged, ImageFormat.WebP), PeerFiles.LossyWebP, AnimatedWebP(frames: 1)],
        "TIFF" =>
        [
            Write(Tagged, ImageFormat.Tiff), Fax(TiffCompression.FaxRuns), Fax(TiffCompression.Fax3), Fax(TiffCompression.Fax4),
            TiffFile(2, 1, new byte[32], (TiffTag.TileWidth, 2), (TiffTag.TileHeight, 2), (TiffTag.SamplesPerPixel, 2)),
            JpegInTiff(),
            ByImageSharp(Tiny, new TiffEncoder
            {
                Compression = Peer.TiffCompression.Lzw,
                HorizontalPredictor = Peer.TiffPredictor.Horizontal,
            }),
            ByImageSharp(Tiny, new TiffEncoder { Compression = Peer.TiffCompression.Deflate }),
            ByImageSharp(
                Tiny, new TiffEncoder { Compression = Peer.TiffCompression.PackBits, BitsPerPixel = TiffBitsPerPixel.Bit4 }),
        ],
        "BMP" =>
        [
            Write(Pictures.Noise(new(3, 2, 4)).With(FullMetadata()), ImageFormat.Bmp), BmpOfRuns(),
            ByImageSharp(Tiny, new BmpEncoder { BitsPerPixel = BmpBitsPerPixel.Pixel4 }),
        ],
        "GIF" =>
            [ByImageSharp(Pictures.Stripes(), new GifEncoder()), ByImageSharp(Pictures.Noise(new(5, 9, 4)), new GifEncoder())],
        "TGA" =>
        [
            ByImageSharp(
                Tiny, new TgaEncoder { BitsPerPixel = TgaBitsPerPixel.Pixel32, Compression = TgaCompression.RunLength }),
            [0, 1, 1, 7, 0, 2, 0, 16, 0, 0, 0, 0, 2, 0, 1, 0, 8, 0x11, 1, 2, 3, 4, 7, 8, .. TgaFooter],
        ],
        "PNM" =>
        [
            Write(Tiny, ImageFormat.Ppm), Write(Pictures.Noise(new(2, 2, 2, 16)), ImageFormat.Pam),
            Bytes("P1 3 1 010"), Bytes("P2 #c\n2 1 300 5 10\n"), Bytes("P4 9 1 AB"),
        ],
        _ => [QoiFile()],
    };
}
