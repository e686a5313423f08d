using OmegaK.Codec;
using OmegaK.Codec.Container;
using OmegaK.ImageSharp.Png;

namespace OmegaK.Web;

/// <summary>What a worker asks for, through <see cref="Gateway"/>.</summary>
internal static class BrowserDecoder
{
    private static readonly Dictionary<int, ArrivingFile> Files = [];

    /// <summary>What must be supplied before <see cref="Picture"/> or <see cref="Blocks"/> can take a file.</summary>
    public static string? LackingFor(byte[] file) => ModelsFor(file).Lacking;

    /// <summary>PNG is the one form in which a browser takes exact samples together with their metadata.</summary>
    public static byte[] Picture(byte[] file)
    {
        if (new ContainerReader(new MemoryStream(file)).Header.Timeline is not null)
            return AnimatedPng(file);
        using var png = new MemoryStream();
        using var reader = Omk.OpenRead(new MemoryStream(file), ModelsFor(file).Options);
        PngWriter.Write(reader, png, _ => { });
        return png.ToArray();
    }

    public static byte[] Blocks(byte[] file) => BlockTable.Of(new MemoryStream(file), ModelsFor(file).Options!);

    /// <summary>Adds the bytes that have arrived, and takes a step with them.</summary>
    /// <returns>The stage; the picture's width, height, channels and bit depth; and the rectangle that was made.</returns>
    public static int[] Step(int id, byte[] bytes, bool isComplete)
    {
        if (!Files.TryGetValue(id, out ArrivingFile? file))
            Files[id] = file = new();
        file.Add(bytes, isComplete);
        int stage = (int)file.Step();
        return file is { Info: { } info, Made: ({ Info: var part }, var corner) }
            ? [stage, info.Width, info.Height, info.Channels, info.BitDepth, corner.X, corner.Y, part.Width, part.Height]
            : [stage];
    }

    public static string? Lacking(int id) => Files[id].Lacking;

    public static ReadOnlySpan<byte> Samples(int id) => Files[id].Made.Pixels!.Samples.Span;

    /// <summary>A whole animation as a PNG that the browser plays. A still picture has no bytes here.</summary>
    public static byte[] Played(int id) => Files[id].Animation is { } file ? AnimatedPng(file) : [];

    /// <summary>The PNG chunks that say what the picture's colours mean. There are none for sRGB.</summary>
    public static byte[] Colour(int id)
    {
        PictureMetadata colour = PreviewSection.InfoOf(Files[id].Info!).Metadata;
        if (colour.IccProfile.IsEmpty && colour.Cicp.IsEmpty
            && (!colour.SrgbIntent.IsEmpty || (colour.Gamma.IsEmpty && colour.Chromaticities.IsEmpty)))
        {
            return [];
        }

        using var chunks = new MemoryStream();
        foreach ((string name, ReadOnlyMemory<byte> body) in PngMetadata.ToChunks(Files[id].Info!.Metadata))
        {
            if (!body.IsEmpty && name is "cICP" or "sRGB" or "iCCP" or "gAMA" or "cHRM" or "mDCV" or "cLLI")
                PngWriter.WriteChunk(chunks, name, body.Span);
        }

        return chunks.ToArray();
    }

    public static void Close(int id)
    {
        if (Files.Remove(id, out ArrivingFile? file))
            file.Dispose();
    }

    private static byte[] AnimatedPng(byte[] file)
    {
        using var png = new MemoryStream();
        ApngWriter.Write(Omk.OpenAnimation(new MemoryStream(file), ModelsFor(file).Options), png, _ => { });
        return png.ToArray();
    }

    private static (DecoderOptions? Options, string? Lacking) ModelsFor(byte[] file) =>
        Models.For(new ContainerReader(new MemoryStream(file)).Header);
}
