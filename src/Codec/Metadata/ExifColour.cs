using System.Buffers.Binary;
using System.Text;

namespace OmegaK.Codec.Metadata;

/// <summary>The colour space that TIFF's and EXIF's fields give, in the forms that every format and viewer knows.</summary>
internal static class ExifColour
{
    /// <summary>PNG's gamma and chromaticities are in hundred-thousandths.</summary>
    public const int PngUnit = 100_000;

    /// <summary>Values of the field ColorSpace. The standard has no 2, but some cameras write it.</summary>
    private const int AdobeRgb = 2, Uncalibrated = 0xFFFF;

    private const double AdobeGamma = 563 / 256.0;

    private static ReadOnlySpan<double> AdobeChromaticities => [0.3127, 0.329, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06];

    /// <summary>Gives a picture that has no other word on its colours that of its EXIF. Cameras mark Adobe RGB so.</summary>
    public static PictureInfo Apply(PictureInfo info)
    {
        PictureMetadata metadata = info.Metadata;
        bool isSilent = metadata is { IccProfile.IsEmpty: true, Cicp.IsEmpty: true, SrgbIntent.IsEmpty: true }
            and { Gamma.IsEmpty: true, Chromaticities.IsEmpty: true };
        return isSilent && info.ColourChannels > 1 && Exif.Read(metadata.Exif, Described) is { } found
            ? info with { Metadata = found }
            : info;

        PictureMetadata? Described(TiffDirectory root)
        {
            TiffDirectory? exif = root.Child(TiffTag.ExifDirectory);
            long space = exif?.Number(TiffTag.ColourSpace, Uncalibrated) ?? Uncalibrated;
            if (space is not (AdobeRgb or Uncalibrated))
                return null;
            return space == AdobeRgb || IsDcfOption(metadata.Exif)
                ? metadata with
                {
                    IccProfile = AdobeProfile(),
                    Gamma = Numbers([1 / AdobeGamma]),
                    Chromaticities = Numbers(AdobeChromaticities),
                }
                : metadata with { Gamma = ReadGamma(root, exif), Chromaticities = ReadChromaticities(root) };
        }
    }

