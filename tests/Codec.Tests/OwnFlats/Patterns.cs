namespace OmegaK.Codec.Tests.OwnFlats;

/// <summary>Pictures that own flats serve. Each has a little noise, or a lossless tile would serve it better.</summary>
internal static class Patterns
{
    public static Picture Tiled(PictureInfo info, int period)
    {
        var random = new Random(period);
        double[] grain = [.. Enumerable.Range(0, period * period).Select(_ => random.NextDouble())];
        return Pictures.Paint(info, (x, y, channel) =>
            0.3 + 0.1 * channel + 0.15 * Math.Sin(x % period * 0.4 + y % period * 0.2 * channel)
            + 0.2 * grain[y % period * period + x % period] + 0.015 * random.NextDouble());
    }

    /// <summary>Two waves that never fall in step with the squares, which so lie on a flat of dimension 4.</summary>
    public static Picture Weave(PictureInfo info)
    {
        var random = new Random(1);
        return Pictures.Paint(info, (x, y, _) =>
            0.5 + 0.2 * Math.Sin(0.83 * x + 0.41 * y) + 0.15 * Math.Sin(1.13 * y - 0.37 * x) + 0.015 * random.NextDouble());
    }
}
