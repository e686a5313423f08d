using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Frames;

/// <summary>Which of its pixels a <see cref="Patch"/> paints. The numbers are the format's.</summary>
internal enum PatchKind
{
    Whole,

    /// <summary>All but those of one colour, the key.</summary>
    Keyed,

    /// <summary>Those that the map calls new.</summary>
    Masked,
}

/// <summary>A still picture that is painted on a frame.</summary>
/// <param name="Corner">Its place, from the corner of the changed area.</param>
/// <param name="Key">The key's first two samples, as <see cref="FrameCanvas.KeyPixel"/> reads them.</param>
/// <param name="File">An ordinary .omk file.</param>
internal sealed record Patch(Point Corner, PatchKind Kind, int Key, byte[] File);

/// <summary>What turns a frame into the next: pixels that are there already are rearranged, and patches are painted on.</summary>
internal sealed record FrameChange(SourceMap Map, Patch[] Patches)
{
    public const int MaxPatches = 64, KeyBits = 16;

    /// <summary>That of a frame which repeats the one before. It has no bytes.</summary>
    public static FrameChange None { get; } = new(new(Rectangle.Empty, []), []);

    public static FrameChange Parse(byte[] bytes, Size frame, MemoryBudget memory)
    {
        if (bytes.Length == 0)
            return None;
        var reader = new CheckedReader(new MemoryStream(bytes), memory);
        var plan = new RangeDecoder(reader.Bytes(reader.Number()));
        FrameChange change = None.Code(ref plan, frame);
        foreach (ref Patch patch in change.Patches.AsSpan())
            patch = patch with { File = reader.Bytes(reader.Number()) };
        return reader.Position == bytes.Length ? change : throw Damaged("it goes on after its last patch");
    }

    public static OmkException Damaged(string cause) => new($"the file is damaged: a frame is not valid, as {cause}");

    public byte[] ToBytes(Size frame)
    {
        if (Map.Area.IsEmpty)
            return [];
        using var bytes = new MemoryStream();
        (var writer, var plan) = (new CheckedWriter(bytes), new RangeEncoder());
        Code(ref plan, frame);
        writer.Block(plan.Finish());
        foreach (Patch patch in Patches)
            writer.Block(patch.File);
        return bytes.ToArray();
    }

    /// <summary>All but the patches' files. A reader starts from <see cref="None"/>.</summary>
    private FrameChange Code<TCoder>(ref TCoder coder, Size frame) where TCoder : struct, ISymbolCoder
    {
        (AdaptiveNumber places, AdaptiveNumber counts, AdaptiveNumber shifts) = (new(), new(), new());
        Rectangle area = Map.Area;
        area.X = places.Code(ref coder, area.X);
        area.Y = places.Code(ref coder, area.Y);
        area.Width = places.Code(ref coder, Math.Max(area.Width - 1, 0)) + 1;
        area.Height = places.Code(ref coder, Math.Max(area.Height - 1, 0)) + 1;
        if (area.Right > frame.Width || area.Bottom > frame.Height)
            throw Damaged("its area is outside the picture");

        var moves = new Size[Count(ref coder, counts, Map.Moves.Length, SourceMap.MaxMoves)];
        for (int i = 0; i < moves.Length; i++)
        {
            Size move = Map.Moves.ElementAtOrDefault(i);
            moves[i] = new(shifts.CodeSigned(ref coder, move.Width), shifts.CodeSigned(ref coder, move.Height));
        }

        SourceMap map = Map.Area.IsEmpty ? new(area, moves) : Map;
        map.Code(ref coder);

        var patches = new Patch[Count(ref coder, counts, Patches.Length, MaxPatches)];
        for (int i = 0; i < patches.Length; i++)
        {
            Patch patch = Patches.ElementAtOrDefault(i) ?? new(Point.Empty, PatchKind.Whole, 0, []);
            var corner = new Point(shifts.Code(ref coder, patch.Corner.X), shifts.Code(ref coder, patch.Corner.Y));
            var kind = (PatchKind)Count(ref coder, counts, (int)patch.Kind, (int)PatchKind.Masked);
            patches[i] = new(corner, kind, kind == PatchKind.Keyed ? coder.Bits(KeyBits, patch.Key) : 0, patch.File);
        }

        return new(map, patches);
    }

    private static int Count<TCoder>(ref TCoder coder, AdaptiveNumber counts, int count, int most)
        where TCoder : struct, ISymbolCoder =>
        (count = counts.Code(ref coder, count)) <= most ? count : throw Damaged("a count is too large");
}
