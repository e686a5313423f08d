using System.Reflection;
using System.Security.Cryptography;
using OmegaK.Codec;
using OmegaK.Reference;

namespace OmegaK.Conformance.Tests;

/// <summary>A conformance file, or a mutant of one, and what each decoder makes of it. Most have no dictionary.</summary>
internal sealed record Specimen(string Name, byte[] Bytes, byte[] Dictionary)
{
    public static readonly string Folder = typeof(Specimen).Assembly
        .GetCustomAttributes<AssemblyMetadataAttribute>().Single(attribute => attribute.Key == "Conformance").Value;

    public static readonly string[] Names =
        [.. Directory.GetFiles(Folder, "*.omk").Select(Path.GetFileName).Order(StringComparer.Ordinal)];

    public static Specimen Load(string name)
    {
        static byte[] Read(string name) => File.ReadAllBytes(Path.Combine(Folder, name));
        return new(name, Read(name), name.StartsWith("trained", StringComparison.Ordinal) ? Read("trained.omkd") : null);
    }

    public Decoded ByLibrary()
    {
        FlatDictionary dictionary = Dictionary is null ? null : FlatDictionary.Load(new MemoryStream(Dictionary));
        Picture picture = Omk.Decode(Bytes, new DecoderOptions { Dictionary = dictionary });
        var info = picture.Info;
        return new Decoded(info.Width, info.Height, info.Channels, info.BitDepth, Hash(picture.Samples.ToArray()));
    }

    public Decoded ByReference()
    {
        Raster raster = Decoder.Decode(Bytes, Dictionary is null ? null : new Dictionary(Dictionary));
        return new Decoded(raster.Width, raster.Height, raster.Channels, raster.Depth, Hash(raster.ToBytes()));
    }

    private static string Hash(byte[] samples) => Convert.ToHexStringLower(SHA256.HashData(samples));
}

internal sealed record Decoded(int Width, int Height, int Channels, int Depth, string Hash);
