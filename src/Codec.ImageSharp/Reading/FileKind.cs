using OmegaK.Codec;
using OmegaK.Codec.Jpeg;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Bmp;
using OmegaK.ImageSharp.Frames;
using OmegaK.ImageSharp.Gif;
using OmegaK.ImageSharp.Png;
using OmegaK.ImageSharp.Pnm;
using OmegaK.ImageSharp.Qoi;
using OmegaK.ImageSharp.Tga;
using OmegaK.ImageSharp.Tiff;
using OmegaK.ImageSharp.WebP;

namespace OmegaK.ImageSharp.Reading;

/// <summary>A kind of image file, told from its first bytes. One with no <paramref name="Open"/> is refused by name.</summary>
internal sealed record FileKind(
    string Name,
    Func<ByteSource, ReadOptions, PictureReader>? Open = null,
    Func<ByteSource, ReadOptions, StoredAnimation?>? OpenFrames = null)
{
    public const string ReadableNames = "PNG, JPEG, WebP, TIFF, BMP, GIF, TGA, PNM and QOI";

    public const string CameraRaw = "camera raw";

    public static OmkException NotRead(string name) => new($"{name} files are not read; " + name switch
    {
        "HEIC" or "AVIF" or "JPEG XL" => "with libvips, pipe one in: vips copy FILE .png | omk encode - OUT.omk",
        CameraRaw => "with LibRaw, pipe one in: dcraw_emu -w -6 -T -Z - FILE | omk encode - OUT.omk",
        _ => "convert to PNG or TIFF first",
    });

    public static FileKind? Of(ReadOnlySpan<byte> head) => Foreign(head) is { } name ? new(name) : Readable(head);

    private static FileKind? Readable(ReadOnlySpan<byte> head) => head switch
    {
        [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => new("PNG", PngReader.Open, ApngReader.Open),
        [0xFF, 0xD8, 0xFF, ..] => new("JPEG", JpegReader.Open),
        _ when head.StartsWith("RIFF"u8) && Has(head, 8, "WEBP"u8) => new("WebP", WebPReader.Open, WebPAnimation.Open),
        _ when head.StartsWith("GIF87a"u8) || head.StartsWith("GIF89a"u8) => new("GIF", GifReader.Open, GifAnimation.Open),
        _ when head.StartsWith("qoif"u8) => new("QOI", QoiReader.Open),
        _ when TiffDirectory.Starts(head) => new("TIFF", TiffReader.Open),
        _ when BmpHeader.Starts(head) => new("BMP", BmpReader.Open),
        _ when PnmHeader.Starts(head) => new("PNM", PnmReader.Open),
        _ when TgaHeader.Parse(head) is not null => new("TGA", TgaReader.Open),
        _ => null,
    };

    private static string? Foreign(ReadOnlySpan<byte> head) => head switch
    {
        _ when Has(head, 4, "ftyp"u8) => OfBrands(head),
        [0xFF, 0x0A, ..] => "JPEG XL",
        _ when Has(head, 4, "JXL \r\n"u8) => "JPEG XL",
        [0xFF, 0x4F, 0xFF, 0x51, ..] => "JPEG 2000",
        _ when Has(head, 4, "jP  \r\n"u8) => "JPEG 2000",
        [0x49, 0x49, 0xBC, 0x01, ..] => "JPEG XR",
        [0x76, 0x2F, 0x31, 0x01, ..] => "OpenEXR",
        [0, 0, 1, 0, > 0, 0, _, _, _, 0, 0 or 1, 0, ..] => "Windows icon",
        [(byte)'P', (byte)'F' or (byte)'f', (byte)'\n', ..] => "floating-point PFM",
        _ when head.StartsWith("%PDF-"u8) => "PDF",
        _ when head.StartsWith("%!PS"u8) => "PostScript",
        _ when head.StartsWith("8BPS"u8) => "Photoshop",
        _ when head.StartsWith("gimp xcf"u8) => "GIMP XCF",
        _ when head.StartsWith("DDS |"u8) => "DDS",
        _ when head.StartsWith("#?RADIANCE"u8) || head.StartsWith("#?RGBE"u8) => "Radiance HDR",
        _ when IsCameraRaw(head) => CameraRaw,
        _ when IsSvg(head) => "SVG",
        _ => null,
    };

    /// <summary>An ISO media file lists its brands in its first box. Those not named here are video or sound.</summary>
    private static string? OfBrands(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> box = head[..Math.Min(head[3], head.Length)];
        if (box.IndexOf("avif"u8) >= 0 || box.IndexOf("avis"u8) >= 0)
            return "AVIF";
        if (box.IndexOf("crx "u8) >= 0)
            return CameraRaw;
        return box.IndexOf("hei"u8) >= 0 || box.IndexOf("mif1"u8) >= 0 || box.IndexOf("msf1"u8) >= 0 ? "HEIC" : null;
    }

    /// <summary>Olympus, Panasonic, Fujifilm, Minolta, Sigma and Canon. The others are TIFF files, told by their tags.</summary>
    private static bool IsCameraRaw(ReadOnlySpan<byte> head) =>
        head.StartsWith("IIRO"u8) || head.StartsWith("IIRS"u8) || head.StartsWith("MMOR"u8) || head.StartsWith("IIU\0"u8)
        || head.StartsWith("FUJIFILMCCD"u8) || head.StartsWith("\0MRM"u8) || head.StartsWith("FOVb"u8)
        || Has(head, 6, "HEAPCCDR"u8) || (head.StartsWith("II*\0"u8) && Has(head, 8, "CR\x02"u8));

    private static bool IsSvg(ReadOnlySpan<byte> head) =>
        head.TrimStart("\uFEFF \t\r\n"u8).StartsWith("<"u8) && head.IndexOf("<html"u8) < 0
        && (head.IndexOf("<svg"u8) >= 0 || head.IndexOf("DOCTYPE svg"u8) >= 0);

    private static bool Has(ReadOnlySpan<byte> head, int offset, ReadOnlySpan<byte> text) =>
        head.Length > offset && head[offset..].StartsWith(text);
}
