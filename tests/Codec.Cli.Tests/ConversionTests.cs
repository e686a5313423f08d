using OmegaK.Codec;

namespace OmegaK.Cli.Tests;

public sealed class ConversionTests : IDisposable
{
    private readonly Sandbox _box = new();
    private readonly Picture _photo = Sandbox.Photo();

    public ConversionTests() => _box.Write("a.png", Sandbox.Png(_photo));

    public void Dispose() => _box.Dispose();

    [Fact]
    public void Names_with_spaces_and_other_alphabets_round_trip()
    {
        _box.Run(["encode", "./a.png", "./żółw 写真.omk", "--lossless"]).Succeeded();
        _box.Run(["decode", "./żółw 写真.omk"]).Succeeded();
        Assert.Equal(_photo.Samples.Span, Sandbox.Load(_box["żółw 写真.png"]).Samples.Span);
    }

    [Fact]
    public void Info_tells_of_a_curve_and_of_grey_stored_for_RGB()
    {
        var grey = new Picture(_photo.Info with { Metadata = new() { Cicp = new byte[] { 9, 16, 0, 1 } } });
        for (int i = 0; i < grey.Samples.Length; i++)
            grey.Samples.Span[i] = _photo.Samples.Span[i / 3 * 3];
        byte[] file = _box.Run("encode - -q 50", Sandbox.Png(grey)).Succeeded().Bytes;
        Assert.Contains("8-bit RGB, stored as grey", _box.Run("info -", file).Text, StringComparison.Ordinal);
        var info = _box.Run("info - --json", file).Json;
        Assert.Equal((3, true), (info.GetProperty("channels").GetInt32(), info.GetProperty("greyAsRgb").GetBoolean()));
        Assert.InRange(info.GetProperty("bytes").GetProperty("curve").GetInt32(), 3, 120);
    }

    [Fact]
    public void Pipes_carry_the_file_and_nothing_else()
    {
        byte[] file = _box.Run("encode - --lossless", _box.Read("a.png")).Succeeded().Bytes;
        byte[] ppm = _box.Run("decode - - --format ppm", file).Succeeded().Bytes;
        Assert.Equal(Sandbox.Lossless(_photo), file);
        Assert.Equal([.. "P6\n40 24\n255\n"u8, .. _photo.Samples.Span], ppm);
    }

    [Fact]
    public void Json_describes_the_file_that_was_written()
    {
        var encoded = _box.Run("encode ./a.png --lossless --json").Succeeded().Json;
        var info = _box.Run("info ./a.omk --verify --json").Succeeded().Json;
        int length = _box.Read("a.omk").Length;
        Assert.Equal(length, encoded.GetProperty("bytes").GetInt32());
        Assert.Equal(8.0 * length / 40 / 24, encoded.GetProperty("bitsPerPixel").GetDouble());
        Assert.Equal("null", encoded.GetProperty("psnr").GetRawText());
        Assert.Equal(length, info.GetProperty("bytes").EnumerateObject().Sum(section => section.Value.GetInt32()));
        Assert.StartsWith(
            """{"formatVersion":1,"width":40,"height":24,"channels":3,"bitDepth":8,"""
                + "\"lossless\":true,\"dictionary\":null,\"ownFlats\":[],",
            info.GetRawText(), StringComparison.Ordinal);
    }

    [Fact]
    public void Info_names_the_dictionary_and_each_section()
    {
        _box.Run("encode ./a.png --dictionary none -k 1").Succeeded();
        Assert.Matches(@"(?s)\(built in\).*\n  ownFlats ", _box.Run("info ./a.omk").Text);
        Assert.Equal(
            ["header", "ownFlats", "tiles"],
            _box.Run("info ./a.omk --json").Json.GetProperty("bytes").EnumerateObject().Select(section => section.Name));
    }

    [Fact]
    public void A_crop_is_cut_from_the_picture()
    {
        _box.Write("a.omk", Sandbox.Lossless(_photo));
        _box.Run("decode ./a.omk ./part.png --crop 3,5,2,1").Succeeded();
        Assert.Equal(_photo.Row(5)[9..15], Sandbox.Load(_box["part.png"]).Samples.Span);
        _box.Run("decode ./a.omk ./part.png --crop 39,0,2,1").Failed(1, "a.omk", "40×24");
    }

