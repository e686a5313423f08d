using OmegaK.Codec;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing;

namespace OmegaK.ImageSharp.Tests;

public sealed class PlugInTests
{
    private static readonly EncoderOptions Lossless = new() { Target = Target.Lossless };

    public PlugInTests() => OmkFormat.Register();

    [Fact]
    public void Each_pixel_type_comes_back_exactly()
    {
        RoundTrip<L8, L8>();
        RoundTrip<L16, L16>();
        RoundTrip<La16, La16>();
        RoundTrip<La32, La32>();
        RoundTrip<Rgb24, Rgb24>();
        RoundTrip<Rgb48, Rgb48>();
        RoundTrip<Rgba32, Rgba32>();
        RoundTrip<Rgba64, Rgba64>();
        RoundTrip<Bgr24, Rgb24>();
        RoundTrip<Bgra32, Rgba32>();
        RoundTrip<Bgr565, Rgb48>();
        RoundTrip<Rgba1010102, Rgba64>();
    }

    [Fact]
    public void Grey_sensor_data_in_an_RGB_image_stays_grey_and_sharp()
    {
        static int Shade(int x, int y) => 2000 + (int)(1500 * Math.Sin(x * 0.3) * Math.Cos(y * 0.2));
        using var image = Image.LoadPixelData<Rgb48>(
            Pictures.Draw(new(48, 32, 3, 16), (x, y, _) => Shade(x, y)).Samples.Span, 48, 32);
        using var file = new MemoryStream();
        image.Save(file, new OmkEncoder());
        using var back = Assert.IsType<Image<Rgb48>>(Image.Load(file.ToArray()));
        Assert.All(Enumerable.Range(0, 48 * 32).Select(i => (X: i % 48, Y: i / 48)), at =>
        {
            Rgb48 pixel = back[at.X, at.Y];
            Assert.Equal((pixel.G, pixel.G), (pixel.R, pixel.B));
            Assert.InRange(pixel.G - Shade(at.X, at.Y), -160, 160);
        });
    }

    [Fact]
    public void A_repacked_JPEG_loads_upright_with_the_pixels_of_the_JPEG()
    {
        byte[] exif = [.. "Exif\0\0II*\0"u8, 8, 0, 0, 0, 1, 0, 0x12, 1, 3, 0, 1, 0, 0, 0, 6, .. new byte[7]];
        byte[] jpeg = [0xFF, 0xD8, 0xFF, 0xE1, 0, (byte)(exif.Length + 2), .. exif, .. PeerFiles.ProgressiveJpeg[2..]];
        using var file = new MemoryStream();
        Omk.RepackJpeg(new MemoryStream(jpeg), file);
        IImageInfo info = Image.Identify(file.ToArray());
        Assert.Equal((13, 19), (info.Width, info.Height));

        using var image = Image.Load<Rgb24>(file.ToArray());
        image.Mutate(steps => steps.AutoOrient());
        byte[] samples = new byte[13 * 19 * 3];
        image.CopyPixelDataTo(samples);
        Assert.Equal(Files.Read(jpeg).Samples.ToArray(), samples);
    }

    [Fact]
    public void Identify_gives_the_size_depth_and_metadata()
    {
        IImageInfo info =
            Image.Identify(Omk.Encode(Pictures.Slope(4).With(Files.FullMetadata()), Lossless), out IImageFormat format);
        Assert.Same(OmkFormat.Instance, format);
        Assert.Equal(
            (19, 13, 32, 300), (info.Width, info.Height, info.PixelType.BitsPerPixel, info.Metadata.HorizontalResolution));
        Assert.Equal("Example", info.Metadata.ExifProfile.GetValue(ExifTag.Make).Value);
    }

    [Fact]
    public void Loading_and_saving_keeps_all_metadata()
    {
        PictureMetadata metadata =
            Files.FullMetadata() with { Gamma = new byte[] { 0, 0, 0xB1, 0x8F }, Cicp = new byte[] { 9, 16, 0, 1 } };
        byte[] file = Omk.Encode(Pictures.Slope().With(metadata), Lossless);
        using var image = Image.Load(file);
        using Image clone = image.Clone(_ => { });
        Assert.Equal(file, Save(clone));
    }

    [Fact]
    public void Saving_applies_the_orientation_once_and_leaves_the_image_alone()
    {
        using var image = new Image<Rgb24>(3, 2);
        image.Metadata.ExifProfile = new ExifProfile();
        image.Metadata.ExifProfile.SetValue(ExifTag.Orientation, (ushort)6);
        using var back = Image.Load(Save(image));
        back.Mutate(context => context.AutoOrient());
        Assert.Equal((2, 3), (back.Width, image.Width));
    }

    [Fact]
    public async Task A_saved_file_loads_and_can_be_resized()
    {
        string path = Path.GetTempFileName();
        try
        {
            using var image = new Image<Rgb24>(8, 8, new Rgb24(1, 2, 3));
            await image.SaveAsOmkAsync(path, Lossless);
            using Image<Rgb24> back = await Image.LoadAsync<Rgb24>(path);
            back.Mutate(context => context.Resize(4, 4));
            Assert.Equal(new Rgb24(1, 2, 3), back[3, 3]);
            Assert.Throws<ArgumentOutOfRangeException>(() => image.SaveAsOmk(path, new() { Effort = 0 }));
            Assert.Equal(8, Image.Identify(path).Width);
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Fact]
    public void A_damaged_file_throws_what_other_formats_throw() =>
        Assert.Throws<InvalidImageContentException>(() => Image.Load(Omk.Encode(Pictures.Slope(), Lossless)[..^1]));

    private static byte[] Save(Image image)
    {
        using var file = new MemoryStream();
        image.SaveAsOmk(file, Lossless);
        return file.ToArray();
    }

    private static void RoundTrip<TPixel, TLoaded>()
        where TPixel : unmanaged, IPixel<TPixel> where TLoaded : unmanaged, IPixel<TLoaded>
    {
        using var image = Image.LoadPixelData<TPixel>(Pictures.Noise(new(9, 7, 4, 16)).Samples.Span, 9, 7);
        byte[] file = Save(image);
        using var natural = Image.Load(file);
        using var typed = Image.Load<TPixel>(file);
        Assert.IsType<Image<TLoaded>>(natural);
        Assert.All(Enumerable.Range(0, 9 * 7), i => Assert.Equal(image[i % 9, i / 9], typed[i % 9, i / 9]));
    }
}
