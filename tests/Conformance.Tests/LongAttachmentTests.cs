namespace OmegaK.Conformance.Tests;

/// <summary>An attachment of more than one block is too large for a conformance file, so one is made here.</summary>
public sealed class LongAttachmentTests
{
    private const int Block = 1 << 20;

    [Fact]
    public void Both_decoders_join_the_blocks_of_long_attachments()
    {
        byte[] content = new byte[2 * Block + 1];
        new Random(1).NextBytes(content);
        byte[] oneBlock = [3, 0, 1, 1, 0], oneBlockAndAByte = [4, 0, 1, 1, 1];
        byte[] pixel = Corpus.Load("lossless-1x1.omk").Bytes;

        // That file's signature, version 2, its sides and layout, feature 2, two labels, and no sections. Then its tile.
        byte[] header = [.. pixel[..4], 2, .. pixel[5..8], 2, 2, .. oneBlock, .. oneBlockAndAByte, 0];
        byte[] tile = pixel[13..^4];
        var specimen = new Specimen("long.omk", Parts.Join([header, tile, .. content.Chunk(Block)]));

        Assert.Equal(new Decoded(content), ByReference.Decode(specimen, Output.Attachments));
        Assert.Equal(new Decoded(content), ByLibrary.Decode(specimen, Output.Attachments));
    }
}
