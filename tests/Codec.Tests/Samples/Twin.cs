using static OmegaK.Codec.Tests.Profiles;

namespace OmegaK.Codec.Tests.Samples;

/// <summary>Another encoding of the light of an sRGB picture, by formulas that owe nothing to the codec's.</summary>
/// <param name="Store">From an sRGB sample to this encoding's, both from 0 to 1.</param>
internal sealed record Twin(PictureMetadata Metadata, Func<double, double> Store, int Channels = 3, int BitDepth = 16)
{
    public static readonly Dictionary<string, Twin> Kinds = new()
    {
        ["linear by gAMA"] = new(Gamma(1), Linear),
        ["linear by cICP"] = new(Cicp(1, 8), Linear),
        ["linear by curv"] = new(Rgb(Table(2, light => light)), Linear),
        ["linear grey by para"] = new(new() { IccProfile = Profile(("kTRC", Power(1))) }, Linear, Channels: 1),
        ["gamma 1.4 at 8 bits"] = new(Rgb(Power(1.4)), v => Math.Pow(Linear(v), 1 / 1.4), BitDepth: 8),
        ["gamma 4 by curv"] = new(Rgb(Table(1024, v => Math.Pow(v, 4))), v => Math.Pow(Linear(v), 0.25)),
        ["PQ by cICP"] = new(Cicp(1, 16), v => Pq(203 * Linear(v))),
        ["PQ by a profile"] = new(
            new() { IccProfile = Profile(("cicp", [.. "cicp"u8, 0, 0, 0, 0, 1, 16, 0, 1])) }, v => Pq(203 * Linear(v))),
        ["HLG grey"] = new(Cicp(1, 18), v => Hlg(Math.Pow(0.203 * Linear(v), 1 / 1.2)), Channels: 1),
        ["10 bits"] = new(new(), v => v * 1023 / 65535),
        ["13 bits grey"] = new(new(), v => v * 8191 / 65535, Channels: 1),
        ["14 bits linear"] = new(Gamma(1), v => Linear(v) * 16383 / 65535),
    };

    public static double Pq(double nits)
    {
        double y = Math.Pow(nits / 10_000, 0.1593017578125);
        return Math.Pow((0.8359375 + 18.8515625 * y) / (1 + 18.6875 * y), 78.84375);
    }

    public Picture Of(Picture srgb) => Pictures.Paint(
        srgb.Info with { BitDepth = BitDepth, Metadata = Metadata },
        (x, y, channel) => Store((double)srgb[x, y, channel] / srgb.Info.MaxSample));

    /// <summary>The inverse of <see cref="Of"/>, at 8 bits.</summary>
    public Picture Shown(Picture stored)
    {
        double[] bounds = [.. Enumerable.Range(0, 255).Select(level => Store((level + 0.5) / 255) * stored.Info.MaxSample)];
        int Level(double sample) => Array.BinarySearch(bounds, sample) is var at && at < 0 ? ~at : at;
        return Pictures.Paint(stored.Info with { BitDepth = 8, Metadata = new() }, (x, y, c) => Level(stored[x, y, c]) / 255.0);
    }

    private static double Linear(double v) => v <= 0.04045 ? v / 12.92 : Math.Pow((v + 0.055) / 1.055, 2.4);

    private static double Hlg(double scene) =>
        scene <= 1 / 12.0 ? Math.Sqrt(3 * scene) : 0.17883277 * Math.Log(12 * scene - 0.28466892) + 0.55991073;
}
