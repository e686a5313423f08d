namespace OmegaK.Reference;

/// <summary>format-jpeg.md, "Quirks": one band's. Each call reads a number.</summary>
internal sealed class Quirks(byte[] chunk)
{
    private readonly RangeCoder? coder = chunk.Length == 0 ? null : new RangeCoder(chunk);
    private readonly AdaptiveNumber spare = new(), split = new(), overrun = new(), pad = new(), stray = new();

    public long Spare() => Read(spare);

    public long Split() => Read(split);

    public long Overrun() => Read(overrun);

    public long Pad() => Read(pad);

    public byte[] StrayBytes() => Table((int)Read(stray), _ => (byte)coder!.Bits(8));

    private long Read(AdaptiveNumber number) => coder is null ? 0 : number.Read(coder);
}
