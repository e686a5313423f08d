namespace OmegaK.Codec.Container;

/// <summary>An inflater takes a stream that is cut short for a whole one. Only its asking for more gives that away.</summary>
internal sealed class UnendingStream(byte[] bytes) : MemoryStream(bytes)
{
    public override int Read(byte[] buffer, int offset, int count) =>
        Position < Length ? base.Read(buffer, offset, count) : throw new InvalidDataException("The last block is missing.");
}
