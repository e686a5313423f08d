using System.Drawing;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Lossy.Restoration;

namespace OmegaK.Codec.Lossy;

/// <summary>The first parts of a lossy tile, which can be read without the dictionary.</summary>
/// <param name="Blocks">The <see cref="Census"/>, with a count for each own flat.</param>
internal sealed record TileHead(TileFilter Filter, int[] Blocks)
{
    public static TileHead Read(ReadOnlyMemory<byte> chunk, Size tile, int ownFlats, int version)
    {
        var stream = new RangeDecoder(chunk);
        var head = new TileHead(new(version), new int[ownFlats]);
        head.Code(ref stream, tile);
        return head;
    }

    public void Code<TCoder>(ref TCoder coder, Size tile) where TCoder : struct, ISymbolCoder
    {
        Filter.Code(ref coder);
        Census.Code(ref coder, tile, Blocks);
    }
}
