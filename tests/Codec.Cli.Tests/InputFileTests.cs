using System.IO.Compression;
using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Tests;

public sealed class InputFileTests
{
    [Theory]
    [InlineData(1200)]
    [InlineData(17_280_000)]
    public void A_pipe_is_read_like_a_file(int length)
    {
        byte[] sent = new byte[length], received = new byte[length];
        new Random(1).NextBytes(sent);
        using var packed = new MemoryStream();
        using (var packer = new DeflateStream(packed, CompressionLevel.NoCompression, leaveOpen: true))
            packer.Write(sent);
        packed.Position = 0;

        using var pipe = new DeflateStream(packed, CompressionMode.Decompress);
        using Stream input = InputFile.Open("-", new Terminal(pipe, Stream.Null, Stream.Null));
        Assert.Equal(length, input.Length);
        input.ReadExactly(received);
        Assert.True(received.AsSpan().SequenceEqual(sent));
    }
}
