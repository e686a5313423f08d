using OmegaK.Codec.Container;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.OwnFlats;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossy;

/// <summary>A <see cref="Codebook"/> as a file's header holds it: the lossy header, and then the own flats.</summary>
internal static class StoredCodebook
{
    /// <summary>The header of a file whose lossy tiles are coded against a codebook.</summary>
    public static FileHeader Write(Codebook codebook, FileHeader header) => header with
    {
        Lossy = [.. codebook.Header.ToBytes(), .. codebook.Own.Section],
        DictionaryVersion = codebook.Version,
    };

    /// <summary>The part of a lossy file's header that can be read without its dictionary.</summary>
    public static LossyHeader ReadHeader(FileHeader header) =>
        LossyHeader.Parse(header.Lossy.AsSpan(..^OwnSection(header).Length), header.DictionaryVersion);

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
        DictionaryContent dictionary = Find(lossy.DictionaryId, trained);
        return dictionary.Shape.Version == header.DictionaryVersion
            ? new Codebook(lossy, dictionary, isGrey, OwnFlatSection.Read(OwnSection(header), memory))
            : throw new OmkException("the file is damaged: it names its dictionary with the wrong version");
    }

    private static DictionaryContent Find(uint id, FlatDictionary? trained) =>
        (trained?.Id == id ? trained.Content : BuiltInDictionary.Find(id)?.Content)
        ?? throw new OmkException(trained is null || BuiltInDictionary.Find(trained.Id) is not null
            ? $"the file needs the trained dictionary {id:x8}, and none was given"
            : $"the file needs the trained dictionary {id:x8}, not {trained.Id:x8}");
}
