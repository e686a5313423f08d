using OmegaK.Codec.Container;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Tests.Runtime;

public class MemoryTests
{
    private const long Megabyte = 1_000_000;

    [Fact]
    public void A_budget_refuses_what_goes_over_it_until_enough_is_given_back()
    {
        var budget = new MemoryBudget(10 * Megabyte);
        MemoryLease first = budget.Take(6 * Megabyte, "the first");
        Assert.StartsWith(
            "the second would bring the memory to 10.5 MB, over the limit of 10 MB",
            Assert.Throws<OmkException>(() => budget.Take(4_500_000, "the second")).Message);
        Assert.Equal((2, 1), (budget.Fitting(8, Megabyte), budget.Fitting(8, 99 * Megabyte)));
        budget.Fork().Take(4 * Megabyte, "a piece of work");
        first.Dispose();
        first.Dispose();
        budget.Take(10 * Megabyte, "all");
        Assert.Throws<OmkException>(() => budget.Check(1, "one more"));
    }

    [Theory]
    [InlineData(1024, 1, 3)]
    [InlineData(64, 1, 3)]
    [InlineData(64, 8, 4)]
    public void A_wide_strip_never_has_all_its_tiles_open(int side, int height, int channels)
    {
        // All at once, they would take over 60 MB.
        byte[] file = Tiled(Pictures.Photo(new(side, height, channels)), side, side == 64 ? 512 : 128);
        var options = new DecoderOptions { MaxMemory = 25 * Megabyte, Threads = 8 };
        Assert.Equal(height, Omk.Decode(file, options).Info.Height);
        Assert.Contains("over the limit of 1 MB", Refusal(() => Omk.Decode(file, options with { MaxMemory = Megabyte })));
    }

    [Fact]
    public void Windows_leave_no_seam_between_tiles_of_either_kind()
    {
        // One thread takes these tiles in several windows, and sixty-four take them in one.
        byte[] file = Omk.Encode(Pictures.Mixed(new(2200, 70, 4)), new() { Effort = 1, TileSide = 64 });
        Pictures.AssertSame(Omk.Decode(file, new() { Threads = 64 }), Omk.Decode(file, new() { Threads = 1 }));
    }

    [Fact]
    public void Rows_fit_a_limit_that_the_whole_picture_does_not()
    {
        byte[] file = Omk.Encode(new Picture(new(500, 20_000, 1)), new() { Target = Target.Lossless, TileSide = 128 });
        var options = new DecoderOptions { MaxMemory = 8 * Megabyte };
        Assert.StartsWith("the whole picture would", Refusal(() => Omk.Decode(file, options)));
        byte[] rows = new byte[500 * 20_000];
        rows[^1] = 1;
        Omk.OpenRead(new MemoryStream(file), options).ReadRows(rows);
        Assert.Equal(0, rows[^1]);
    }

    [Fact]
    public void Metadata_is_refused_as_it_inflates()
    {
        byte[] file = Omk.Encode(new Picture(new(1, 1) { Metadata = new() { Xmp = new byte[15 << 20] } }));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.StartsWith("the metadata would", Refusal(() => Omk.Decode(file, new() { MaxMemory = Megabyte })));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2 * Megabyte);
    }

    [Fact]
    public void A_tight_limit_gives_the_same_file_and_a_tighter_one_is_refused()
    {
        Picture picture = Pictures.Photo(new(512, 256));
        foreach (Target target in new[] { Target.Quality(75), Target.Lossless, Target.Psnr(34) })
        {
            var options = new EncoderOptions { Target = target, Effort = 1, TileSide = 128, Threads = 8 };
            Assert.Equal(Omk.Encode(picture, options), Omk.Encode(picture, options with { MaxMemory = 12 * Megabyte }));
            Assert.Contains("over the limit", Refusal(() => Omk.Encode(picture, options with { MaxMemory = Megabyte })));
        }
    }

    private static string Refusal(Func<object> work) => Assert.Throws<OmkException>(work).Message;

    /// <summary>A file of one lossy tile, side by side with itself.</summary>
    private static byte[] Tiled(Picture tile, int side, int count)
    {
        var one = new ContainerReader(new MemoryStream(Omk.Encode(tile, new() { Effort = 1, Clusters = 1, TileSide = side })));
        CodedTile coded = one.ReadTile(0);
        Assert.False(coded.IsLossless);
        FileHeader header = one.Header with { Info = tile.Info with { Width = side * count } };
        return ContainerWriter.ToBytes(header, [.. Enumerable.Repeat(coded, count)]);
    }
}
