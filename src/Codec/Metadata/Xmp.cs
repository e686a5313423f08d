namespace OmegaK.Codec.Metadata;

/// <summary>The one XMP property that matters to the pixels. The packet is otherwise left byte for byte.</summary>
internal static class Xmp
{
    private static ReadOnlySpan<byte> Property => "tiff:Orientation"u8;

    private static ReadOnlySpan<byte> Space => " \t\r\n"u8;

    public static int? FindOrientation(ReadOnlyMemory<byte> packet) =>
        NextOrientation(packet.Span, 0) is int at ? packet.Span[at] - '0' : null;

    public static ReadOnlyMemory<byte> MakeUpright(ReadOnlyMemory<byte> packet)
    {
        byte[] upright = packet.ToArray();
        for (int from = 0; NextOrientation(upright, from) is int at; from = at)
            upright[at] = (byte)'1';
        return upright;
    }

    /// <summary>Where the property's next digit is, be it written as an attribute or as an element.</summary>
    private static int? NextOrientation(ReadOnlySpan<byte> packet, int from)
    {
        ReadOnlySpan<byte> rest = packet[from..];
        for (int at; (at = rest.IndexOf(Property)) >= 0;)
        {
            bool closes = at > 0 && rest[at - 1] == '/';
            rest = rest[(at + Property.Length)..].TrimStart(Space);
            if (closes || rest is not [(byte)'=' or (byte)'>', ..])
                continue;
            rest = rest[1..].TrimStart(" \t\r\n\"'"u8);
            if (!rest.IsEmpty && char.IsAsciiDigit((char)rest[0]))
                return packet.Length - rest.Length;
        }
        return null;
    }
}
