using System.Runtime.InteropServices.JavaScript;
using System.Runtime.Versioning;
using OmegaK.Codec;
using OmegaK.Codec.Kernels;
using OmegaK.ImageSharp.Png;

namespace OmegaK.Web;

/// <summary>What worker.js calls. A failure reaches it as an error with the exception's message.</summary>
[SupportedOSPlatform("browser")]
internal static partial class BrowserDecoder
{
    // WebAssembly has one thread, and 2 GB for the runtime, the PNG file and its copies.
    private static readonly DecoderOptions Options = new() { Threads = 1, MaxPixels = 100_000_000 };

    [JSExport]
    public static void UseKernels(int first) => BrowserKernels.Install(first);

    /// <summary>PNG is the one form in which a browser takes exact samples together with their colour profile.</summary>
    [JSExport]
    public static byte[] Picture(byte[] file)
    {
        using var png = new MemoryStream();
        using var reader = Omk.OpenRead(new MemoryStream(file), Options);
        PngWriter.Write(reader, png, Console.Error.WriteLine);
        return png.ToArray();
    }

    [JSExport]
    public static byte[] Blocks(byte[] file) => BlockTable.Of(new MemoryStream(file), Options);

    // The SDK wants an entry point, which the worker never runs.
    private static void Main()
    {
    }
}
