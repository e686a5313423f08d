namespace OmegaK.Codec.Container;

/// <summary>A tile as it lies in a file.</summary>
/// <param name="IsLossless">Whether the chunk is a lossless chunk of every channel, or a lossy one of colour.</param>
/// <param name="Chunk">The coded samples.</param>
/// <param name="Alpha">The lossless chunk of alpha that follows a lossy chunk, where the picture has alpha.</param>
internal sealed record CodedTile(bool IsLossless, byte[] Chunk, byte[]? Alpha = null)
{
    /// <summary>The bytes that the tile takes in the file.</summary>
    public int Size => CheckedWriter.NumberSize(SizeField) + Chunk.Length + AlphaSize + sizeof(uint);

    public int AlphaSize => Alpha is null ? 0 : CheckedWriter.NumberSize(Alpha.Length) + Alpha.Length;

    private int SizeField => 2 * Chunk.Length + (IsLossless ? 1 : 0);

    public void Write(CheckedWriter writer)
    {
        writer.Number(SizeField);
        if (Alpha is not null)
            writer.Number(Alpha.Length);
        writer.Bytes(Chunk);
        writer.Bytes(Alpha);
    }
}
