using System.IO.Compression;
using OmegaK.Reference;

namespace OmegaK.Conformance.Tests;

/// <summary>Damages a still's dictionary, mends its id, and makes the file name it. That reaches clamps and wraps.</summary>
internal sealed class DictionaryMutator(Random random)
{
    private const int VersionAt = 4;

    /// <summary>A small dictionary's shapes lie in so many bytes at its start, and its restoration at its end.</summary>
    private const int ShapeBytes = 128, RestorationBytes = 2 * StoredDictionary.SetBytes;

    private readonly Damage damage = new(random);

    public Specimen Mutate(Specimen original)
    {
        byte[] body = [.. ByReference.DictionaryOf(original).Body];
        if (random.Next(8) == 0)
        {
            damage.To(body.AsSpan(..ShapeBytes));
        }
        else
        {
            Span<byte> weights = body.AsSpan(random.Next(4) == 0 ? ^RestorationBytes.. : ShapeBytes..);
            for (int left = 1 << random.Next(13); left > 0; left--)
                damage.To(weights[random.Next(weights.Length)..]);
        }

        // The pulls are too few for scattered damage to find them.
        bool isVersion1 = original.Dictionary[VersionAt] == 1;
        for (int set = 0; set < 2 && !isVersion1; set++)
        {
            int end = body.Length - set * StoredDictionary.SetBytes;
            if (random.Next(2) == 0)
                random.NextBytes(body.AsSpan((end - StoredDictionary.PullBytes)..end));
        }

        byte[] id = StoredDictionary.IdOf(body);
        byte[] dictionary = isVersion1 ? [.. original.Dictionary[..8], .. id, .. body] : Stored(body);
        var file = OmkFile.Read(original.Bytes);
        byte[] header = original.Bytes[..file.Header.Length];
        id.CopyTo(header, header.AsSpan().IndexOf(file.Header.LossyHeader));
        IEnumerable<byte[]> tiles = file.Tiles.Select(tile =>
            Parts.Of(tile with { Chunk = damage.Resized(tile.Chunk) }, file.Header.HasAlpha));
        return original with { Bytes = Parts.Join([header, .. tiles]), Dictionary = dictionary };
    }

    /// <summary>Damages the dictionary as it is stored, in its header or after it, and mends nothing.</summary>
    public Specimen MutateStored(Specimen original)
    {
        byte[] dictionary = [.. original.Dictionary];
        damage.To(dictionary.AsSpan(random.Next(3) * 2 * VersionAt));
        return original with { Dictionary = dictionary };
    }

    private byte[] Stored(byte[] body) =>
        random.Next(16) == 0 ? StoredDictionary.Packed(body, CompressionLevel.NoCompression) : StoredDictionary.Plain(body);
}
