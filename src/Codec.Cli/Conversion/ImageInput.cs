using System.CommandLine;
using OmegaK.Cli.Shell;
using OmegaK.Codec;
using OmegaK.Codec.Container;
using OmegaK.Codec.Reading;
using OmegaK.Codec.Runtime;
using OmegaK.ImageSharp;

namespace OmegaK.Cli.Conversion;

/// <summary>Reads an image of any kind, .omk included, and holds the options that say how.</summary>
internal sealed class ImageInput
{
    private FlatDictionary? _loaded;

    public Option<string?> Dictionary { get; } =
        Flags.Text("--dictionary", "FILE", "The trained dictionary that the file was encoded with.");

    public Option<bool> FirstFrame { get; } =
        Flags.Switch("--first-frame", "Keep only the first image of an animation or a multi-page file.");

    public Option<long?> MaxPixels { get; } = Flags.Count("--max-pixels", "Refuse more pixels, over all frames. Default: 1000M.");

    public Option<long?> MaxMemory { get; } =
        Flags.Count("--max-memory", "The most bytes to hold for one picture, such as 500M. Default: 8G.");

    /// <summary>The first bytes of a stream that can seek, which is left at its start.</summary>
    public static byte[] Head(Stream stream)
    {
        byte[] head = new byte[ImageFiles.HeadLength];
        int length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return head[..length];
    }

    public static bool HasImageExtension(string path) => Path.GetExtension(path).ToLowerInvariant() is var extension
        && (extension is ".apng" or ".tga" or ".qoi" or ".pbm" || ImageFiles.FormatOfExtension(extension) is not null);

    /// <summary>Whether a name promises an image of another format than .omk, be it one that is read or not.</summary>
    public static bool NamesOtherFormat(string path) => HasImageExtension(path)
        || Path.GetExtension(path).ToLowerInvariant() is ".avif" or ".heic" or ".heif" or ".jxl" or ".jp2" or ".svg" or ".pdf";

    /// <summary>The dictionary that was asked for, which is read only once.</summary>
    public FlatDictionary DictionaryOf(Invocation call) => _loaded ??= DictionaryNamed(call, call.Get(Dictionary));

    /// <summary>A built-in dictionary by its word, or a trained one by its path.</summary>
    public static FlatDictionary DictionaryNamed(Invocation call, string? name) => name switch
    {
        null or "builtin" => FlatDictionary.BuiltIn,
        "compact" => FlatDictionary.Compact,
        "none" => FlatDictionary.None,
        _ => CommandException.Blame(Paths.InputName(name), () =>
        {
            using var stream = call.OpenInput(name);
            return FlatDictionary.Load(stream);
        }),
    };

    public long MemoryLimit(Invocation call) => call.Get(MaxMemory) ?? MemoryBudget.DefaultLimit;

    public DecoderOptions DecoderOptions(Invocation call)
    {
        var options = new DecoderOptions { Threads = call.Threads, Dictionary = DictionaryOf(call) };
        return options with
        {
            MaxPixels = call.Get(MaxPixels) ?? options.MaxPixels,
            MaxMemory = MemoryLimit(call),
            Turner = new InnerPictures(new(MemoryLimit(call))).Turn,
        };
    }

    /// <param name="memory">A budget that other pictures share. By default, the picture has its own.</param>
    public PictureReader Open(Invocation call, Stream stream, Action<Loss> warn, MemoryBudget? memory = null)
    {
        memory ??= new(MemoryLimit(call));
        (ReadOptions(call, memory) with { Warn = warn }).CheckSingleImage(IsAnimatedOmk(stream, memory), "an animation");
        return Omk.HasSignature(Head(stream))
            ? Omk.OpenRead(stream, DecoderOptions(call) with { Memory = memory, Warn = warn })
            : ImageFiles.Open(stream, ReadOptions(call, memory) with { Warn = warn });
    }

    /// <summary>Null for a still picture, or if the first frame alone was asked for. The stream is then at its start.</summary>
    /// <inheritdoc cref="Open"/>
    public OmkAnimation? OpenAnimation(Invocation call, Stream stream, Action<Loss> warn, MemoryBudget? memory = null)
    {
        memory ??= new(MemoryLimit(call));
        if (call.Get(FirstFrame))
            return null;
        if (IsAnimatedOmk(stream, memory))
            return Omk.OpenAnimation(stream, DecoderOptions(call) with { Memory = memory });
        OmkAnimation? animation = Omk.HasSignature(Head(stream))
            ? null
            : ImageFiles.OpenAnimation(stream, ReadOptions(call, memory) with { Warn = warn });
        stream.Position = 0;
        return animation;
    }

    public ReadOptions ReadOptions(Invocation call, MemoryBudget memory) =>
        new() { FirstFrame = call.Get(FirstFrame), MaxPixels = DecoderOptions(call).MaxPixels, Memory = memory };

    public Picture Load(Invocation call, string path, MemoryBudget? memory = null) =>
        CommandException.Blame(Paths.InputName(path), () =>
        {
            using var stream = call.OpenInput(path);
            using var reader = Open(call, stream, new Losses(call.Terminal).About(Paths.InputName(path), asked: true), memory);
            Picture picture = reader.ReadAll();

            // Attachments are read from the file, which closes here.
            return new Picture(picture.Info with { Metadata = picture.Info.Metadata with { Attachments = [] } }, picture.Samples);
        });

    private static bool IsAnimatedOmk(Stream stream, MemoryBudget memory)
    {
        bool isAnimated = Omk.HasSignature(Head(stream)) && FileHeader.Read(new(stream, memory.Fork())).Timeline is not null;
        stream.Position = 0;
        return isAnimated;
    }
}
