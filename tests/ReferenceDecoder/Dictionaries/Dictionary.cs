namespace OmegaK.Reference;

/// <summary>format-dictionary.md, "The body".</summary>
internal sealed class Dictionary
{
    public Dictionary(long id, int version, byte[] body)
    {
        (Id, Version) = (id, version);
        var reader = new ByteReader(body);
        Shape[] shapes = Table(4, scale => Shape.Read(reader, version, scale));
        Count = Array.ConvertAll(shapes, shape => shape.Flats.Length);
        ZeroShare = Table(1984, _ => reader.U16());
        Families = Table(4, scale => new Family(reader, version, scale, shapes[scale], Count.Sum()));
        if (version == 1)
            RestorationLayers = Table(Shape.Number(reader, 2, 8), _ => new RestorationLayer(reader));
        else
            Sets = Table(2, _ => SmoothingSet.Read(reader));
        RefuseIf(!reader.AtEnd, "The dictionary's body goes on after its restoration.");
    }

    public long Id { get; }

    public int Version { get; }

    public int[] Count { get; }

    public long[] ZeroShare { get; }

    public Family[] Families { get; }

    /// <summary>Version 1's restoration.</summary>
    public RestorationLayer[] RestorationLayers { get; } = [];

    /// <summary>Version 2's restoration.</summary>
    public SmoothingSet[] Sets { get; } = [];
}

internal sealed record SmoothingSet(long[][] Filter, long[][][] Ramp, long[][][] Pull)
{
    public static SmoothingSet Read(ByteReader reader) => new(
        Table(175, _ => Table(40, _ => reader.I8())),
        Table(12, _ => Table(2, _ => Table(16, _ => reader.I8()))),
        Table(2, _ => Table(2, _ => Table(8, _ => reader.I8()))));
}
