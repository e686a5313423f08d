namespace OmegaK.Codec.Encoder.RateControl;

/// <summary>
/// Rounds colour to fewer values, which the lossless coder then codes by their ranks. That serves errors too small for the lossy
/// coder, and pictures that suit the lossless one.
/// </summary>
internal static class Rounding
{
    /// <summary>A copy with evenly spaced values, about a step apart. Black, white and alpha stay as they are.</summary>
    public static Picture Apply(Picture picture, double step)
    {
        PictureInfo info = picture.Info;
        step = info.MaxSample / Math.Max(Math.Round(info.MaxSample / step), 1);
        int[] rounded = [.. Enumerable.Range(0, info.MaxSample + 1).Select(v => (int)Math.Round(Math.Round(v / step) * step))];
        var copy = new Picture(info, picture.Samples.ToArray());
        for (int y = 0; y < info.Height; y++)
        {
            for (int x = 0; x < info.Width; x++)
            {
                for (int channel = 0; channel < info.ColourChannels; channel++)
                    copy[x, y, channel] = rounded[copy[x, y, channel]];
            }
        }

        return copy;
    }
}
