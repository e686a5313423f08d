using OmegaK.Reference;

namespace OmegaK.Conformance.Tests;

/// <summary>
/// Damages a file and mends its checksums, and mostly its lengths, so that the damage reaches the code behind them. It does the
/// same within a preview or a patch.
/// </summary>
internal sealed class Mutator(Random random)
{
    /// <summary>The signature and the version.</summary>
    private const int BeforeWidth = 5;

    /// <summary>The lossy header's flags. Two of them, smoothsTwice and tinted, leave every chunk readable.</summary>
    private const int FlagsAt = 8, SmoothsTwice = 4, Tinted = 8;

    private readonly Damage damage = new(random);

    public byte[] Mutate(byte[] file, bool mayShrink = true)
    {
        var header = new Header(new ByteReader(file));
        List<byte[]> parts = Parts.Split(file);

        // A repacked JPEG's last list ends after its last checksum.
        byte[] end = file[parts.Sum(part => part.Length + sizeof(uint))..];
        if (header.LossyHeader is { } lossy && random.Next(header.Has(Features.Dictionary2) ? 2 : 50) == 0)
            parts[0][parts[0].AsSpan().IndexOf(lossy) + FlagsAt] ^= random.GetItems<byte>([SmoothsTwice, Tinted], 1)[0];

        if (random.Next(8) == 0)
            damage.To(parts[random.Next(parts.Count)]);
        else if (header.Sections.Find(section => section.Tag == 'v') is { } preview && random.Next(2) == 0)
            parts[0] = WithMutantPreview(parts[0], preview.Stored);
        else if (header.Has(Features.Jpeg))
            MutateOne(parts, 1, MutantOfJpegPart);
        else if (header.Timeline is { } timeline && random.Next(4) > 0)
            MutateOne(parts, parts.Count - (timeline.Frames - 1), MutantOfFrame);
        else
            MutateTiles(parts, OmkFile.Read(file), mayShrink && header.Timeline is null);
        return [.. Parts.Join(parts), .. end];
    }

    private void MutateOne(List<byte[]> parts, int first, Func<byte[], byte[]> mutantOf)
    {
        int victim = random.Next(first, parts.Count);
        parts[victim] = mutantOf(parts[victim]);
    }

    private void MutateTiles(List<byte[]> parts, OmkFile file, bool mayShrink)
    {
        var reader = new ByteReader(parts[0][BeforeWidth..]);
        (int width, int height) = (reader.Varint(), reader.Varint());
        byte[] fromLayout = parts[0][(BeforeWidth + reader.Position)..];
        int victim = random.Next(file.Tiles.Count);
        Tile tile = file.Tiles[victim];

        // Most mutants are cut down to one small tile, which keeps them quick and varies the edges.
        if (mayShrink && random.Next(8) > 0)
        {
            // A quick chunk seldom decodes at another width than its own.
            bool keepsWidth = tile.Kind != ChunkKind.Serial && random.Next(4) > 0;
            width = keepsWidth ? tile.Width : random.Next(1, Math.Min(width, 64) + 1);
            height = random.Next(1, Math.Min(height, 48) + 1);
            parts.RemoveRange(2, file.Tiles.Count - 1);
            victim = 0;
        }

        byte[][] streams = [tile.Chunk, tile.Alpha, tile.Ink ?? []];
        if (random.Next(4) == 0)
        {
            damage.To(fromLayout);
            streams = Array.ConvertAll(streams, damage.Resized);
        }
        else
        {
            streams = tile.Kind is ChunkKind.Mixed or ChunkKind.Fixed
                ? [MutantOfLanes(tile.Chunk), [], []]
                : damage.ToOneOf(streams);
        }

        tile = tile with { Chunk = streams[0], Alpha = streams[1], Ink = tile.Ink is null ? null : streams[2] };
        parts[0] = [.. parts[0][..BeforeWidth], .. Parts.Varint(width), .. Parts.Varint(height), .. fromLayout];
        parts[1 + victim] = Parts.Of(tile, file.Header.HasAlpha);
    }

    private byte[] MutantOfLanes(byte[] chunk)
    {
        var reader = new ByteReader(chunk);
        byte[] Field() => reader.Bytes((int)reader.U32());
        byte[][] fields = damage.ToOneOf(Field(), Field(), chunk[reader.Position..]);
        return [.. Parts.Word(fields[0].Length), .. fields[0], .. Parts.Word(fields[1].Length), .. fields[1], .. fields[2]];
    }

    private byte[] WithMutantPreview(byte[] header, byte[] stored)
    {
        int start = header.AsSpan().IndexOf(stored);
        byte[] mutant = [.. stored[..sizeof(uint)], .. Mutate(stored[sizeof(uint)..], mayShrink: false)];
        byte[] before = header[..(start - Parts.Varint(2 * stored.Length).Length)];
        return [.. before, .. Parts.Varint(2 * mutant.Length), .. mutant, .. header[(start + stored.Length)..]];
    }

    /// <summary>A part that is two lengths and then so many bytes is taken for a band.</summary>
    private byte[] MutantOfJpegPart(byte[] part)
    {
        // Three bytes hold the lengths of any band here, and the zeros end the varints of a part that is none.
        var reader = new ByteReader([.. part.Take(3), 0, 0]);
        (int coefficients, int quirks) = (reader.Varint(), reader.Varint());
        if (reader.Position + coefficients + quirks != part.Length)
        {
            damage.To(part);
            return part;
        }
        byte[][] chunks = damage.ToOneOf(part[reader.Position..^quirks], part[^quirks..]);
        return [.. Parts.Varint(chunks[0].Length), .. Parts.Varint(chunks[1].Length), .. chunks[0], .. chunks[1]];
    }

    private byte[] MutantOfFrame(byte[] frame)
    {
        var reader = new ByteReader(frame);
        Timeline.ReadDuration(reader);
        byte[] duration = frame[..reader.Position];
        if (reader.Varint() == 0)
        {
            damage.To(frame);
            return frame;
        }

        List<byte[]> planAndPatches = [];
        while (!reader.AtEnd)
            planAndPatches.Add(reader.Bytes(reader.Varint()));
        int victim = random.Next(planAndPatches.Count);
        planAndPatches[victim] = victim == 0 ? damage.ToOneOf(planAndPatches[0])[0] : Mutate(planAndPatches[victim]);
        return [.. duration, .. Parts.WithLength(Parts.Concat(planAndPatches.Select(Parts.WithLength)))];
    }
}
