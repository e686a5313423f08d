using System.Buffers.Binary;
using System.Drawing;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossless;

/// <summary>
/// Codes a tile by the model of <see cref="LosslessTile"/>, without copies, in an order that lets sixteen samples be coded at
/// once. Their symbols have a stream of their own, and so have the tables of <see cref="FixedBins"/>, if the tile uses those.
/// </summary>
internal static class SkewedTile
{
    /// <summary>The memory of an encoder's symbols.</summary>
    public static long SymbolBytes(Size size, int channels) =>
        (long)SkewedSamples.Fronts(size.Width, size.Height, channels) * Front.Lanes * sizeof(int);

    /// <param name="ranks">The tile's samples under <paramref name="map"/>.</param>
    /// <param name="isFixed">Whether to code symbols by fixed tables, which is quicker, and not by logits that learn.</param>
    public static byte[] Write(ValueMap map, TileSamples ranks, TileModel model, bool isFixed, CancellationToken cancellation)
    {
        var encoder = new RangeEncoder();
        var symbols = new AnsEncoder(SkewedSamples.Fronts(ranks.Width, ranks.Height, ranks.Channels), SlotBits(isFixed));
        map.Code(ref encoder);
        var samples = new SkewedSamples(
            ranks, ranks.Height, [.. Enumerable.Range(0, ranks.Channels)], ranks.BitDepth,
            TileModel.Code(ref encoder, ranks.Width, ranks.Height, ranks.Channels, model), model.Labels, Symbols(isFixed),
            (canvas, channel) => isFixed ? FixedBins.Collect(symbols) : new MixedBins(canvas, channel, null, symbols));
        for (int top = 0; top < ranks.Height; top += Front.Lanes)
        {
            cancellation.ThrowIfCancellationRequested();
            samples.CodeStrip(ref encoder, top);
        }

        byte[] tables = isFixed ? FixedBins.Write(symbols) : [];
        return [.. WithLength(tables), .. WithLength(encoder.Finish()), .. symbols.Finish()];
    }

    /// <summary>Gives each strip in the same buffer, with its first row's place. The last may overhang the tile.</summary>
    public static IEnumerable<(TileSamples Strip, int Top)> Decode(
        ArraySegment<byte> chunk, PictureInfo tile, bool isFixed, Loan loan)
    {
        ArraySegment<byte> tables = TakeStream(ref chunk);
        var decoder = new RangeDecoder(TakeStream(ref chunk));
        var symbols = new AnsDecoder(chunk, SlotBits(isFixed));
        IFrontCoder? reader = isFixed ? FixedBins.Read(tables, symbols, loan) : null;
        var map = new ValueMap(new int[tile.Channels][], tile.BitDepth);
        map.Code(ref decoder);
        var strip = TileSamples.Borrow(loan, tile.Width, Front.Lanes, tile.Channels, tile.BitDepth);
        int[] places = map.CodedChannels;
        SkewedSamples? samples = places is [] ? null : new(
            strip, tile.Height, places, map.RankBits, TileModel.Code(ref decoder, tile.Width, tile.Height, places.Length, null),
            givenLabels: null, Symbols(isFixed),
            (canvas, channel) => reader ?? new MixedBins(canvas, channel, symbols, null, loan), loan);
        for (int top = 0; top < tile.Height; top += Front.Lanes)
        {
            samples?.CodeStrip(ref decoder, top);
            map.FromRanks(strip);
            yield return (strip, top);
        }
    }

    private static int SlotBits(bool isFixed) => isFixed ? AnsKernel.TableBits : BinMixer.SlotBits;

    private static int Symbols(bool isFixed) => isFixed ? AnsKernel.TableSymbols : BinMixer.Symbols;

    private static byte[] WithLength(byte[] stream)
    {
        byte[] both = [0, 0, 0, 0, .. stream];
        BinaryPrimitives.WriteInt32LittleEndian(both, stream.Length);
        return both;
    }

    private static ArraySegment<byte> TakeStream(ref ArraySegment<byte> chunk)
    {
        if (!BinaryPrimitives.TryReadUInt32LittleEndian(chunk, out uint length) || length > chunk.Count - sizeof(uint))
            throw new OmkException("the coded data ends early");
        (ArraySegment<byte> stream, chunk) = (chunk.Slice(sizeof(uint), (int)length), chunk[(sizeof(uint) + (int)length)..]);
        return stream;
    }
}
