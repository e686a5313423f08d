using OmegaK.Reference;

namespace OmegaK.Conformance.Tests;

/// <summary>Makes up lossy files on a dictionary of version 2, whose steps and filters are mostly at their limits.</summary>
internal sealed class ExtremeFile(Random random, Dictionary dictionary, int width, int height, bool grey)
{
    private const int Side = 64, LargestLevel = 16383;

    /// <summary>The bits of the context 63 that are stored as they are, and the start of its bits for "more".</summary>
    private const int RawBits = 5, FirstMore = 1792 + 63;

    private static readonly int[] Next = [0, 2, 5, 7, 1, 3, 6, 4, 2, 0, 4, 6, 3, 1, 7, 5];

    /// <summary>Notches and blocks that are noise, so that the dictionary's odds choose them.</summary>
    /// <param name="ownFlats">The tail of the lossy header, which may be empty.</param>
    public byte[] OfNoise(byte[] ownFlats)
    {
        int flats = ownFlats is [] ? 0 : new OwnFlatReader(ownFlats).Read().Count;
        return File(random.Next(16), ownFlats, (writer, tile) =>
        {
            if (flats > 0)
                WriteCensus(writer, flats, Arithmetic.DivideUp(tile.Width, 8) * Arithmetic.DivideUp(tile.Height, 8));
            return writer.Finish(random, noise: 20_000);
        });
    }

    /// <summary>Blocks whose every level is the largest, on a steady <see cref="ExtremeDictionary"/>.</summary>
    public byte[] OfLargestLevels() => File(flags: 4 * random.Next(4), [], (writer, tile) =>
    {
        WriteSquare(writer, tile, 0, 0, scale: 3);
        return writer.Finish(random, noise: 0);
    });

    private int Limit(int least, int most) => random.GetItems([least, most, most, random.Next(least, most)], 1)[0];

    private byte[] File(int flags, byte[] ownFlats, Func<ChunkWriter, Area, byte[]> finish)
    {
        byte Halves() => (byte)(16 * Limit(0, 15) + Limit(0, 15));
        byte[] logStep = BitConverter.GetBytes((short)Limit(1792, 4864));
        byte[] lossy = [.. Parts.Word(dictionary.Id), .. logStep, Halves(), Halves(), (byte)flags, .. ownFlats];

        // The layout says lossy and 16 bits, whose samples show the planes' last bits.
        byte[] sides = [.. Parts.Varint(width), .. Parts.Varint(height)];
        List<byte[]> parts = [[0x89, .. "OMK"u8, 2, .. sides, (byte)(grey ? 12 : 14), 32, .. Parts.WithLength(lossy), 0]];
        for (int y = 0; y < height; y += Side)
        {
            for (int x = 0; x < width; x += Side)
            {
                var writer = new ChunkWriter();
                WriteFilter(writer);
                byte[] chunk = finish(writer, new Area(0, 0, Math.Min(Side, width - x), Math.Min(Side, height - y)));
                parts.Add([.. Parts.Varint(2 * chunk.Length), .. chunk]);
            }
        }
        return Parts.Join(parts);
    }

    /// <summary>Half the planes have no taps, which would hide all else by driving most samples to their clamp.</summary>
    private void WriteFilter(ChunkWriter writer)
    {
        for (int plane = 0; plane < 3; plane++)
        {
            writer.Signed("strengths", Limit(-16, 15));
            int hasTaps = random.Next(2);
            writer.Bits(1, hasTaps);
            for (int t = 0; t < 18 * hasTaps; t++)
                writer.Signed("taps", Limit(-255, 255));
        }
    }

    private void WriteCensus(ChunkWriter writer, int flats, int cells)
    {
        writer.Bits(1, 1);
        for (int flat = 0, previous = 0; flat < flats; flat++)
        {
            int blocks = Math.Min(random.Next(2), cells);
            writer.Number($"census {previous}", blocks);
            (previous, cells) = (blocks, cells - blocks);
        }
    }

    private void WriteSquare(ChunkWriter writer, Area tile, int x, int y, int scale)
    {
        if (!tile.Contains(x, y))
            return;
        bool splits = scale > 0 && random.Next(3) > 0;
        if (scale > 0)
            writer.Bit("split", 16, splits, z: (1 << 30) / (16384 + Arithmetic.Exp256(1600 + 128 * 16)), count: 62);
        for (int quarter = 0; splits && quarter < 4; quarter++)
            WriteSquare(writer, tile, x + quarter % 2 * (4 << scale), y + quarter / 2 * (4 << scale), scale - 1);
        if (splits)
            return;

        Family family = dictionary.Families[scale];
        int n = family.Flats.Length, label = random.Next(n), share = 1 + (65536 - n) / n;
        writer.Symbol(label * share, label == n - 1 ? 65536 : (label + 1) * share);
        int most = family.Flats[label].Dimension + family.Tail.Length;
        WriteLevels(writer, Limit(1, most), most);
    }

    private void WriteLevels(ChunkWriter writer, int count, int most)
    {
        void Level(int j, bool value) => writer.Bit("level", j, value, dictionary.ZeroShare[j], count: 254);

        double negativeShare = random.Next(3) / 2.0;
        Level(FirstMore, true);
        for (int a = 0, q = 0; a < count; a++, q = Next[2 * q + LargestLevel % 2])
        {
            for (int k = 0; k < 14; k++)
                Level((q % 2 * 64 + 63) * 14 + k, true);
            writer.Number("escape", (LargestLevel >> RawBits) - 14);
            writer.Bits(RawBits, LargestLevel % (1 << RawBits));
            writer.Bits(1, random.NextDouble() < negativeShare ? 1 : 0);
            if (a < most - 1)
                Level(FirstMore + 2 * 64, a < count - 1);
        }
    }
}
