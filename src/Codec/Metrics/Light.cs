using System.Numerics;

namespace OmegaK.Codec.Metrics;

/// <summary>Turns rows of samples into light in sRGB's primaries, where white is 1, by a <see cref="Colorimetry"/>.</summary>
internal sealed class Light
{
    // BT.2100's shares of luminance.
    private const float RedShare = 0.2627f, GreenShare = 0.678f, BlueShare = 0.0593f;

    // Stands for black, which has no logarithm.
    private const float LeastLuminance = 1e-12f;

    private readonly Colorimetry _colorimetry;
    private readonly float[][] _tables;

    private Light(Colorimetry colorimetry, int top)
    {
        _colorimetry = colorimetry;
        _tables = [.. Enumerable.Range(0, colorimetry.CurveCount).Select(channel => Tabulate(channel, top))];
        White = (float)(colorimetry.IsHdr ? Array.FindIndex(_tables[0], light => light >= 1) : top) / SampleRows.Full;
    }

    /// <summary>The sample that stands for white, as a share of the largest.</summary>
    public float White { get; }

    /// <param name="info">Gives the metadata.</param>
    /// <param name="top">The 16-bit sample at which the picture's curve ends. HDR's curves always end at the largest.</param>
    public static Light Of(PictureInfo info, int top = SampleRows.Full)
    {
        var colorimetry = Colorimetry.Of(info);
        return new(colorimetry, colorimetry.IsHdr ? SampleRows.Full : top);
    }

    /// <summary>The light of each 16-bit sample of a channel.</summary>
    public float[] Curve(int channel) => _tables[channel % _tables.Length];

    /// <summary>Turns the curves' light into that of sRGB's primaries, which is negative outside their gamut.</summary>
    public void Mix(Span<Vector<float>> red, Span<Vector<float>> green, Span<Vector<float>> blue)
    {
        if (_colorimetry.SystemGamma != 1)
            RaiseLuminance(red, green, blue);
        if (_colorimetry.ToSrgb is not { } m)
            return;
        for (int i = 0; i < red.Length; i++)
        {
            Vector<float> r = red[i], g = green[i], b = blue[i];
            red[i] = r * m.M11 + g * m.M21 + b * m.M31;
            green[i] = r * m.M12 + g * m.M22 + b * m.M32;
            blue[i] = r * m.M13 + g * m.M23 + b * m.M33;
        }
    }

    private void RaiseLuminance(Span<Vector<float>> red, Span<Vector<float>> green, Span<Vector<float>> blue)
    {
        float power = (float)_colorimetry.SystemGamma - 1;
        for (int i = 0; i < red.Length; i++)
        {
            Vector<float> luminance = red[i] * RedShare + green[i] * GreenShare + blue[i] * BlueShare;
            Vector<float> factor = Vector.Exp(power * Vector.Log(luminance + new Vector<float>(LeastLuminance)));
            (red[i], green[i], blue[i]) = (red[i] * factor, green[i] * factor, blue[i] * factor);
        }
    }

    private float[] Tabulate(int channel, int top)
    {
        float[] table = new float[SampleRows.Full + 1];
        for (int sample = 0; sample <= top; sample++)
            table[sample] = (float)_colorimetry.LightOf(channel, (double)sample / top);
        table.AsSpan(top).Fill(table[top]);
        return table;
    }
}
