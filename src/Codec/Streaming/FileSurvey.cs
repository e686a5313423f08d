using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.OwnFlats;

namespace OmegaK.Codec.Streaming;

/// <summary>Walks a file from end to end and says what it holds, without decoding pixels.</summary>
internal static class FileSurvey
{
    public static OmkFileInfo Of(ContainerReader container, bool verify, int threads = 1)
    {
        if (container.Header.IsRepacked)
            return RepackedDecoder.Survey(container, verify, threads);
        FileHeader header = container.Header;
        OrderedDictionary<string, long> bytes = new() { ["header"] = container.Position - header.Sections.Sum(s => s.Size) };
        void Count(string name, long size) => bytes[name] = bytes.GetValueOrDefault(name) + size;

        ReadOnlyMemory<byte> ownSection = StoredCodebook.OwnSection(header);
        IReadOnlyList<FlatRecord> flats = OwnFlatSection.Read(ownSection, container.Memory);
        long[] blocks = new long[flats.Count];
        if (!ownSection.IsEmpty)
            (bytes["header"], bytes["ownFlats"]) = (bytes["header"] - ownSection.Length, ownSection.Length);
        if (header.Curve is { } curve)
            (bytes["header"], bytes["curve"]) = (bytes["header"] - curve.Size, curve.Size);
        foreach (Section section in header.Sections)
            Count(MetadataSections.NameOf(section), section.Size);
        for (int tile = 0; tile < header.Grid.Count; tile++)
        {
            long start = container.Position;
            TileOutline outline = flats.Count == 0
                ? container.SkipTile(verify)
                : CountBlocks(container.ReadTile(tile), header.Grid.Tile(tile).Size, header.DictionaryVersion, blocks);
            (int alpha, int ink) = (CodedTile.BlockSize(outline.Alpha), CodedTile.BlockSize(outline.Ink));
            string kind = outline.IsLossless && header.Lossy is not null ? "losslessTiles" : "tiles";
            Count(kind, container.Position - start - alpha - ink);
            if (ink > 0)
                Count("ink", ink);
            if (alpha > 0)
                Count("alpha", alpha);
        }

        container.Finish(verify);
        foreach (AttachmentLabel label in header.Attachments)
            Count(label.Name, AttachmentTable.SizeOf(label));
        if (header.Timeline is not null)
            Count("frames", container.Frames.Bytes);
        return new OmkFileInfo
        {
            FormatVersion = header.Version,
            Picture = header.Info,
            Lossless = header.Lossy is null && header.Timeline?.DictionaryId is null,
            TileSide = header.TileSide,
            PreviewSize = PreviewSection.SizeIn(header),
            DictionaryId = header.Lossy is null ? header.Timeline?.DictionaryId : StoredCodebook.ReadHeader(header).DictionaryId,
            OwnFlats = [.. flats.Zip(blocks, (flat, count) => new OwnFlatInfo(flat.Dimension, count))],
            Bytes = bytes,
            FrameCount = header.Timeline?.Frames ?? 1,
            Plays = header.Timeline?.Plays ?? 1,
            Duration = container.Frames.Duration,
            Attachments = header.Attachments,
            IsGreyAsRgb = header.Features.HasFlag(Features.Grey),
        };
    }

    private static TileOutline CountBlocks(CodedTile tile, Size size, int version, long[] blocks)
    {
        int[] census = tile.HasBlocks ? TileHead.Read(tile.Chunk, size, blocks.Length, version).Blocks : [];
        foreach ((int flat, int count) in census.Index())
            blocks[flat] += count;
        return new(tile.IsLossless, tile.Chunk.Length, tile.Alpha?.Length, tile.Ink?.Length);
    }
}
