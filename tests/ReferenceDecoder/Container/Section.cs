using System.IO.Compression;

namespace OmegaK.Reference;

/// <summary>format.md, "Sections". No section changes a sample, so their content is only checked.</summary>
internal sealed record Section(char Tag, bool Deflated, byte[] Stored)
{
    private const int MostBytes = 16 * MiB;

    public static List<Section> ReadAll(ByteReader reader)
    {
        var sections = new List<Section>();
        var known = new HashSet<char>();
        long allStored = 0, allContent = 0;
        for (char tag = (char)reader.U8(); tag != 0; tag = (char)reader.U8())
        {
            RefuseIf(!char.IsAsciiLetterLower(tag), $"The section with the tag {(int)tag} must be understood.");
            int size = reader.Varint();
            byte[] stored = reader.Bytes(size / 2);
            sections.Add(new Section(tag, Deflated: size % 2 == 1, stored));
            allStored += stored.Length;
            RefuseIf(sections.Count > 64 || allStored > MostBytes, "The sections are too many or too long.");
            if (Lengths(tag) is not var (least, most))
                continue;

            RefuseIf(!known.Add(tag), "A section repeats.");
            long content = size % 2 == 1 ? InflatedLength(stored) : stored.Length;
            allContent += content;
            RefuseIf(content < least || content > most, "A section's content has the wrong length.");
            RefuseIf(allContent > MostBytes, "The sections' content is too long.");
        }
        return sections;
    }

    private static (int Least, int Most)? Lengths(char tag) => tag switch
    {
        'i' => (1, MostBytes),
        'g' => (4, 4),
        'h' => (32, 32),
        'c' => (4, 4),
        's' => (1, 1),
        'r' => (9, 9),
        'e' => (1, MostBytes),
        'x' => (1, MostBytes),
        _ => null,
    };

    private static long InflatedLength(byte[] stored)
    {
        using var inflater = new DeflateStream(new StoredBytes(stored), CompressionMode.Decompress);
        byte[] buffer = new byte[4096];
        long length = 0;
        try
        {
            while (length <= MostBytes && inflater.Read(buffer) is > 0 and int read)
                length += read;
        }
        catch (InvalidDataException)
        {
            throw new RefusalException("A deflated section is malformed.");
        }
        return length;
    }

    /// <summary>DeflateStream takes a stream that is cut short for a whole one. Its asking for more gives that away.</summary>
    private sealed class StoredBytes(byte[] stored) : MemoryStream(stored)
    {
        public override int Read(byte[] buffer, int offset, int count)
        {
            RefuseIf(Position == Length, "A deflated section ends before its last block does.");
            return base.Read(buffer, offset, count);
        }
    }
}
