namespace OmegaK.Codec.Dictionaries;

/// <summary>The parts of a dictionary, read in place.</summary>
internal sealed class DictionaryContent
{
    public DictionaryContent(ReadOnlyMemory<byte> bytes, bool verify)
    {
        (int version, Id, Body) = DictionaryFile.Open(Bytes = bytes, verify);
        var reader = new DictionaryReader(Body);
        Shape = DictionaryShape.Read(version, reader);
        ZeroShares = reader.Take<ushort>(DictionaryShape.LevelDecisions);
        Families = new FlatFamily[DictionaryShape.Scales];
        for (int scale = 0; scale < Families.Length; scale++)
            Families[scale] = new FlatFamily(reader, Shape, scale);
        Network = new Convolution[version == 1 ? reader.Count(Convolution.MinLayers, Convolution.MaxLayers, "layers") : 0];
        for (int layer = 0; layer < Network.Length; layer++)
            Network[layer] = new Convolution(reader);
        Smoothing = version == 1 ? [] : [new(reader), new(reader)];
        if (!reader.AtEnd)
            throw new OmkException("the dictionary is damaged: it has bytes after its end");
    }

    /// <summary>The file.</summary>
    public ReadOnlyMemory<byte> Bytes { get; }

    /// <summary>What the file unpacks to.</summary>
    public ReadOnlyMemory<byte> Body { get; }

    public uint Id { get; }

    public DictionaryShape Shape { get; }

    /// <summary>The starting probabilities of the decisions that code levels.</summary>
    public Stored<ushort> ZeroShares { get; }

    /// <summary>By scale.</summary>
    public FlatFamily[] Families { get; }

    /// <summary>The restoration of version 1.</summary>
    public Convolution[] Network { get; }

    /// <summary>That of version 2: for files with an even step, and for those with a tilt.</summary>
    public SmoothingWeights[] Smoothing { get; }
}
