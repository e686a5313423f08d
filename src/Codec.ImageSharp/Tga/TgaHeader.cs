using System.Buffers.Binary;

namespace OmegaK.ImageSharp.Tga;

internal enum TgaKind
{
    Indexed = 1,
    Colour,
    Grey,
}

/// <summary>TGA's header. The format has no signature, so a header whose every field makes sense stands for one.</summary>
internal sealed record TgaHeader(TgaKind Kind, bool HasRuns, int Width, int Height, int Bits, int Descriptor)
{
    public const int Length = 18;

    private const int RunsFlag = 8;

    /// <summary>Where the colour map lies, or else the pixels.</summary>
    public int MapStart { get; private init; }

    public int FirstMapIndex { get; private init; }

    public int MapLength { get; private init; }

    public int MapBits { get; private init; }

    public int PixelBytes => (Bits + 7) / 8;

    public int MapEntryBytes => (MapBits + 7) / 8;

    public bool DeclaresAlpha => (Descriptor & 0x0F) != 0;

    public bool RightToLeft => (Descriptor & 0x10) != 0;

    public bool TopDown => (Descriptor & 0x20) != 0;

    public static TgaHeader? Parse(ReadOnlySpan<byte> head)
    {
        if (head.Length < Length || head[1] > 1)
            return null;
        bool hasMap = head[1] == 1;
        var header = new TgaHeader(
            (TgaKind)(head[2] & ~RunsFlag), (head[2] & RunsFlag) != 0, At(head, 12), At(head, 14), head[16], head[17])
        {
            MapStart = Length + head[0],
            FirstMapIndex = At(head, 3),
            MapLength = hasMap ? At(head, 5) : 0,
            MapBits = head[7],
        };
        bool validDepth = header.Kind switch
        {
            TgaKind.Indexed => hasMap && header.Bits is 8 or 16,
            TgaKind.Colour => IsColourDepth(header.Bits),
            TgaKind.Grey => header.Bits is 8 or 16,
            _ => false,
        };
        bool validRest = header is { Width: > 0, Height: > 0, Descriptor: < 0x40 } && (header.Descriptor & 0x0F) <= 8;
        return validDepth && validRest && (!hasMap || IsColourDepth(header.MapBits)) ? header : null;
    }

    private static bool IsColourDepth(int bits) => bits is 15 or 16 or 24 or 32;

    private static int At(ReadOnlySpan<byte> head, int offset) => BinaryPrimitives.ReadUInt16LittleEndian(head[offset..]);
}
