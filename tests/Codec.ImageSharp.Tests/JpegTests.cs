using SixLabors.ImageSharp.Formats.Jpeg;
using static OmegaK.ImageSharp.Tests.Files;

namespace OmegaK.ImageSharp.Tests;

public sealed class JpegTests
{
    [Theory]
    [InlineData(JpegColorType.YCbCrRatio444, 3, 3)]
    [InlineData(JpegColorType.Rgb, 3, 1)]
    [InlineData(JpegColorType.Luminance, 1, 1)]
    public void Sequential_files_read_as_their_source(JpegColorType colour, int channels, int tolerance) => Pictures.AssertSame(
        Pictures.Slope(channels),
        Read(ByImageSharp(Pictures.Slope(channels), new JpegEncoder { Quality = 100, ColorType = colour })), tolerance);

    [Fact]
    public void A_progressive_file_with_restarts_reads_as_its_source() =>
        Pictures.AssertSame(Pictures.Slope(), Read(PeerFiles.ProgressiveJpeg), tolerance: 8);

    [Fact]
    public void Cmyk_without_a_profile_is_converted() =>
        Pictures.AssertSame(Pictures.Slope(), Read(PeerFiles.CmykJpeg), tolerance: 4);

    [Fact]
    public void Cmyk_with_a_profile_is_refused_by_name() => Assert.Contains(
        "CMYK",
        Refusal([0xFF, 0xD8, 0xFF, 0xE2, 0, 156, .. "ICC_PROFILE\0"u8, 1, 1, .. Profile("CMYK"), .. PeerFiles.CmykJpeg[2..]]));

    [Fact]
    public void A_file_without_Huffman_tables_uses_the_standard_ones()
    {
        byte[] file = Write(Pictures.Slope(), ImageFormat.Jpeg);
        byte[] bare = [.. file[..Find(file, 0xC4)], .. file[Find(file, 0xDA)..]];
        Pictures.AssertSame(Read(file), Read(bare));
    }

    [Fact]
    public void A_cut_scan_is_refused_even_with_an_end_marker_after_it() =>
        Assert.Contains("cut short", Refusal([.. Write(Pictures.Noise(new(32, 32)), ImageFormat.Jpeg)[..^200], 0xFF, 0xD9]));

    [Fact]
    public void A_whole_file_needs_no_end_marker() =>
        Pictures.AssertSame(Read(PeerFiles.ProgressiveJpeg), Read(PeerFiles.ProgressiveJpeg[..^2]));

    [Theory]
    [InlineData(1, 0xCA, "arithmetic")]
    [InlineData(1, 0xC3, "lossless")]
    [InlineData(4, 12, "12 bits")]
    public void Other_coding_processes_are_refused_by_name(int offset, byte value, string name)
    {
        byte[] file = PeerFiles.ProgressiveJpeg;
        file[Find(file, 0xC2) + offset] = value;
        Assert.Contains(name, Refusal(file));
    }

    private static int Find(byte[] file, byte marker) => file.AsSpan().IndexOf([(byte)0xFF, marker]);
}
