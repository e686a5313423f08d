using System.Diagnostics.CodeAnalysis;
using OmegaK.Codec.Dictionaries;

namespace OmegaK.Codec;

/// <summary>Where a lossy file's flats come from. A dictionary never changes, and any number of threads may share it.</summary>
[SuppressMessage("Naming", "CA1711", Justification = "A dictionary in the sense of compression, not a collection.")]
public sealed class FlatDictionary
{
    private readonly DictionaryContent? _content;
    private readonly BuiltInDictionary? _builtIn;

    internal FlatDictionary(DictionaryContent content, bool plainOnly = false) => (_content, PlainOnly) = (content, plainOnly);

    private FlatDictionary(BuiltInDictionary builtIn, bool plainOnly = false) => (_builtIn, PlainOnly) = (builtIn, plainOnly);

    /// <summary>The flats that ship with the codec, learned from photos.</summary>
    public static FlatDictionary BuiltIn { get; } = new(BuiltInDictionary.Full);

    /// <summary>A few of those, for a web page that must download them. Its files are a little larger.</summary>
    public static FlatDictionary Compact { get; } = new(BuiltInDictionary.Compact);

    /// <summary>
    /// No stored flats: squares are coded on the plain DCT axes, or on flats learned from the picture and kept in its file.
    /// </summary>
    public static FlatDictionary None { get; } = new(BuiltInDictionary.Full, plainOnly: true);

    /// <summary>The checksum by which a file names this dictionary.</summary>
    public uint Id => _builtIn?.Id ?? Content.Id;

    internal DictionaryContent Content => _content ?? _builtIn!.Content;

    /// <summary>Whether only the plain flat of each size may be used.</summary>
    internal bool PlainOnly { get; }

    /// <summary>Reads a trained dictionary.</summary>
    /// <exception cref="OmkException">The stream does not hold a whole, undamaged dictionary.</exception>
    public static FlatDictionary Load(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var bytes = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        for (int read; (read = stream.Read(buffer)) > 0;)
        {
            bytes.Write(buffer, 0, read);
            if (bytes.Length > DictionaryFile.MaxLength)
                throw new OmkException($"not an omk dictionary: it is larger than {DictionaryFile.MaxLength / 1_000_000} MB");
        }

        return new(new DictionaryContent(bytes.GetBuffer().AsMemory(0, (int)bytes.Length), verify: true));
    }

    /// <summary>Writes the dictionary for <see cref="Load"/> to read.</summary>
    /// <exception cref="InvalidOperationException">This is <see cref="None"/>.</exception>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (PlainOnly)
            throw new InvalidOperationException("FlatDictionary.None has no flats to save.");
        stream.Write(Content.Bytes.Span);
    }

    /// <summary>What stands for this dictionary in a file of format 1.</summary>
    /// <exception cref="OmkException">Nothing does.</exception>
    internal FlatDictionary ForFormat1() =>
        _builtIn == BuiltInDictionary.Full ? new(BuiltInDictionary.Format1, PlainOnly)
        : Content.Shape.Version == 1 ? this
        : throw new OmkException($"the dictionary {Id:x8} needs format 2");
}
