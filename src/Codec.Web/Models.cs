using OmegaK.Codec;
using OmegaK.Codec.Container;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;

namespace OmegaK.Web;

/// <summary>The dictionaries and the JPEG model that the page has fetched so far, by the names of their files.</summary>
internal static class Models
{
    // WebAssembly has one thread, and 2 GB for the runtime, the file and the pixels.
    private static readonly DecoderOptions Options = new() { Threads = 1, MaxPixels = 100_000_000 };

    private static readonly Dictionary<string, FlatDictionary?> Supplied = [];
    private static readonly Dictionary<string, byte[]> Orphans = [];

    /// <summary>Options that have what a file needs. If the page has yet to fetch that, null and its name.</summary>
    public static (DecoderOptions? Options, string? Lacking) For(FileHeader header)
    {
        Options.RegionOf(header.Info);
        if (NameFor(header) is not { } name)
            return (Options, null);
        if (!Supplied.TryGetValue(name, out FlatDictionary? dictionary) && Orphans.TryGetValue(name, out byte[]? orphan))
        {
            // A dictionary that is stored as a difference needs its parent first.
            string parent = NameOf(DictionaryFile.ParentOf(orphan)!.Value);
            if (!Supplied.ContainsKey(parent))
                return (null, parent);
            dictionary = Open(name, orphan);
        }

        return Supplied.ContainsKey(name) ? (Options with { Dictionary = dictionary }, null) : (null, name);
    }

    public static void Supply(string name, byte[] bytes)
    {
        if (name == Shipped.JpegModel)
        {
            if (!name.StartsWith($"{System.IO.Hashing.Crc32.HashToUInt32(bytes):x8}", StringComparison.Ordinal))
                throw new OmkException($"the model {name} is damaged");
            (ResourceMemory.Fetched["jpeg.omkj"], Supplied[name]) = (bytes, null);
            return;
        }

        if (DictionaryFile.ParentOf(bytes) is { } parent && BuiltInDictionary.Find(parent) is not null)
            Orphans[name] = bytes;
        else
            Open(name, bytes);
    }

    private static FlatDictionary Open(string name, byte[] bytes)
    {
        var content = new DictionaryContent(bytes, verify: true);
        if (name != NameOf(content.Id))
            throw new OmkException($"the file needs the trained dictionary {name[..8]}, not {content.Id:x8}");
        if (BuiltInDictionary.Find(content.Id) is { } builtIn)
            ResourceMemory.Fetched[builtIn.Name + ".omkd"] = bytes;
        return Supplied[name] = new(content);
    }

    private static string? NameFor(FileHeader header)
    {
        if (header.IsRepacked)
            return Shipped.JpegModel;
        uint? id = header.Timeline?.DictionaryId
            ?? (header.Lossy is null ? null : StoredCodebook.ReadHeader(header).DictionaryId);
        return id is null ? null : NameOf(id.Value);
    }

    // Formatting would add to the time of a page's first picture.
    private static string NameOf(uint id) =>
        Convert.ToHexStringLower([(byte)(id >> 24), (byte)(id >> 16), (byte)(id >> 8), (byte)id]) + ".omkd";
}
