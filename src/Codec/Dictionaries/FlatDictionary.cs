using System.Diagnostics.CodeAnalysis;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec;

/// <summary>Where a lossy file's flats come from. A dictionary never changes, and any number of threads may share it.</summary>
[SuppressMessage("Naming", "CA1711", Justification = "A dictionary in the sense of compression, not a collection.")]
public sealed class FlatDictionary
{
    private static readonly Lazy<DictionaryContent> Embedded = new(() => new(ResourceMemory.Open("builtin.omkd"), verify: false));

    private readonly DictionaryContent? _content;

    internal FlatDictionary(DictionaryContent? content, bool plainOnly = false)
    {
        _content = content;
        PlainOnly = plainOnly;
    }

    /// <summary>The flats that ship with the codec, learned from photos.</summary>
    public static FlatDictionary BuiltIn { get; } = new(null);

    /// <summary>
    /// No stored flats: squares are coded on the plain DCT axes, or on flats learned from the picture and kept in its file.
    /// </summary>
    public static FlatDictionary None { get; } = new(null, plainOnly: true);

    /// <summary>The checksum by which a file names this dictionary.</summary>
    public uint Id => Content.Id;

    internal DictionaryContent Content => _content ?? Embedded.Value;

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
            if (bytes.Length > DictionaryContent.MaxLength)
                throw new OmkException($"not an omk dictionary: it is larger than {DictionaryContent.MaxLength / 1_000_000} MB");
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
}
