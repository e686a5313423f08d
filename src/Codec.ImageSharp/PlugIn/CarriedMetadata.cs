using System.Buffers.Binary;
using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Metadata;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
using SixLabors.ImageSharp.Metadata.Profiles.Icc;
using SixLabors.ImageSharp.Metadata.Profiles.Iptc;
using SixLabors.ImageSharp.Metadata.Profiles.Xmp;

namespace OmegaK.ImageSharp.PlugIn;

/// <summary>Moves metadata between a picture and an image. What ImageSharp has no place for rides along in an instance.</summary>
internal sealed class CarriedMetadata : IDeepCloneable
{
    private const double GammaScale = 100_000;

    private PictureMetadata _rest = new();

    /// <summary>The exact timing of an animation that was decoded.</summary>
    public (int Plays, IReadOnlyList<TimeSpan> Durations) Timing { get; set; } = (1, []);

    public static void CopyTo(ImageMetadata image, PictureMetadata picture)
    {
        // An image may be edited in any way, after which its attachments would no longer fit it.
        picture = Announcements.DropXmpExtension(Announcements.DropAttachments(picture));
        ReadOnlyMemory<byte> iptc = PhotoshopResources.Find(picture.Photoshop, PhotoshopResources.Iptc);
        image.IptcProfile = iptc.IsEmpty ? null : new IptcProfile(iptc.ToArray());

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
        image.GetFormatMetadata(OmkFormat.Instance)._rest = new()
        {
            Chromaticities = picture.Chromaticities,
            Cicp = picture.Cicp,
            SrgbIntent = picture.SrgbIntent,
            MasteringDisplay = picture.MasteringDisplay,
            ContentLight = picture.ContentLight,
            Extras = [.. picture.Extras.Where(extra => extra.IsText)],
        };
    }

    public static PictureMetadata From(ImageMetadata image) => image.GetFormatMetadata(OmkFormat.Instance)._rest with
    {
        Exif = Exif.WithoutPrefix(image.ExifProfile?.ToByteArray()),
        IccProfile = image.IccProfile?.ToByteArray(),
        Xmp = image.XmpProfile?.ToByteArray(),
        Photoshop = PhotoshopResources.Wrap(IptcOf(image)),
        Gamma = GammaOf(image),
        Resolution = ResolutionOf(image),
    };

    public IDeepCloneable DeepClone() => new CarriedMetadata { _rest = _rest, Timing = Timing };

    private static byte[]? IptcOf(ImageMetadata image)
    {
        IptcProfile? profile = image.IptcProfile?.DeepClone();
        profile?.UpdateData();
        return profile?.Data;
    }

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
