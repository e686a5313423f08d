namespace OmegaK.Codec.Runtime;

/// <summary>A whole file in memory, which takes from a budget as it grows.</summary>
/// <param name="what">Names it in a refusal.</param>
internal sealed class HeldFile(MemoryBudget memory, string what) : MemoryStream
{
    public ReadOnlyMemory<byte> Bytes => GetBuffer().AsMemory(0, (int)Length);

    /// <summary>A stream of its own over the bytes so far.</summary>
    public MemoryStream OpenRead() => new(GetBuffer(), 0, (int)Length, writable: false);

    public override void Write(byte[] buffer, int offset, int count)
    {
        if (Position + count > Array.MaxLength)
            throw new OmkException($"{what} is held in memory, and cannot be over 2 GB");

        // The buffer doubles as it grows.
        memory.Take(2L * count, what);
        base.Write(buffer, offset, count);
    }
}
