using System.Globalization;
using System.Text;

namespace OmegaK.Codec.Metadata;

/// <summary>Reads and edits the XMP properties that depend on the pixels or the file. The rest is left byte for byte.</summary>
internal static class Xmp
{
    public const string ExtensionDigest = "xmpNote:HasExtendedXMP";

    private const string OrientationName = "tiff:Orientation";

    /// <summary>The main packet, and any others.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> Packets(PictureMetadata metadata) =>
        metadata.Extras.Where(extra => extra.IsXmp).Select(extra => extra.Body).Prepend(metadata.Xmp);

    /// <summary>The properties of a packet, with their values.</summary>
    public static IEnumerable<(XmpProperty Property, string Value)> Read(
        ReadOnlyMemory<byte> packet, Func<XmpProperty, bool> wanted) =>
        XmpScanner.Scan(packet).Where(wanted).Select(property => (property, ValueOf(packet, property)));

    public static long? Number(string? value) =>
        long.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out long number) ? number : null;

    public static int? FindOrientation(ReadOnlyMemory<byte> packet) =>
        Read(packet, IsOrientation).Select(found => (int?)Number(found.Value)).FirstOrDefault(tag => tag is not null);

    public static PictureMetadata MakeUpright(PictureMetadata metadata) => Set(metadata, IsOrientation, (_, _) => "1");

    /// <summary>Gives the chosen properties of every packet the values that <paramref name="change"/> makes of theirs.</summary>
    public static PictureMetadata Set(
        PictureMetadata metadata, Func<XmpProperty, bool> chosen, Func<XmpProperty, string, string> change) =>
        Edit(metadata, packet =>
            from found in Read(packet, chosen)
            let value = change(found.Property, found.Value)
            where value != found.Value && found.Value.Length > 0
            select (found.Property.Value, value));

    public static PictureMetadata Remove(PictureMetadata metadata, Func<XmpProperty, bool> chosen) =>
        Edit(metadata, packet => XmpScanner.Scan(packet).Where(chosen).Select(property => (property.Whole, "")));

    /// <summary>Removes the chosen properties, and reports a loss if there were any.</summary>
    public static PictureMetadata Remove(PictureMetadata metadata, Func<XmpProperty, bool> chosen, Loss loss, Action<Loss>? warn)
    {
        if (!Packets(metadata).SelectMany(XmpScanner.Scan).Any(property => chosen(property) && !IsDeclaration(property)))
            return metadata;
        warn?.Invoke(loss);
        return Remove(metadata, chosen);
    }

    /// <param name="edits">Gives a packet's edits, in the order of their places.</param>
    public static PictureMetadata Edit(
        PictureMetadata metadata, Func<ReadOnlyMemory<byte>, IEnumerable<(Range Old, string New)>> edits) => metadata with
        {
            Xmp = Splice(metadata.Xmp, edits(metadata.Xmp)),
            Extras = [.. metadata.Extras.Select(e => e.IsXmp ? e with { Body = Splice(e.Body, edits(e.Body)) } : e)],
        };

    private static bool IsDeclaration(XmpProperty property) => property.Name.EndsWith(":xmlns", StringComparison.Ordinal);

    private static bool IsOrientation(XmpProperty property) => property is { Name: OrientationName, IsOwn: true };

    private static string ValueOf(ReadOnlyMemory<byte> packet, XmpProperty property) =>
        Encoding.UTF8.GetString(packet.Span[property.Value]).Trim();

    /// <summary>Applies edits that come in order. One that lies within an earlier one has gone with it.</summary>
    private static ReadOnlyMemory<byte> Splice(ReadOnlyMemory<byte> packet, IEnumerable<(Range Old, string New)> edits)
    {
        using var edited = new MemoryStream();
        int copied = 0;
        foreach ((Range old, string text) in edits.Where(edit => edit.Old.Start.Value >= copied))
        {
            edited.Write(packet.Span[copied..old.Start]);
            edited.Write(Encoding.UTF8.GetBytes(text));
            copied = old.End.Value;
        }

        if (copied == 0)
            return packet;
        edited.Write(packet.Span[copied..]);
        return edited.ToArray();
    }
}
