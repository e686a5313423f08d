using OmegaK.Cli.Conversion;
using OmegaK.Codec;

namespace OmegaK.Cli.Tests;

/// <summary>An output is only ever replaced by, or stands in for, its own source.</summary>
public sealed class OwnSourceTests : IDisposable
{
    private const string Encode = "encode ./in ./out --lossless --json";

    private static readonly DateTime Date = new(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);
    private static readonly Picture Cat = Sandbox.Photo(), Cup = Sandbox.Photo(sample: "coffee");

    private readonly Sandbox _box = new();

    public OwnSourceTests() => Put("in/a.png", Sandbox.Png(Cat));

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData(true, -1, "")]
    [InlineData(true, 0, "")]
    [InlineData(true, 1, "")]
    [InlineData(true, 1, " --force")]
    [InlineData(false, -1, "")]
    [InlineData(false, 0, "")]
    [InlineData(false, 1, "")]
    [InlineData(false, 1, " --force")]
    public void A_namesake_added_later_gets_an_output_of_its_own(bool stamped, int daysLater, string force)
    {
        _box.Run(stamped ? Encode : "encode ./in/a.png ./out/ --lossless").Succeeded();
        File.Move(_box["in/a.png"], _box["a.png"]);
        Put("in/a.jpg", Sandbox.Png(Cup), daysLater);
        Assert.Contains("a.jpg.omk", _box.Run(Encode + force).Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal(Sandbox.Lossless(Cat), _box.Read("out/a.omk"));
        Assert.Equal(Sandbox.Lossless(Cup), _box.Read("out/a.jpg.omk"));

        File.Move(_box["a.png"], _box["in/a.png"]);
        AssertCounts(converted: 0, upToDate: 2, _box.Run(Encode));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(0)]
    [InlineData(1)]
    public void Another_file_of_the_same_name_loses_nothing(int daysLater)
    {
        _box.Run(Encode).Succeeded();
        Put("card/a.png", Sandbox.Png(Cup), daysLater);
        AssertCounts(converted: 0, upToDate: 0, _box.Run("encode ./card ./out --json"), exitCode: 1);
        Assert.Equal(Sandbox.Lossless(Cat), _box.Read("out/a.omk"));
    }

    [UnixFact]
    public void A_source_that_was_written_to_is_redone_whatever_its_date()
    {
        _box.Run(Encode).Succeeded();
        Put("in/a.png", Sandbox.Png(Cup));
        AssertCounts(converted: 1, upToDate: 0, _box.Run(Encode));
        Assert.Contains(Sandbox.Lossless(Cup), Directory.GetFiles(_box["out"]).Select(File.ReadAllBytes));
    }

    [LinuxFact]
    public void A_source_that_changed_without_being_written_to_does_not_replace_its_output()
    {
        // No test can make a disk rot. So the output is born again, with its stamp, after the source has changed.
        _box.Run(Encode).Succeeded();
        (byte[] kept, Stamp stamp) = (_box.Read("out/a.omk"), Stamp.On(_box["out/a.omk"]).Value);
        Put("in/a.png", Sandbox.Png(Cup));
        File.Delete(_box["out/a.omk"]);
        Thread.Sleep(50); // A few ticks of the file system's clock.
        Put("out/a.omk", kept);
        stamp.PutOn(_box["out/a.omk"]);

        Outcome refused = _box.Run(Encode);
        AssertCounts(converted: 0, upToDate: 0, refused, exitCode: 1);
        Assert.Contains("may be damaged", refused.Text);
        Assert.Equal(kept, _box.Read("out/a.omk"));
        AssertCounts(converted: 1, upToDate: 0, _box.Run($"{Encode} --force"));
    }

    [Fact]
    public void An_output_that_was_written_over_no_longer_counts()
    {
        _box.Run(Encode).Succeeded();
        Put("out/a.omk", Sandbox.Lossless(Cup));
        AssertCounts(converted: 1, upToDate: 0, _box.Run(Encode));
        Assert.Equal(Sandbox.Lossless(Cup), _box.Read("out/a.omk"));
    }

    [Fact]
    public void Outputs_without_a_stamp_are_known_by_their_pictures()
    {
        Put("out/a.omk", Omk.Encode(Cat), daysLater: 1);
        AssertCounts(converted: 0, upToDate: 1, _box.Run("encode ./in ./out --json"));
        AssertCounts(converted: 0, upToDate: 0, _box.Run(Encode), exitCode: 1);
        AssertCounts(converted: 0, upToDate: 0, _box.Run("decode ./out ./in --json"), exitCode: 1);
        Put("back/a.png", Sandbox.Png(Omk.Decode(_box.Read("out/a.omk"))), daysLater: 2);
        AssertCounts(converted: 0, upToDate: 1, _box.Run("decode ./out ./back --json"));
    }

    [UnixFact]
    public void A_lossless_run_redoes_an_output_that_was_lossy_or_stripped()
    {
        var described = new Picture(Cat.Info with { Metadata = new() { Xmp = "<x/>"u8.ToArray() } }, Cat.Samples);
        Put("in/a.png", Sandbox.Png(described));
        foreach (string less in new[] { "-q 30", "--lossless --strip" })
        {
            _box.Run($"encode ./in ./out --force {less}").Succeeded();
            AssertCounts(converted: 0, upToDate: 1, _box.Run($"encode ./in ./out --json {less}"));
            AssertCounts(converted: 1, upToDate: 0, _box.Run(Encode));
            Assert.Equal(Sandbox.Lossless(described), _box.Read("out/a.omk"));
            AssertCounts(converted: 0, upToDate: 1, _box.Run(Encode));
        }
    }

    [Theory]
    [InlineData("--preview")]
    [InlineData("--crop 0,0,40,8")]
    public void A_part_of_a_picture_does_not_count_as_the_whole(string part)
    {
        _box.Run(Encode).Succeeded();
        _box.Run($"decode ./out ./back {part}").Succeeded();
        AssertCounts(converted: 0, upToDate: 1, _box.Run($"decode ./out ./back --json {part}"));
        AssertCounts(converted: 0, upToDate: 0, _box.Run("decode ./out ./back --json"), exitCode: 1);
    }

    [Fact]
    public void A_temporary_file_that_a_killed_run_left_is_ignored()
    {
        _box.Run(Encode).Succeeded();
        Put("out/.omk-0123456789abcdef.tmp", Sandbox.Lossless(Cup)[..100]);
        _box.Run("info ./out --verify").Succeeded();
        AssertCounts(converted: 1, upToDate: 0, _box.Run("decode ./out ./back --json"));
    }

    [Fact]
    public void Decoding_neither_replaces_nor_counts_on_another_picture()
    {
        Put("out/a.omk", Sandbox.Lossless(Cup), daysLater: -1);
        AssertCounts(converted: 0, upToDate: 0, _box.Run("decode ./out ./in --json"), exitCode: 1);
        _box.Run("decode ./out ./back").Succeeded();
        AssertCounts(converted: 0, upToDate: 1, _box.Run("decode ./out ./back --json"));
        Put("out/a.omk", Sandbox.Lossless(Cat), daysLater: -1);
        AssertCounts(converted: 0, upToDate: 0, _box.Run("decode ./out ./back --json"), exitCode: 1);
        Assert.Equal(Sandbox.Png(Cup), _box.Read("back/a.png"));
    }

    [Theory]
    [InlineData(20)]
    [InlineData(90)]
    public void A_lossy_copy_is_told_from_a_picture_with_one_small_change(int quality)
    {
        Picture photo = Sandbox.Photo(200, 160);
        Picture copy = Omk.Decode(Omk.Encode(photo, new EncoderOptions { Target = Target.Quality(quality), Effort = 1 }));
        Assert.True(Likeness.Holds(photo.OpenReader(), copy.OpenReader()));
        for (int y = 50; y < 60; y++)
            photo.Row(y).Slice(3 * 100, 3 * 10).Fill(255);
        Assert.False(Likeness.Holds(photo.OpenReader(), copy.OpenReader()));
    }

    [Fact]
    public void Pictures_of_ten_bits_in_sixteen_are_told_apart()
    {
        static Picture Narrow(Picture photo)
        {
            var narrow = new Picture(photo.Info with { BitDepth = 16 });
            for (int i = 0; i < photo.Samples.Length; i++)
                BitConverter.TryWriteBytes(narrow.Samples.Span[(2 * i)..], (ushort)(4 * photo.Samples.Span[i]));
            return narrow;
        }

        Picture copy = Omk.Decode(Omk.Encode(Narrow(Cat)));
        Assert.True(Likeness.Holds(Narrow(Cat).OpenReader(), copy.OpenReader()));
        Assert.False(Likeness.Holds(Narrow(Cup).OpenReader(), copy.OpenReader()));
    }

    private static void AssertCounts(int converted, int upToDate, Outcome outcome, int exitCode = 0)
    {
        Assert.StartsWith($$"""{"converted":{{converted}},"upToDate":{{upToDate}},""", outcome.Text, StringComparison.Ordinal);
        Assert.Equal(exitCode, outcome.ExitCode);
    }

    private void Put(string name, byte[] content, int daysLater = 0)
    {
        _box.Write(name, content);
        File.SetLastWriteTimeUtc(_box[name], Date.AddDays(daysLater));
    }
}
