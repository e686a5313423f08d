using OmegaK.Codec;
using OmegaK.Codec.Container;

namespace OmegaK.Cli.Tests;

/// <summary>Runs omk with a hard cap on its heap, which shows any allocation that the budget does not know of.</summary>
public sealed class LimitTests : IDisposable
{
    // In hexadecimal: 64 MiB.
    private const string Cap = "DOTNET_GCHeapHardLimit=4000000";

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData(1024, 64)]
    [InlineData(64, 2)]
    public async Task The_widest_strip_decodes_under_the_cap(int side, int threads)
    {
        WriteTiled(side, width: Limits.MaxSide, height: 1);
        Assert.Equal((0, ""), await Run($"decode a.omk a.pam --threads {threads}"));
        Assert.InRange(new FileInfo(_box["a.pam"]).Length, 3 * Limits.MaxSide, 3 * Limits.MaxSide + 100);
    }

    [Fact]
    public async Task The_largest_row_of_tiles_is_refused_before_it_is_allocated()
    {
        WriteTiled(side: 64, width: Limits.MaxSide, height: 64);
        (int exitCode, string error) = await Run("decode a.omk a.pam --max-memory 50M");
        Assert.Equal(1, exitCode);
        Assert.Matches("a.omk: a row of tiles would .* over the limit of 50 MB .*--max-memory", error);
        Assert.Equal(["a.omk"], _box.Files);
    }

    /// <summary>One lossy tile, side by side with itself.</summary>
    private void WriteTiled(int side, int width, int height)
    {
        var options = new EncoderOptions { Effort = 1, Clusters = 1, TileSide = side };
        var one = new ContainerReader(new MemoryStream(Omk.Encode(new Picture(new(side, height)), options)));
        CodedTile tile = one.ReadTile(0);
        Assert.False(tile.IsLossless);
        FileHeader header = one.Header with { Info = one.Header.Info with { Width = width } };
        _box.Write("a.omk", ContainerWriter.ToBytes(header, [.. Enumerable.Repeat(tile, width / side)]));
    }

    private async Task<(int ExitCode, string Error)> Run(string line)
    {
        using var omk = _box.Start(line.Split(' '), Cap);
        try
        {
            // Only a hang takes this long.
            await omk.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(2));
            return (omk.ExitCode, await omk.StandardError.ReadToEndAsync());
        }
        finally
        {
            omk.Kill();
        }
    }
}
