using OmegaK.Codec.Container;

namespace OmegaK.Codec.Streaming;

/// <summary>Walks a file from end to end and says what it holds, without decoding pixels.</summary>
internal static class FileSurvey
{
    public static OmkFileInfo Of(ContainerReader container, bool verify)
    {
        FileHeader header = container.Header;
        OrderedDictionary<string, long> bytes = new() { ["header"] = container.Position - header.Sections.Sum(s => s.Size) };
        void Count(string name, long size) => bytes[name] = bytes.GetValueOrDefault(name) + size;

        foreach (Section section in header.Sections)
            Count(MetadataSections.NameOf(section), section.Size);
        for (int chunk = 0; chunk < header.Grid.Count * header.ChunksPerTile; chunk++)
        {
            long start = container.Position;
            if (verify)
                container.ReadChunk();
            else
                container.SkipChunk();
            Count(chunk % header.ChunksPerTile == 0 ? "tiles" : "alpha", container.Position - start);
        }

        container.Finish();
        return new OmkFileInfo
        {
            FormatVersion = FileHeader.Version,
            Picture = header.Info,
            Lossless = header.Lossy is null,
            TileSide = header.TileSide,
            DictionaryId = header.Lossy is null ? null : LossySetup.ReadHeader(header).DictionaryId,
            Bytes = bytes,
        };
    }
}
