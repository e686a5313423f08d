namespace OmegaK.Reference;

/// <summary>format.md, "The file": everything up to the first checksum.</summary>
internal sealed class Header
{
    public Header(ByteReader reader)
    {
        RefuseIf(reader.Bytes(4) is not [0x89, 0x4F, 0x4D, 0x4B], "The signature is wrong.");
        int version = reader.U8();
        RefuseIf(version is not (1 or 2), "The version is neither 1 nor 2.");
        Width = reader.Varint();
        Height = reader.Varint();
        int layout = reader.U8();
        Channels = layout % 4 + 1;
        Depth = (layout & 4) != 0 ? 16 : 8;
        bool lossy = (layout & 8) != 0;
        Side = ((layout >> 4) + 1) * 64;
        RefuseIf(Min(Width, Height) < 1 || Max(Width, Height) > 1_048_576, "The width or the height is beyond its limit.");
        RefuseIf((long)Width * Min(Side, Height) > 1 << 26, "A row of tiles is too large.");

        Features = version == 2 ? (Features)reader.Varint() : Features.None;
        RefuseIf(version == 2 && Features == Features.None, "A file of version 2 has no features.");
        RefuseIf((Features & ~Features.Known) != 0, "A feature needs a later version.");
        RefuseIf(Has(Features.Curve | Features.Dictionary2) && !lossy, "A file that is not lossy has a curve or a dictionary.");
        RefuseIf(Has(Features.GreyForRgb) && Channels <= 2, "A grey picture is stored as grey for RGB.");
        if (Has(Features.Jpeg))
        {
            RefuseIf(Has(~(Features.Jpeg | Features.Attachments)), "A repacked JPEG has a feature that it may not have.");
            RefuseIf(lossy || Depth != 8 || HasAlpha, "A repacked JPEG has a layout that it may not have.");
        }

        Labels = Has(Features.Attachments) ? Label.ReadAll(reader) : [];
        LossyHeader = lossy ? reader.Bytes(reader.Varint()) : null;
        RefuseIf(LossyHeader?.Length > 16 * MiB, "The lossy header is too long.");
        Curve = Has(Features.Curve) ? new Curve(reader) : null;
        Timeline = Has(Features.Animation) ? new Timeline(reader) : null;
        RefuseIf(Has(Features.Animation) && (long)Width * Height > 1 << 26, "An animation's frames are too large.");
        Sections = Section.ReadAll(reader);
        Length = reader.Position;
        reader.Checksum();
    }

    public int Width { get; }

    public int Height { get; }

    public int Channels { get; }

    /// <summary>The channels that the tiles hold.</summary>
    public int TileChannels => Has(Features.GreyForRgb) ? Channels - 2 : Channels;

    public bool HasAlpha => Channels % 2 == 0;

    public int Depth { get; }

    /// <summary>The side of a tile.</summary>
    public int Side { get; }

    public Features Features { get; }

    public Label[] Labels { get; }

    /// <summary>Null unless the file is lossy.</summary>
    public byte[]? LossyHeader { get; }

    public Curve? Curve { get; }

    public Timeline? Timeline { get; }

    public List<Section> Sections { get; }

    /// <summary>The bytes before the checksum.</summary>
    public int Length { get; }

    /// <summary>Whether the file has any of these features.</summary>
    public bool Has(Features features) => (Features & features) != 0;
}
