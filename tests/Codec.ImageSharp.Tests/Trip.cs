using System.Text;
using OmegaK.Codec;

namespace OmegaK.ImageSharp.Tests;

/// <summary>A file's way through a lossless .omk file and out again, as the command takes it.</summary>
internal sealed class Trip
{
    private readonly List<Loss> _losses = [];

    public Trip(byte[] file, ImageFormat format, bool strip = false, System.Drawing.Rectangle? crop = null)
    {
        using MemoryStream packed = new(), output = new();
        using PictureReader source = ImageFiles.Open(new MemoryStream(file), new() { Warn = _losses.Add });
        Omk.Encode(source, packed, new() { Target = Target.Lossless, Effort = 1, StripMetadata = strip, Warn = _losses.Add });
        Packed = packed.ToArray();
        using PictureReader decoded = Omk.OpenRead(new MemoryStream(Packed), new() { Crop = crop, Warn = _losses.Add });
        ImageFiles.Write(decoded, output, format, _losses.Add);
        Output = output.ToArray();
    }

    public byte[] Packed { get; }

    public byte[] Output { get; }

    /// <summary>The output, with a character for each byte.</summary>
    public string Text => Encoding.Latin1.GetString(Output);

    public PictureMetadata Metadata => Files.Read(Output).Info.Metadata;

    /// <summary>The names of what was lost, in the order of their letters.</summary>
    public string Dropped => string.Join(' ', _losses.SelectMany(loss => loss.Names).Distinct().Order(StringComparer.Ordinal));

    public string Warnings => string.Join('\n', _losses.Where(loss => !loss.IsAsked));

    public bool Has(ReadOnlySpan<byte> bytes) => Output.AsSpan().IndexOf(bytes) >= 0;
}
