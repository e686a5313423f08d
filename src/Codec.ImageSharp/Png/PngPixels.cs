using OmegaK.Codec;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Png;

/// <summary>Turns an unfiltered PNG row into a picture's row: palettes, small depths and colour keys are expanded.</summary>
internal sealed class PngPixels
{
    private readonly PngHeader _header;
    private readonly Palette? _palette;
    private readonly byte[]? _key;
    private byte[]? _unpacked;

    /// <param name="frame">The header with a frame's size in it, if the rows are not the whole picture's.</param>
    public PngPixels(PngChunks chunks, PngHeader? frame = null)
    {
        _header = frame ?? chunks.Header;
        int channels = _header.StoredChannels;
        byte[] transparency = chunks.Transparency;
        if (_header.Colour == PngColour.Indexed)
        {
            _palette = Palette.FromRgb(chunks.Palette);
            for (int i = 0; i < Math.Min(transparency.Length, Palette.MaxColours); i++)
                _palette.SetAlpha(i, transparency[i]);
            channels = transparency.Length > 0 ? 4 : 3;
        }
        else if (_header.Colour is PngColour.Grey or PngColour.Rgb && transparency.Length == 2 * channels)
        {
            // The key has two bytes a sample at any depth, of which only that depth's bits count.
            int mask = (1 << _header.Bits) - 1;
            _key = _header.Bits == 16 ? transparency : [.. transparency.Chunk(2).Select(pair => Widen(pair[1] & mask))];
            channels++;
        }
        Info =
            new PictureInfo(_header.Width, _header.Height, channels, Math.Max(8, _header.Bits)) { Metadata = chunks.Metadata };
    }

    public PictureInfo Info { get; }

    /// <summary>Fills <paramref name="row"/>, which is narrower than the picture in an interlaced pass.</summary>
    public void Expand(ReadOnlySpan<byte> stored, Span<byte> row)
    {
        if (_header.Bits < 8)
            stored = Unpack(stored, row.Length / Info.PixelBytes);
        if (_palette is not null)
            _palette.Expand(stored, row, Info.Channels);
        else if (_key is not null)
            AddAlpha(stored, _key, row);
        else
            stored.CopyTo(row);
        if (_header.Bits == 16)
            Samples.Reorder(row, bigEndian: true);
    }

    private Span<byte> Unpack(ReadOnlySpan<byte> stored, int width)
    {
        Span<byte> samples = (_unpacked ??= new byte[_header.Width]).AsSpan(0, width);
        Samples.Unpack(stored, _header.Bits, samples);
        if (_palette is null)
        {
            foreach (ref byte sample in samples)
                sample = Widen(sample);
        }
        return samples;
    }

    private byte Widen(int sample) => (byte)(sample * (byte.MaxValue / ((1 << _header.Bits) - 1)));

    private void AddAlpha(ReadOnlySpan<byte> stored, ReadOnlySpan<byte> key, Span<byte> row)
    {
        for (int pixelBytes = Info.PixelBytes; !row.IsEmpty; row = row[pixelBytes..], stored = stored[key.Length..])
        {
            stored[..key.Length].CopyTo(row);
            row[key.Length..pixelBytes].Fill(stored.StartsWith(key) ? byte.MinValue : byte.MaxValue);
        }
    }
}
