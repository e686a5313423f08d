using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Tests.Runtime;

public class ThreadTests
{
    // Only a hang takes this long.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    [Fact]
    public void Threads_change_no_byte_and_no_pixel_of_full_size_tiles()
    {
        // The first tile is a wavefront of five rows of sixteen squares, and a second lies beside it.
        Picture picture = Pictures.Photo(new(1100, 300));
        var options = new EncoderOptions { Effort = 2, Threads = 1 };
        byte[] file = Omk.Encode(picture, options);
        Picture decoded = Omk.Decode(file, new() { Threads = 1 });

        // The pool adds threads only slowly, and without them nothing would race.
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(Math.Max(workers, 16), ports);
        foreach (int threads in new[] { 2, 3, 8 })
        {
            Assert.Equal(file, Omk.Encode(picture, options with { Threads = threads }));
            Pictures.AssertSame(decoded, Omk.Decode(file, new() { Threads = threads }));
        }
    }

    [Fact]
    public async Task Cancelling_frees_a_row_that_waits_on_one_whose_thread_has_left()
    {
        var encoder = LossyEncoder.For(new(), isGrey: false, QualityScale.LogStep(75, Tune.Perceptual));
        var search = new TileSearch(encoder.Codebook, new(new Planes(128, 128)), encoder.Settings);
        using var cancellation = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));
        Task second = Task.Run(() => search.SearchRow(1, cancellation.Token));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => second.WaitAsync(Patience));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_job_that_stops_has_run_every_index_below_the_last_that_it_ran(bool cancels)
    {
        for (int trial = 0; trial < 300; trial++)
        {
            using var cancellation = new CancellationTokenSource();
            bool[] ran = new bool[2000];
            Exception failure = Record.Exception(() => new Job(4, null, cancellation.Token).For(ran.Length, index =>
            {
                ran[index] = true;
                if (index >= 1000)
                    (cancels ? cancellation.Cancel : (Action)(() => throw new OmkException($"{index}")))();
            }));
            Assert.DoesNotContain(true, ran.SkipWhile(each => each));
            Assert.Equal(cancels ? new OperationCanceledException().Message : "1000", failure.Message);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_encoding_ends_when_it_is_cancelled_or_a_worker_fails(bool cancels)
    {
        using var cancellation = new CancellationTokenSource();
        var progress = new Watcher(cancels ? cancellation.Cancel : () => throw new IOException());
        var options = new EncoderOptions { Effort = 1, Threads = 6, Progress = progress };
        Task encoding = Task.Run(() => Omk.Encode(Pictures.Photo(new(256, 1024)), options, cancellation.Token));
        Exception failure = await Record.ExceptionAsync(() => encoding.WaitAsync(Patience));
        Assert.IsAssignableFrom(cancels ? typeof(OperationCanceledException) : typeof(IOException), failure);
    }

    [Fact]
    public async Task A_decoding_ends_when_a_tile_that_others_wait_on_is_damaged()
    {
        var sound = new ContainerReader(new MemoryStream(Omk.Encode(Pictures.Photo(new(600, 300)), new() { Effort = 1 })));
        byte[] chunk = sound.ReadTile(0).Chunk;
        byte[] file = ContainerWriter.ToBytes(sound.Header, [new(IsLossless: false, chunk[..(chunk.Length / 2)])]);
        await Assert.ThrowsAsync<OmkException>(() => Task.Run(() => Omk.Decode(file, new() { Threads = 6 })).WaitAsync(Patience));
    }

    [Fact]
    public void A_reader_that_has_failed_gives_no_later_tile_in_place_of_the_damaged_one()
    {
        byte[] file = Omk.Encode(Pictures.Noise(new(8, 320)), new() { Target = Target.Lossless, TileSide = 64 });
        file[200] ^= 1;
        using PictureReader reader = Omk.OpenRead(new MemoryStream(file), new() { Threads = 1 });
        for (int attempt = 0; attempt < 2; attempt++)
            Assert.Contains("tile 0 fails", Assert.Throws<OmkException>(() => reader.ReadRows(new byte[24])).Message);
    }

    private sealed class Watcher(Action act) : IProgress<double>
    {
        public void Report(double value) => act();
    }
}