    [Fact]
    public void A_crop_reads_only_the_tiles_that_it_needs()
    {
        var wide = new Picture(new PictureInfo(1200, 16), Sandbox.Photo(400, 48).Samples);
        byte[] file = Omk.Encode(wide, new EncoderOptions { Effort = 1, Clusters = 1 });
        file[^1] ^= 1;
        _box.Write("a.omk", file);
        _box.Run("decode ./a.omk ./part.png --crop 0,0,8,8").Succeeded();
        _box.Run("decode ./a.omk ./whole.png").Failed(1, "checksum");
    }

    [Fact]
    public void An_output_larger_than_the_input_is_warned_of()
    {
        _box.Write("dot.pgm", [.. "P5 1 1 255 "u8, 7]);
        Assert.Contains(
            "larger than the input", _box.Run("encode ./dot.pgm --lossless").Succeeded().Error, StringComparison.Ordinal);
        _box.Write("black.pgm", [.. "P5 40 40 255 "u8, .. new byte[1600]]);
        Assert.Empty(_box.Run("encode ./black.pgm --lossless").Succeeded().Error);
    }

    [Theory]
    [InlineData("encode ./missing.png ./out.omk", "missing.png: no such file")]
    [InlineData("encode ./empty ./out.omk", "empty: the file is empty")]
    [InlineData("encode - ./out.omk", "standard input: the file is empty")]
    [InlineData("encode ./cut.png ./out.omk --lossless", "cut.png: ")]
    [InlineData("encode ./a.png ./out.omk --max-pixels 100", "a.png: ")]
    [InlineData("encode ./a.png ./nowhere/out.omk", "out.omk: no such file")]
    [InlineData("encode ./a.png ./out.omk --dictionary ./cut.omk", "cut.omk: ")]
    [InlineData("decode ./a.png ./out.png", "a.png: ")]
    [InlineData("decode ./cut.omk ./out.png", "cut.omk: ")]
    [InlineData("decode ./flipped.omk ./out.png", "flipped.omk: ")]
    [InlineData("info ./flipped.omk --verify", "flipped.omk: ")]
    [InlineData("compare ./a.png ./", "this is a folder")]
    public void Bad_data_gets_one_line_and_exit_1_and_leaves_no_output(string line, string cause)
    {
        byte[] file = Sandbox.Lossless(_photo);
        _box.Write("empty", []);
        _box.Write("cut.png", _box.Read("a.png")[..^100]);
        _box.Write("cut.omk", file[..^20]);
        file[^20] ^= 1;
        _box.Write("flipped.omk", file);
        string[] before = _box.Files;
        _box.Run(line).Failed(1, cause);
        Assert.Equal(before, _box.Files);
    }

    // The figures are those of scikit-image 0.19 and of Cloudinary's ssimulacra2 2.1 on the same pixels.
    [Theory]
    [InlineData("chelsea", 451, 300, 4, 46.37231, 0.991862, 93.378)]
    [InlineData("coffee", 600, 400, 32, 28.82849, 0.784992, 23.521)]
    public void Compare_agrees_with_the_reference_programs(
        string sample, int width, int height, int step, double psnr, double ssim, double ssimulacra2)
    {
        var picture = Sandbox.Photo(width, height, sample);
        _box.Write("a.png", Sandbox.Png(picture));
        foreach (ref byte value in picture.Samples.Span)
            value = (byte)((value / step * step) + (step / 2));
        var measured = _box.Run("compare ./a.png - --json", Sandbox.Png(picture)).Succeeded().Json;
        Assert.Equal(psnr, measured.GetProperty("psnr").GetDouble(), 1e-5);
        Assert.Equal(ssim, measured.GetProperty("ssim").GetDouble(), 1e-5);
        Assert.Equal(ssimulacra2, measured.GetProperty("ssimulacra2").GetDouble(), 0.5);
        Assert.Equal(step / 2, measured.GetProperty("maxError").GetInt32());
    }

    [Fact]
    public void Compare_reads_omk_and_refuses_another_size()
    {
        Assert.Equal(
            """{"psnr":null,"ssim":1,"ssimulacra2":100,"maxError":0,"frames":1}""",
            _box.Run("compare - ./a.png --json", Sandbox.Lossless(_photo)).Succeeded().Json.GetRawText());
        _box.Run("compare ./a.png -", Sandbox.Png(Sandbox.Photo(8, 8))).Failed(1, "a.png and standard input", "40×24 and 8×8");
    }
}
