using OmegaK.Codec.Container;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.OwnFlats;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossy;

/// <summary>A <see cref="Codebook"/> as a file's header holds it: the lossy header, and then the own flats.</summary>
internal static class StoredCodebook
{
    /// <summary>The bytes that stand for a codebook in <see cref="FileHeader.Lossy"/>.</summary>
    public static byte[] Write(Codebook codebook) => [.. codebook.Header.ToBytes(), .. codebook.Own.Section];

    /// <summary>The part of a lossy file's header that can be read without its dictionary.</summary>
    public static LossyHeader ReadHeader(FileHeader header) =>
        LossyHeader.Parse(header.Lossy.AsSpan(..^OwnSection(header).Length));

    /// <summary>What follows the lossy header's fixed part.</summary>
    public static ReadOnlyMemory<byte> OwnSection(FileHeader header) =>
        header.Lossy?.Length > LossyHeader.Length ? header.Lossy.AsMemory(LossyHeader.Length) : default;

    /// <summary>The inverse of <see cref="Write"/>.</summary>
    /// <param name="header">The header of a lossy file.</param>
    /// <param name="trained">The dictionary that the user supplied, if any.</param>
    public static Codebook Read(FileHeader header, FlatDictionary? trained, MemoryBudget memory)
    {
        LossyHeader lossy = ReadHeader(header);
        bool isGrey = header.Stored.ColourChannels == 1;
        DictionaryContent dictionary = Find(lossy.DictionaryId, trained).Content;
        return new Codebook(lossy, dictionary, isGrey, OwnFlatSection.Read(OwnSection(header), memory));
    }

    private static FlatDictionary Find(uint id, FlatDictionary? trained)
    {
        if (trained?.Id == id)
            return trained;
        if (FlatDictionary.BuiltIn.Id == id)
            return FlatDictionary.BuiltIn;
        throw new OmkException(trained is null || trained.Id == FlatDictionary.BuiltIn.Id
            ? $"the file needs the trained dictionary {id:x8}, and none was given"
            : $"the file needs the trained dictionary {id:x8}, not {trained.Id:x8}");
    }
}
