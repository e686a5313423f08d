using System.Numerics;
using OmegaK.Codec.Metrics;
using static OmegaK.Codec.Tests.Profiles;

namespace OmegaK.Codec.Tests.Analysis;

public sealed class LightTests
{
    private static readonly byte[] SrgbCurve =
        [.. "para\0\0\0\0\0\u0003\0\0"u8, .. Fractions(2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045)];

    private static readonly byte[] DisplayP3 = Profile(
        ("rTRC", SrgbCurve), ("gTRC", SrgbCurve), ("bTRC", SrgbCurve), ("rXYZ", Xyz(0.51512, 0.24120, -0.00105)),
        ("gXYZ", Xyz(0.29198, 0.69225, 0.04189)), ("bXYZ", Xyz(0.15710, 0.06657, 0.78407)));

    [Fact]
    public void Display_P3_red_is_the_same_light_by_its_profile_its_chromaticities_and_its_code_points()
    {
        byte[] chromaticities = Numbers(31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000);
        PictureMetadata[] ways =
            [new() { IccProfile = DisplayP3 }, new() { Chromaticities = chromaticities }, Cicp(12, 13)];
        foreach (PictureMetadata metadata in ways)
        {
            Light light = Light.Of(new PictureInfo(1, 1) { Metadata = metadata });
            Assert.Equal(0.2159, light.Curve(1)[128 * 257], 1e-4);
            Assert.InRange(Vector3.Distance(Red(light), new(1.2249f, -0.0421f, -0.0196f)), 0, 1e-3);
        }
    }

    [Theory]
    [InlineData(new byte[] { 0 }, 0.25)]
    [InlineData(new byte[] { 1, 2, 0 }, 0.0625)]
    [InlineData(new byte[] { 3, 0, 0, 0x33, 0x33, 0xFF, 0xFF }, 0.1)]
    public void A_grey_curve_is_linear_a_power_or_a_table(byte[] countAndEntries, double atAQuarter)
    {
        byte[] profile = Profile(("kTRC", [.. "curv"u8, .. new byte[7], .. countAndEntries]));
        Light light = Light.Of(new PictureInfo(1, 1, Channels: 1) { Metadata = new() { IccProfile = profile } });
        Assert.Equal(atAQuarter, light.Curve(2)[1 << 14], 1e-4);
    }

    [Theory]
    [InlineData(16, 0.5807, 1)]
    [InlineData(16, 1, 10_000 / 203.0)]
    [InlineData(18, 0.75, 1)]
    [InlineData(18, 1, 1000 / 203.15)]
    [InlineData(18, 0.38, 26 / 203.0)]
    [InlineData(1, 0.409, 0.18)]
    [InlineData(8, 0.3, 0.3)]
    public void Code_points_give_the_published_light(byte transfer, double signal, double expected)
    {
        Light light = Light.Of(new PictureInfo(1, 1) { Metadata = Cicp(1, transfer) });
        var grey = new Vector<float>(light.Curve(0)[(int)(signal * 65535)]);
        Vector<float>[] red = [grey], green = [grey], blue = [grey];
        light.Mix(red, green, blue);
        Assert.Equal(1, green[0][0] / expected, 0.015);
    }

    [Fact]
    public void Code_points_outrank_a_profile_unless_they_say_nothing()
    {
        float Middle(params byte[] points) =>
            Light.Of(new PictureInfo(1, 1) { Metadata = new() { Cicp = points, IccProfile = DisplayP3 } }).Curve(0)[89 * 257];
        Assert.Equal(89 / 255.0, Middle(1, 8, 0, 1), 1e-4);
        Assert.Equal((89 - 16) / 219.0, Middle(1, 8, 0, 0), 1e-4);
        Assert.Equal(0.1, Middle(2, 2, 0, 1), 1e-3);
    }

    [Fact]
    public void A_damaged_profile_still_gives_finite_light()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            byte[] profile = DisplayP3[..^(trial % 4 == 0 ? random.Next(DisplayP3.Length - 129) : 0)];
            for (int edit = 0; edit < 3; edit++)
                profile[random.Next(128, profile.Length)] = (byte)random.Next(256);
            Light light = Light.Of(new PictureInfo(1, 1) { Metadata = new() { IccProfile = profile } });
            Assert.True(float.IsFinite(Red(light).Length() + light.Curve(trial % 3).Sum()));
        }
    }

    [Fact]
    public void Each_picture_is_scored_by_its_own_colour_information()
    {
        // Near grey, the two gamuts hardly differ.
        Picture plain = Pictures.Paint(new(40, 40), (x, y, channel) => (x / 8 + y / 8) % 3 == channel ? 0.8 : 0.2);
        var wide = new Picture(plain.Info with { Metadata = new() { IccProfile = DisplayP3 } }, plain.Samples);
        Assert.Equal(100, new Ssimulacra2(wide, threads: 1).Score(wide));
        Assert.InRange(new Ssimulacra2(wide, threads: 1).Score(plain), 0, 95);
    }

    private static Vector3 Red(Light light)
    {
        Vector<float>[] red = [Vector<float>.One], green = [default], blue = [default];
        light.Mix(red, green, blue);
        return new(red[0][0], green[0][0], blue[0][0]);
    }
}
