using OmegaK.Codec.Reading;

namespace OmegaK.Codec.Jpeg;

/// <summary>A component of a scan, with its codes.</summary>
internal sealed record ScanPart(JpegComponent Component, HuffmanTable Dc, HuffmanTable Ac);

/// <summary>
/// What a scan holds: coefficients <c>First</c> to <c>Last</c>, down to bit <c>Shift</c> or, if it refines, that bit.
/// </summary>
internal sealed record ScanHeader(ScanPart[] Parts, int First, int Last, int Shift, bool Refines)
{
    private const int MaxShift = 13;

    /// <summary>A bit for each coefficient that this scan completes.</summary>
    public ulong Finishes => Shift > 0 ? 0 : ulong.MaxValue >> (63 - Last) & ulong.MaxValue << First;

    public static ScanHeader Read(ByteSource segment, JpegFrame frame, HuffmanTable?[] tables)
    {
        var unused = new List<JpegComponent>(frame.Components);
        var choices = new (JpegComponent Component, int Tables)[segment.ReadByte()];
        foreach (ref (JpegComponent, int) choice in choices.AsSpan())
        {
            // Some writers give two components one id, and mean them in order.
            int id = segment.ReadByte();
            JpegComponent component = unused.Find(c => c.Id == id) ?? throw segment.Damaged("a scan names an unknown component");
            unused.Remove(component);
            choice = (component, segment.ReadByte());
        }

        // A sequential scan holds everything, whatever these fields say.
        (int first, int last, int bits) = frame.Progressive
            ? (segment.ReadByte(), segment.ReadByte(), segment.ReadByte())
            : (0, JpegFrame.BlockLength - 1, 0);
        bool validBand = first == 0 ? last == 0 || !frame.Progressive : choices.Length == 1 && last >= first;
        if (choices.Length == 0 || !validBand || last >= JpegFrame.BlockLength || (bits & 15) > MaxShift)
            throw segment.Damaged("a scan's header is not valid");

        bool refines = bits >> 4 != 0;
        ScanPart[] parts = [.. choices.Select(choice => new ScanPart(
            choice.Component,
            Table(0, first == 0 && !refines ? choice.Tables >> 4 : 0),
            Table(4, last > 0 ? choice.Tables & 15 : 0)))];
        return new ScanHeader(parts, first, last, bits & 15, refines);

        HuffmanTable Table(int kind, int number) =>
            (number < 4 ? tables[kind + number] : null) ?? throw segment.Damaged("a Huffman table is missing");
    }
}