    /// <summary>The content of PNG's gAMA or cHRM; empty if a number is beyond it.</summary>
    public static ReadOnlyMemory<byte> Numbers(ReadOnlySpan<double> values)
    {
        byte[] chunk = new byte[4 * values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] is not (>= 0 and < int.MaxValue / PngUnit))
                return default;
            BinaryPrimitives.WriteInt32BigEndian(chunk.AsSpan(4 * i), (int)Math.Round(values[i] * PngUnit));
        }

        return chunk;
    }

    /// <summary>TIFF's fields for the content of cHRM.</summary>
    public static TiffField[] ToFields(ReadOnlyMemory<byte> chromaticities)
    {
        long[] ratios = [.. chromaticities.ToArray().Chunk(4)
            .SelectMany(n => new long[] { BinaryPrimitives.ReadUInt32BigEndian(n), PngUnit })];
        return ratios.Length != 16 ? [] :
        [
            TiffField.Of(TiffTag.WhitePoint, TiffType.Rational, ratios.AsSpan(..4)),
            TiffField.Of(TiffTag.Primaries, TiffType.Rational, ratios.AsSpan(4)),
        ];
    }

    /// <summary>EXIF's fields for a picture's gamma and chromaticities.</summary>
    public static TiffField[] ToExif(PictureMetadata metadata)
    {
        if (metadata.Gamma.IsEmpty)
            return ToFields(metadata.Chromaticities);
        long inverse = BinaryPrimitives.ReadUInt32BigEndian(metadata.Gamma.Span);
        var gamma = TiffField.Of(TiffTag.Gamma, TiffType.Rational, PngUnit, inverse);
        return [.. ToFields(metadata.Chromaticities), new(TiffTag.ExifDirectory, TiffType.Long, default, [gamma])];
    }

    /// <summary>The power that TIFF's table from samples to light follows; null if it has none, or follows none.</summary>
    public static double? PowerOfTransfer(TiffDirectory root)
    {
        // A table has an entry for each sample, and may be followed by one for each other colour.
        const double Tolerance = 0.01;
        long entries = root.Count(TiffTag.TransferFunction) is var count && count % 3 == 0 ? count / 3 : count;
        if (entries < 16)
            return null;
        (double Sample, double Light) At(int eighth) => (entries * eighth / 8 / (entries - 1.0),
            root.NumberAt(TiffTag.TransferFunction, entries * eighth / 8) / (double)ushort.MaxValue);
        double power = Math.Round(Math.Log(At(4).Light, At(4).Sample), 3);
        double error = Enumerable.Range(1, 7).Select(At).Max(at => Math.Abs(Math.Pow(at.Sample, power) - at.Light));
        return power is > 0 and < 10 && error < Tolerance ? power : null;
    }

    private static bool IsDcfOption(ReadOnlyMemory<byte> exif) => Exif.Read(exif, root =>
        root.Child(TiffTag.ExifDirectory)?.Child(TiffTag.InteroperabilityDirectory)?.Bytes(TiffTag.InteroperabilityIndex)
            is [(byte)'R', (byte)'0', (byte)'3', ..]);

    private static ReadOnlyMemory<byte> ReadGamma(TiffDirectory root, TiffDirectory? exif) =>
        (exif?.Ratio(TiffTag.Gamma) is > 0 and < 10 and var power ? power : PowerOfTransfer(root)) is double found
            ? Numbers([1 / found])
            : default;

    private static ReadOnlyMemory<byte> ReadChromaticities(TiffDirectory root)
    {
        if (root.Count(TiffTag.Primaries) != 6)
            return default;
        double[] white = root.Count(TiffTag.WhitePoint) == 2 ? root.Ratios(TiffTag.WhitePoint) : [.. AdobeChromaticities[..2]];
        return white[1] > 0 ? Numbers([.. white, .. root.Ratios(TiffTag.Primaries)]) : default;
    }

    /// <summary>A profile of version 2 with the primaries of Adobe RGB (1998), adapted to D50, and its gamma.</summary>
    private static byte[] AdobeProfile()
    {
        const string Title = "Compatible with Adobe RGB (1998)\0";
        const int HeaderBytes = 128, EntryBytes = 12, OtherScripts = 78;
        byte[] curve = [.. "curv"u8, .. Words(0, 1, (int)(AdobeGamma * 256) << 16)];
        (string Name, byte[] Body)[] tags =
        [
            ("desc", [.. "desc"u8, .. Words(0, Title.Length), .. Encoding.ASCII.GetBytes(Title), .. new byte[OtherScripts + 1]]),
            ("cprt", [.. "text"u8, .. Words(0), .. "CC0\0"u8]),
            ("wtpt", Xyz(0xF351, 0x10000, 0x116CC)),
            ("rXYZ", Xyz(0x9C18, 0x4FA5, 0x04FC)),
            ("gXYZ", Xyz(0x348D, 0xA02C, 0x0F95)),
            ("bXYZ", Xyz(0x2631, 0x102F, 0xBE9C)),
            ("rTRC", curve), ("gTRC", curve), ("bTRC", curve),
        ];
        int offset = HeaderBytes + 4 + tags.Length * EntryBytes;
        List<byte> profile =
        [
            .. Words(offset + tags.Sum(tag => tag.Body.Length), 0, 0x02100000), .. "mntrRGB XYZ "u8,
            .. Words(2000 << 16 | 1, 1 << 16, 0), .. "acsp"u8, .. new byte[28], .. Words(0xF6D6, 0x10000, 0xD32D),
            .. new byte[48], .. Words(tags.Length),
        ];
        foreach ((string name, byte[] body) in tags)
        {
            profile.AddRange([.. Encoding.ASCII.GetBytes(name), .. Words(offset, body.Length)]);
            offset += body.Length;
        }

        return [.. profile, .. tags.SelectMany(tag => tag.Body)];

        static byte[] Xyz(int x, int y, int z) => [.. "XYZ "u8, .. Words(0, x, y, z)];

        static byte[] Words(params int[] words) =>
            [.. words.SelectMany(word => new[] { (byte)(word >> 24), (byte)(word >> 16), (byte)(word >> 8), (byte)word })];
    }
}
