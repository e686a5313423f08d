using System.Runtime.InteropServices;
using OmegaK.Codec;
using OmegaK.Codec.Reading;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Advanced;
using SixLabors.ImageSharp.PixelFormats;

namespace OmegaK.ImageSharp.PlugIn;

/// <summary>One of a picture's eight sample layouts, and the ImageSharp pixel type whose bytes are the same.</summary>
internal abstract class PixelLayout
{
    public static PixelLayout Of(PictureInfo info) => Of(info.Channels, info.BitDepth);

    /// <summary>The smallest layout that holds a pixel type. Floating-point and unknown types get the largest.</summary>
    public static PixelLayout For<TPixel>() where TPixel : unmanaged, IPixel<TPixel> => default(TPixel) switch
    {
        L8 => Of(1, 8),
        L16 => Of(1, 16),
        La16 => Of(2, 8),
        La32 => Of(2, 16),
        Rgb24 or Bgr24 => Of(3, 8),
        Rgb48 or Bgr565 or Rg32 => Of(3, 16),
        Rgba32 or Bgra32 or Argb32 or Abgr32 or A8 or Bgra4444 => Of(4, 8),
        _ => Of(4, 16),
    };

    public abstract Image ToImage(Picture picture, Configuration configuration);

    public abstract Image<TPixel> ToImage<TPixel>(Picture picture, Configuration configuration)
        where TPixel : unmanaged, IPixel<TPixel>;

    public abstract PictureReader OpenReader<TPixel>(Image<TPixel> image, int frame = 0) where TPixel : unmanaged, IPixel<TPixel>;

    private static PixelLayout Of(int channels, int bitDepth) => (channels, bitDepth) switch
    {
        (1, 8) => new Typed<L8>(channels, bitDepth),
        (2, 8) => new Typed<La16>(channels, bitDepth),
        (3, 8) => new Typed<Rgb24>(channels, bitDepth),
        (4, 8) => new Typed<Rgba32>(channels, bitDepth),
        (1, _) => new Typed<L16>(channels, bitDepth),
        (2, _) => new Typed<La32>(channels, bitDepth),
        (3, _) => new Typed<Rgb48>(channels, bitDepth),
        _ => new Typed<Rgba64>(channels, bitDepth),
    };

    private sealed class Typed<TStored>(int channels, int bitDepth) : PixelLayout where TStored : unmanaged, IPixel<TStored>
    {
        public override Image ToImage(Picture picture, Configuration configuration) => ToImage<TStored>(picture, configuration);

        public override Image<TPixel> ToImage<TPixel>(Picture picture, Configuration configuration)
        {
            // A copy even of the same type, since ImageSharp cannot resize an image in borrowed memory.
            using var wrapped =
                Image.WrapMemory<TStored>(configuration, picture.Samples, picture.Info.Width, picture.Info.Height);
            Image<TPixel> image = wrapped.CloneAs<TPixel>(configuration);
            CarriedMetadata.CopyTo(image.Metadata, picture.Info.Metadata);
            return image;
        }

        public override PictureReader OpenReader<TPixel>(Image<TPixel> image, int frame = 0) => new ImageReader<TPixel>(
            image.Frames[frame],
            new PictureInfo(image.Width, image.Height, channels, bitDepth) { Metadata = CarriedMetadata.From(image.Metadata) });

        private sealed class ImageReader<TPixel>(ImageFrame<TPixel> image, PictureInfo info) : RowReader(info)
            where TPixel : unmanaged, IPixel<TPixel>
        {
            protected override void ReadRow(int y, Span<byte> row) => PixelOperations<TPixel>.Instance.To(
                image.GetConfiguration(), image.DangerousGetPixelRowMemory(y).Span, MemoryMarshal.Cast<byte, TStored>(row));
        }
    }
}
