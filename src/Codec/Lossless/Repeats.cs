using System.Runtime.CompilerServices;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossless;

/// <summary>Codes the samples that no earlier pixel supplies.</summary>
internal interface INewSamples
{
    int Code<TCoder>(ref TCoder coder, int x, int y, int channel, int value) where TCoder : struct, ISymbolCoder;

    /// <summary>Takes note of a sample that was a repeat.</summary>
    void Skip(int x, int y, int channel, int value);
}

/// <summary>
/// Codes a pixel of a screenshot or drawing: as a copy, or else channel by channel, from the palette or as new.
/// </summary>
internal sealed class Repeats(int width, int height, Loan? loan = null)
{
    private const int ChannelBits = 16;

    private readonly CopyCoder _copies = new(width, height, loan);
    private readonly Palette _palette = new(width * height, loan);

    /// <summary>The memory of the earlier colours, of the copies' tables, and of the palette's.</summary>
    public static long Bytes(int pixels) => (long)pixels * sizeof(ulong) + (CopySources.Tables + 1) * SeenTable.Bytes(pixels);

    /// <summary>A pixel's channels as one number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Pack(ReadOnlySpan<ushort> pixel)
    {
        ulong colour = 0;
        for (int channel = 0; channel < pixel.Length; channel++)
            colour |= (ulong)pixel[channel] << (channel * ChannelBits);
        return colour;
    }

    public void CodeRow<TCoder>(ref TCoder coder, TileSamples tile, int y, INewSamples rest) where TCoder : struct, ISymbolCoder
    {
        for (int x = 0; x < width; x++)
        {
            Span<ushort> pixel = tile.Row(y).Slice(x * tile.Channels, tile.Channels);
            ulong colour = Pack(pixel);
            if (_copies.Code(ref coder, x, y, ref colour))
            {
                for (int channel = 0; channel < pixel.Length; channel++)
                    rest.Skip(x, y, channel, pixel[channel] = (ushort)(colour >> (channel * ChannelBits)));
            }
            else
            {
                CodeChannels(ref coder, pixel, x, y, rest);
            }

            _copies.Record(Pack(pixel));
        }
    }

    private void CodeChannels<TCoder>(ref TCoder coder, Span<ushort> pixel, int x, int y, INewSamples rest)
        where TCoder : struct, ISymbolCoder
    {
        pixel[0] = (ushort)rest.Code(ref coder, x, y, 0, pixel[0]);
        for (int channel = 1; channel < pixel.Length; channel++)
        {
            int value = pixel[channel];
            if (_palette.Code(ref coder, channel, Pack(pixel[..channel]), ref value))
                rest.Skip(x, y, channel, value);
            else
                value = rest.Code(ref coder, x, y, channel, value);
            _palette.Record(channel, pixel[channel] = (ushort)value);
        }
    }
}
