using System.Globalization;

namespace OmegaK.Codec;

/// <summary>Where an <see cref="Extra"/> comes from. The numbers are the format's.</summary>
internal enum ExtraKind : byte
{
    /// <summary>Text with no name and no stated encoding.</summary>
    Comment = 1,
    PngChunk,

    /// <summary>An application segment, named APP0 to APP15.</summary>
    JpegSegment,
    WebPChunk,

    /// <summary>The part of XMP that did not fit a JPEG segment, named by the digest that the main packet gives.</summary>
    XmpExtension,

    /// <summary>An XMP packet after the first.</summary>
    XmpPacket,
}

/// <summary>A piece of metadata that is carried as it was found, for a file of a format that has a place for it.</summary>
internal sealed record Extra(ExtraKind Kind, string Name, ReadOnlyMemory<byte> Body)
{
    public const int DigestLength = 32;

    /// <summary>A JPEG segment's length has 16 bits, and counts itself.</summary>
    public const int MaxSegmentBytes = ushort.MaxValue - 2;

    public bool IsText => Kind == ExtraKind.Comment || (Kind == ExtraKind.PngChunk && Name is "tEXt" or "zTXt" or "iTXt");

    public bool IsXmp => Kind is ExtraKind.XmpExtension or ExtraKind.XmpPacket;

    /// <summary>The n of a segment's APPn.</summary>
    public int? Application => Name is ['A', 'P', 'P', .. var digits]
        && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number < 16 ? number : null;

    /// <summary>Whether a writer can put it into a file with no harm to the pixels or the file's structure.</summary>
    public bool IsValid => Kind switch
    {
        ExtraKind.Comment or ExtraKind.XmpPacket => Name.Length == 0,
        ExtraKind.PngChunk => Name is [>= 'a' and <= 'z', _, _, _] and not ("tRNS" or "acTL" or "fcTL" or "fdAT")
            && Name.All(char.IsAsciiLetter),
        ExtraKind.JpegSegment => Application is not null && Body.Length <= MaxSegmentBytes && !IsSegment(14, "Adobe"u8),
        ExtraKind.WebPChunk => Name is { Length: 4 } and not ("VP8 " or "VP8L" or "VP8X" or "ALPH" or "ANIM" or "ANMF")
            && Name.All(letter => letter is >= ' ' and <= '~'),
        ExtraKind.XmpExtension => Name.Length == DigestLength && Name.All(char.IsAsciiLetterOrDigit),
        _ => false,
    };

    /// <summary>Whether a PNG chunk lay after the pixels, where it must stay.</summary>
    public bool FollowsPixels { get; init; }

    public bool IsSegment(int application, ReadOnlySpan<byte> prefix) =>
        Kind == ExtraKind.JpegSegment && Application == application && Body.Span.StartsWith(prefix);
}
