using System.Net;
using System.Text;

namespace OmegaK.Codec.Tests;

/// <summary>Builds ICC profiles, and the other ways in which a picture states its colours.</summary>
internal static class Profiles
{
    public static PictureMetadata Cicp(byte primaries, byte transfer) =>
        new() { Cicp = new byte[] { primaries, transfer, 0, 1 } };

    public static PictureMetadata Gamma(double power) => new() { Gamma = Numbers((int)Math.Round(100_000 / power)) };

    /// <summary>A profile of one curve, with sRGB's primaries.</summary>
    public static PictureMetadata Rgb(byte[] curve) => new()
    {
        IccProfile = Profile(
            ("rTRC", curve), ("gTRC", curve), ("bTRC", curve), ("rXYZ", Xyz(0.43607, 0.22249, 0.01392)),
            ("gXYZ", Xyz(0.38515, 0.71687, 0.09708)), ("bXYZ", Xyz(0.14307, 0.06061, 0.7141))),
    };

    public static byte[] Power(double power) => [.. "para"u8, .. new byte[8], .. Fractions(power)];

    public static byte[] Table(int count, Func<double, double> light) =>
    [
        .. "curv\0\0\0\0"u8, .. Numbers(count),
        .. Enumerable.Range(0, count).SelectMany(i => Numbers((int)Math.Round(65535 * light(i / (count - 1.0))))[2..]),
    ];

    public static byte[] Profile(params (string Name, byte[] Body)[] tags)
    {
        int Start(int index) => 132 + 12 * tags.Length + tags[..index].Sum(tag => tag.Body.Length);
        var entries = tags.SelectMany((tag, i) => Encoding.ASCII.GetBytes(tag.Name).Concat(Numbers(Start(i), tag.Body.Length)));
        return [.. new byte[128], .. Numbers(tags.Length), .. entries, .. tags.SelectMany(tag => tag.Body)];
    }

    public static byte[] Xyz(params double[] values) => [.. "XYZ \0\0\0\0"u8, .. Fractions(values)];

    public static byte[] Fractions(params double[] values) => Numbers([.. values.Select(value => (int)(value * 65536))]);

    public static byte[] Numbers(params int[] values) =>
        [.. values.SelectMany(value => BitConverter.GetBytes(IPAddress.HostToNetworkOrder(value)))];
}
