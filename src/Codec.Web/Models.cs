using OmegaK.Codec;
using OmegaK.Codec.Container;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Web;

/// <summary>The dictionaries and the JPEG model that the page has fetched so far, by the names of their files.</summary>
internal static class Models
{
    // WebAssembly has one thread, and 2 GB for the runtime, the file and the pixels.
    private static readonly DecoderOptions Options = new() { Threads = 1, MaxPixels = 100_000_000 };

    private static readonly Dictionary<string, FlatDictionary?> Supplied = [];

    /// <summary>Options that have what a file needs. If the page has yet to fetch that, null and its name.</summary>
    public static (DecoderOptions? Options, string? Lacking) For(FileHeader header)
    {
        Options.RegionOf(header.Info);
        return NameFor(header) is not { } name ? (Options, null)
            : Supplied.TryGetValue(name, out FlatDictionary? dictionary) ? (Options with { Dictionary = dictionary }, null)
            : (null, name);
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

        // The plain part bears the id of the whole. It came through gzip, which has a checksum of its own.
        var content = new DictionaryContent(bytes, verify: name.EndsWith(".omkd", StringComparison.Ordinal));
        Supplied[name] = name.StartsWith($"{content.Id:x8}", StringComparison.Ordinal)
            ? new(content)
            : throw new OmkException($"the file needs the trained dictionary {name[..8]}, not {content.Id:x8}");
    }

    private static string? NameFor(FileHeader header)
    {
        if (header.IsRepacked)
            return Shipped.JpegModel;
        if (header.Timeline?.DictionaryId is { } ofFrames)
            return $"{ofFrames:x8}.omkd";
        if (header.Lossy is null)
            return null;
        LossyHeader lossy = StoredCodebook.ReadHeader(header);
        string whole = $"{lossy.DictionaryId:x8}.omkd";
        return lossy is { PlainOnly: true, DictionaryId: Shipped.DictionaryId } && !Supplied.ContainsKey(whole)
            ? $"{lossy.DictionaryId:x8}.omkp"
            : whole;
    }
}
