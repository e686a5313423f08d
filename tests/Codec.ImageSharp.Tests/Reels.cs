using System.Drawing;
using OmegaK.Codec;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Frames;
using OmegaK.ImageSharp.Gif;
using OmegaK.ImageSharp.Png;
using OmegaK.ImageSharp.WebP;
using static OmegaK.ImageSharp.Tests.Files;

namespace OmegaK.ImageSharp.Tests;

/// <summary>Builds animations of four pixels in a row. A pixel is a letter, and a dot is transparent.</summary>
internal static class Reels
{
    private const string Letters = "rgb.hH";

    private static readonly byte[][] Colours =
        [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [0, 0, 0, 0], [0, 0, 200, 100], [200, 0, 0, 100]];

    /// <summary>Layers that use every disposal that the three formats share.</summary>
    public static (int X, string Pixels, Disposal Disposal, Blend Blend)[] Common =>
    [
        (0, "rrrr", Disposal.Keep, Blend.Over), (2, "g.", Disposal.Clear, Blend.Over), (0, ".b", Disposal.Keep, Blend.Over),
    ];

    public static byte[][] OfEachFormat(params (int X, string Pixels, Disposal Disposal, Blend Blend)[] layers) =>
        [Gif(repeats: 2, layers), Apng(hidesDefault: false, layers), WebP(layers)];

    public static OmkAnimation Open(byte[] file, ReadOptions options = null) =>
        ImageFiles.OpenAnimation(new MemoryStream(file), options ?? new());

    public static string[] Spelled(OmkAnimation animation) =>
    [
        .. animation.Frames.Select(frame => string.Concat(frame.Picture.Samples.ToArray().Chunk(animation.Info.Channels).Select(
            pixel => pixel is [_, _, _, 0] ? "."
                : Array.FindIndex(Colours, colour => colour.AsSpan().StartsWith(pixel)) is >= 0 and int at ? Letters[at..(at + 1)]
                : $"({string.Join(' ', pixel)})"))),
    ];

    public static byte[] Written(OmkAnimation animation, ImageFormat format, List<string> dropped = null)
    {
        using var file = new MemoryStream();
        ImageFiles.Write(animation, file, format, loss => dropped?.AddRange(loss.Names));
        return file.ToArray();
    }

    /// <summary>Layer n lasts 10 n + 10 milliseconds, as in the other two.</summary>
    public static byte[] Gif(int? repeats, params (int X, string Pixels, Disposal Disposal, Blend Blend)[] layers) =>
    [
        .. "GIF89a"u8, 4, 0, 1, 0, 0x81, 0, 0, .. Colours[..4].SelectMany(colour => colour[..3]),
        .. repeats is { } count ? Bytes($"!\u00FF\vNETSCAPE2.0\u0003\u0001{(char)count}\0\0") : [],
        .. layers.SelectMany((layer, index) =>
        {
            byte[] data = LzwWriter.Compress([.. layer.Pixels.Select(letter => (byte)Letters.IndexOf(letter))], 2);
            return (byte[])
            [
                0x21, 0xF9, 4, (byte)((int)layer.Disposal + 1 << 2 | (layer.Pixels.Contains('.') ? 1 : 0)),
                (byte)(index + 1), 0, 3, 0,
                0x2C, (byte)layer.X, 0, 0, 0, (byte)layer.Pixels.Length, 0, 1, 0, 0, 2, (byte)data.Length, .. data, 0,
            ];
        }),
        0x3B,
    ];

    public static byte[] Apng(bool hidesDefault, params (int X, string Pixels, Disposal Disposal, Blend Blend)[] layers)
    {
        List<(string, byte[])> chunks = [Header(4, 1, 8, PngColour.Rgba), ("acTL", [0, 0, 0, (byte)layers.Length, 0, 0, 0, 3])];
        if (hidesDefault)
            chunks.Add(Data([0, .. Rgba("gggg")]));
        byte sequence = 0;
        foreach ((int index, var layer) in layers.Index())
        {
            var area = new Rectangle(layer.X, 0, layer.Pixels.Length, 1);
            var control = new ApngControl(area, TimeSpan.FromMilliseconds(10 * index + 10), layer.Disposal, layer.Blend);
            (string name, byte[] data) = Data([0, .. Rgba(layer.Pixels)]);
            chunks.Add(("fcTL", control.ToBytes(sequence++)));
            chunks.Add(index == 0 && !hidesDefault ? (name, data) : ("fdAT", [0, 0, 0, sequence++, .. data]));
        }

        return PngFile([.. chunks]);
    }

    public static byte[] WebP(params (int X, string Pixels, Disposal Disposal, Blend Blend)[] layers)
    {
        using var file = new MemoryStream();
        Riff.Write(file,
        [
            ("VP8X", new byte[] { 0x12, 0, 0, 0, 3, 0, 0, 0, 0, 0 }), ("ANIM", new byte[] { 9, 9, 9, 255, 3, 0 }),
            .. layers.Select((layer, index) => ("ANMF", (ReadOnlyMemory<byte>)(byte[])
            [
                (byte)(layer.X / 2), 0, 0, 0, 0, 0, (byte)(layer.Pixels.Length - 1), 0, 0, 0, 0, 0, (byte)(10 * index + 10), 0, 0,
                (byte)((int)layer.Disposal | (layer.Blend == Blend.Replace ? 2 : 0)),
                .. Write(new(new(layer.Pixels.Length, 1, 4), Rgba(layer.Pixels)), ImageFormat.WebP)[Riff.FileHeaderBytes..],
            ])),
        ]);
        return file.ToArray();
    }

    private static byte[] Rgba(string pixels) => [.. pixels.SelectMany(letter => Colours[Letters.IndexOf(letter)])];
}
