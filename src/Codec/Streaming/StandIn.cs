using System.Drawing;
using static OmegaK.Codec.Container.PreviewSection;

namespace OmegaK.Codec.Streaming;

/// <summary>What shows where pixels are missing: the preview, enlarged, or else mid-grey, which alpha makes clear.</summary>
internal sealed class StandIn(PictureInfo info, Picture? preview)
{
    // Pixels' centres lie on halves of the preview's eighths.
    private const int Steps = 2 * Scale;

    public Picture Of(Rectangle area)
    {
        var picture = new Picture(info with { Width = area.Width, Height = area.Height });
        Paint(area, picture, area.Location);
        return picture;
    }

    /// <param name="origin">Where in the whole picture the target's corner lies.</param>
    public void Paint(Rectangle area, Picture target, Point origin)
    {
        int channels = info.Channels, first = Between(area.Left).Before;
        int[] blended = new int[(Between(area.Right).Before + 2 - first) * channels];
        for (int y = area.Top; y < area.Bottom; y++)
        {
            (int above, int down) = Between(y);
            for (int i = 0; i < blended.Length; i++)
            {
                (int x, int channel) = (first + i / channels, i % channels);
                blended[i] = (Steps - down) * Sample(x, above, channel) + down * Sample(x, above + 1, channel);
            }

            Span<byte> row = target.Row(y - origin.Y);
            Span<ushort> wideRow = target.WideRow(y - origin.Y);
            for (int x = area.Left, to = (area.Left - origin.X) * channels; x < area.Right; x++)
            {
                (int left, int across) = Between(x);
                for (int from = (left - first) * channels, end = from + channels; from < end; from++, to++)
                {
                    int sum = (Steps - across) * blended[from] + across * blended[from + channels] + Steps * Steps / 2;
                    if (info.BitDepth == 8)
                        row[to] = (byte)(sum / (Steps * Steps));
                    else
                        wideRow[to] = (ushort)(sum / (Steps * Steps));
                }
            }
        }
    }

    /// <summary>The preview's pixel whose centre comes before that of one of the picture's, and by how many steps.</summary>
    private static (int Before, int Past) Between(int place) =>
        ((2 * place + 1 + Scale) / Steps - 1, (2 * place + 1 + Scale) % Steps);

    private int Sample(int x, int y, int channel) =>
        preview?[Math.Clamp(x, 0, preview.Info.Width - 1), Math.Clamp(y, 0, preview.Info.Height - 1), channel]
        ?? (channel < info.ColourChannels ? (info.MaxSample + 1) / 2 : 0);
}
