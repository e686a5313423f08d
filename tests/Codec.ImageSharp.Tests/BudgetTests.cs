using OmegaK.Codec;
using OmegaK.Codec.Runtime;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Formats.Gif;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.Formats.Tga;
using SixLabors.ImageSharp.Formats.Webp;
using static OmegaK.ImageSharp.Tests.Files;

namespace OmegaK.ImageSharp.Tests;

/// <summary>Readers and writers that hold a whole picture must ask the budget before they take it.</summary>
public class BudgetTests
{
    private const int Limit = 200_000;

    private static readonly Picture Blank = new(new(800, 600, 1));

    [Theory]
    [InlineData("interlaced")]
    [InlineData("GIF")]
    [InlineData("TGA")]
    [InlineData("TIFF")]
    [InlineData("WebP")]
    [InlineData("whole picture")]
    public void A_reader_refuses_before_it_allocates(string holder)
    {
        byte[] By(IImageEncoder encoder) => ByImageSharp(Blank, encoder);
        byte[] file = holder switch
        {
            "interlaced" => By(new PngEncoder { InterlaceMethod = PngInterlaceMode.Adam7 }),
            "GIF" => By(new GifEncoder()),
            "TGA" => By(new TgaEncoder { Compression = TgaCompression.RunLength }),
            "TIFF" => TiffFile(800, 600, Blank.Samples.ToArray()[..8000], (Codec.Metadata.TiffTag.Compression, 8)),
            "WebP" => By(new WebpEncoder { FileFormat = WebpFileFormatType.Lossy, Method = WebpEncodingMethod.Fastest }),
            _ => Write(Blank.With(new() { Exif = ExifOf(6) }), ImageFormat.Png),
        };
        AssertRefused(holder, () =>
        {
            using PictureReader reader = ImageFiles.Open(new MemoryStream(file), new() { Memory = new MemoryBudget(Limit) });
            reader.ReadRows(new byte[reader.Info.RowBytes]);
        });
    }

    [Theory]
    [InlineData("PNG")]
    [InlineData("JPEG")]
    [InlineData("WebP")]
    public void A_writer_refuses_before_it_allocates(string format)
    {
        using PictureReader source = Blank.OpenReader();
        source.Memory = new MemoryBudget(Limit);
        AssertRefused(format, () => ImageFiles.Write(source, Stream.Null, ImageFiles.FormatOfExtension(format).Value, _ => { }));
    }

    private static void AssertRefused(string holder, Action work)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Matches($"{holder}.* over the limit of 200 kB", Assert.Throws<OmkException>(work).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Limit);
    }
}
