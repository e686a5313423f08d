using System.Runtime.InteropServices;
using OmegaK.Codec;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Memory;
using SixLabors.ImageSharp.PixelFormats;

namespace OmegaK.ImageSharp;

/// <summary>Gives any row of a decoded picture.</summary>
internal delegate ReadOnlySpan<byte> RowsOf(int y);

/// <summary>The only way in to ImageSharp's coders. They get bare pixels and bare bitstreams, never metadata.</summary>
internal static class ImageSharpCoders
{
    /// <summary>
    /// Fresh arrays take no memory until they are written, whereas the default pool clears all that a header asks for.
    /// </summary>
    private static readonly Configuration Lazy = new() { MemoryAllocator = new SimpleGcMemoryAllocator() };

    /// <summary>Encodes 8-bit grey, RGB or RGBA.</summary>
    public static ReadOnlySpan<byte> Encode(Picture picture, IImageEncoder encoder) => picture.Info.Channels switch
    {
        1 => Encode<L8>(picture, encoder),
        3 => Encode<Rgb24>(picture, encoder),
        _ => Encode<Rgba32>(picture, encoder),
    };

    /// <summary>Decodes to 8-bit RGBA; null if the decoder fails.</summary>
    public static RowsOf? TryDecode(byte[] file, IImageDecoder decoder)
    {
        try
        {
            // Its pixels are a plain array, which needs no disposing.
            Image<Rgba32> image = decoder.Decode<Rgba32>(Lazy, new MemoryStream(file), default);
            return y => MemoryMarshal.AsBytes(image.Frames.RootFrame.PixelBuffer.DangerousGetRowSpan(y));
        }
        // Damage surfaces as whichever exception the decoder runs into first.
        catch (Exception e) when (e is not (OutOfMemoryException or OmkException))
        {
            return null;
        }
    }

    private static ReadOnlySpan<byte> Encode<TPixel>(Picture picture, IImageEncoder encoder)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        using var image = Image.WrapMemory<TPixel>(Lazy, picture.Samples, picture.Info.Width, picture.Info.Height);
        using var file = new MemoryStream();
        encoder.Encode(image, file);
        return file.GetBuffer().AsSpan(0, (int)file.Length);
    }
}
