using OmegaK.Codec;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Writing;

/// <summary>Gives a picture's rows with fewer bits, without alpha, or with grey and colour exchanged.</summary>
internal sealed class ConvertingReader(PictureReader source, PictureInfo info) : PictureReader(info)
{
    private byte[]? _row;

    public override void ReadRows(Span<byte> rows)
    {
        if (source.Info.Channels == Info.Channels && source.Info.BitDepth == Info.BitDepth)
        {
            source.ReadRows(rows);
            return;
        }
        for (_row ??= new byte[source.Info.RowBytes]; !rows.IsEmpty; rows = rows[Info.RowBytes..])
        {
            source.ReadRows(_row);
            Convert(_row, rows);
        }
    }

    private void Convert(ReadOnlySpan<byte> from, Span<byte> to)
    {
        PictureInfo input = source.Info;
        Span<int> pixel = stackalloc int[4];
        for (int x = 0; x < Info.Width; x++)
        {
            for (int c = 0; c < 3; c++)
                pixel[c] = Samples.Get(from, x * input.Channels + Math.Min(c, input.ColourChannels - 1), input.BitDepth);
            int alpha = input.HasAlpha ? Samples.Get(from, (x + 1) * input.Channels - 1, input.BitDepth) : input.MaxSample;
            if (Info.ColourChannels == 1)
                pixel[0] = Luma(pixel[0], pixel[1], pixel[2]);
            pixel[Info.ColourChannels] = alpha;
            for (int c = 0; c < Info.Channels; c++)
            {
                int value = Info.HasAlpha ? pixel[c] : OnWhite(pixel[c], alpha, input.MaxSample);
                Samples.Set(to, x * Info.Channels + c, Info.BitDepth, Samples.Rescale(value, input.MaxSample, Info.MaxSample));
            }
        }
    }

    /// <summary>The weights of ITU-R BT.601, as in JPEG.</summary>
    private static int Luma(int red, int green, int blue) => (299 * red + 587 * green + 114 * blue + 500) / 1000;

    private static int OnWhite(int sample, int alpha, int white) => white - Samples.Rescale(white - sample, white, alpha);
}
