using System.Buffers.Binary;
using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Metadata;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
using SixLabors.ImageSharp.Metadata.Profiles.Icc;
using SixLabors.ImageSharp.Metadata.Profiles.Xmp;

namespace OmegaK.ImageSharp.PlugIn;

/// <summary>Moves metadata between a picture and an image. What ImageSharp has no place for rides along in an instance.</summary>
internal sealed class CarriedMetadata : IDeepCloneable
{
    private const double GammaScale = 100_000;

    private PictureMetadata _colour = new();

    public static void CopyTo(ImageMetadata image, PictureMetadata picture)
    {
        // ImageSharp's EXIF code asks for this array by reflection, which NativeAOT must be told of.
        GC.KeepAlive(Enum.GetValues<ExifDataType>());
        image.ExifProfile = picture.Exif.IsEmpty ? null : new ExifProfile(picture.Exif.ToArray());
        image.IccProfile = picture.IccProfile.IsEmpty ? null : new IccProfile(picture.IccProfile.ToArray());
        image.XmpProfile = picture.Xmp.IsEmpty ? null : new XmpProfile(picture.Xmp.ToArray());
        if (Resolution.Of(picture) is { } resolution)
        {
            (image.HorizontalResolution, image.VerticalResolution) = resolution.PerInch();
            image.ResolutionUnits = resolution.IsMetric ? PixelResolutionUnit.PixelsPerInch : PixelResolutionUnit.AspectRatio;
        }
        if (picture.Gamma.Length == sizeof(uint))
            image.GetPngMetadata().Gamma = (float)(BinaryPrimitives.ReadUInt32BigEndian(picture.Gamma.Span) / GammaScale);
        image.GetFormatMetadata(OmkFormat.Instance)._colour =
            new() { Chromaticities = picture.Chromaticities, Cicp = picture.Cicp, SrgbIntent = picture.SrgbIntent };
    }

    public static PictureMetadata From(ImageMetadata image) => image.GetFormatMetadata(OmkFormat.Instance)._colour with
    {
        Exif = Exif.WithoutPrefix(image.ExifProfile?.ToByteArray()),
        IccProfile = image.IccProfile?.ToByteArray(),
        Xmp = image.XmpProfile?.ToByteArray(),
        Gamma = GammaOf(image),
        Resolution = ResolutionOf(image),
    };

    public IDeepCloneable DeepClone() => new CarriedMetadata { _colour = _colour };

    private static byte[] GammaOf(ImageMetadata image)
    {
        uint gamma = (uint)Math.Round(image.GetPngMetadata().Gamma * GammaScale);
        return gamma == 0 ? [] : [(byte)(gamma >> 24), (byte)(gamma >> 16), (byte)(gamma >> 8), (byte)gamma];
    }

    /// <summary>ImageSharp's default of 96 pixels an inch stands for none.</summary>
    private static ReadOnlyMemory<byte> ResolutionOf(ImageMetadata image)
    {
        double? unit = image.ResolutionUnits switch
        {
            PixelResolutionUnit.PixelsPerInch => Resolution.Inch,
            PixelResolutionUnit.PixelsPerCentimeter => Resolution.Centimetre,
            PixelResolutionUnit.PixelsPerMeter => 1,
            _ => null,
        };
        (double x, double y) = (image.HorizontalResolution, image.VerticalResolution);
        bool isDefault = (x, y) is (ImageMetadata.DefaultHorizontalResolution, ImageMetadata.DefaultVerticalResolution);
        return isDefault && unit == Resolution.Inch ? default : Resolution.Encode(x, y, unit);
    }
}
