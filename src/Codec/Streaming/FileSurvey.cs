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
        for (int tile = 0; tile < header.Grid.Count; tile++)
        {
            long start = container.Position;
            (bool isLossless, int alpha) = container.SkipTile(verify);
            Count(isLossless && header.Lossy is not null ? "lossless tiles" : "tiles", container.Position - start - alpha);
            if (alpha > 0)
                Count("alpha", alpha);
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
