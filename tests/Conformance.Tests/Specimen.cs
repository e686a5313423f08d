using System.Reflection;
using System.Security.Cryptography;
using OmegaK.Codec;
using OmegaK.Reference;

namespace OmegaK.Conformance.Tests;

/// <summary>A conformance file, or a mutant of one, and what each decoder makes of it.</summary>
internal sealed record Specimen(string Name, byte[] Bytes)
{
    public static readonly string Folder = typeof(Specimen).Assembly
        .GetCustomAttributes<AssemblyMetadataAttribute>().Single(attribute => attribute.Key == "Conformance").Value;

    public static readonly string[] Names =
        [.. Directory.GetFiles(Folder, "*.omk").Select(Path.GetFileName).Order(StringComparer.Ordinal)];

    private static readonly byte[] Trained = File.ReadAllBytes(Path.Combine(Folder, "trained.omkd"));
    private static readonly FlatDictionary LibraryTrained = FlatDictionary.Load(new MemoryStream(Trained));
    private static readonly Dictionary ReferenceTrained = new(Trained);

    private bool NeedsTrained => Name.StartsWith("trained", StringComparison.Ordinal);

    public static Specimen Load(string name) => new(name, File.ReadAllBytes(Path.Combine(Folder, name)));

    public Decoded ByLibrary()
    {
        Picture picture = Omk.Decode(Bytes, NeedsTrained ? new DecoderOptions { Dictionary = LibraryTrained } : new());
        var info = picture.Info;
        return new Decoded(info.Width, info.Height, info.Channels, info.BitDepth, Hash(picture.Samples.ToArray()));
    }

    public Decoded ByReference()
    {
        Raster raster = Decoder.Decode(Bytes, NeedsTrained ? ReferenceTrained : null);
        return new Decoded(raster.Width, raster.Height, raster.Channels, raster.Depth, Hash(raster.ToBytes()));
    }

    private static string Hash(byte[] samples) => Convert.ToHexStringLower(SHA256.HashData(samples));
}

internal sealed record Decoded(int Width, int Height, int Channels, int Depth, string Hash);
