namespace OmegaK.Reference;

/// <summary>format-lossy.md, "The dictionary".</summary>
internal sealed class Dictionary
{
    public Dictionary(byte[] bytes)
    {
        RefuseIf(bytes.Length > 32_000_000, "The dictionary is too long.");
        var reader = new ByteReader(bytes);
        RefuseIf(!reader.Bytes(4).AsSpan().SequenceEqual("omkD"u8), "The dictionary's signature is wrong.");
        RefuseIf(reader.U32() != 1, "The dictionary's version is not 1.");
        Id = reader.U32();
        RefuseIf(Id != Crc32.Of(bytes.AsSpan(reader.Position)), "The dictionary's id is wrong.");
        Count = Table(4, _ => (int)reader.I32());
        RefuseIf(Count.Min() < 1 || Count.Max() > 256, "A count of flats is outside its range.");
        ZeroShare = Table(1984, _ => reader.U16());
        Families = Table(4, scale => new Family(reader, scale, Count));
        long depth = reader.I32();
        RefuseIf(depth is < 2 or > 8, "The restoration's depth is outside its range.");
        RestorationLayers = Table((int)depth, _ => new RestorationLayer(reader));
        RefuseIf(!reader.AtEnd, "The dictionary goes on after its last layer.");
    }

    public static Dictionary BuiltIn { get; } = new(DataFile.Read("builtin.omkd"));

    public long Id { get; }

    public int[] Count { get; }

    public long[] ZeroShare { get; }

    public Family[] Families { get; }

    public RestorationLayer[] RestorationLayers { get; }
}
