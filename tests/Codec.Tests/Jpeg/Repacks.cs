using OmegaK.Codec.Jpeg;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;

namespace OmegaK.Codec.Tests.Jpeg;

internal static class Repacks
{
    /// <summary>Bands so small that a small picture has several.</summary>
    public static readonly EncoderOptions SmallBands = new() { BandBlocks = 20, Threads = 1 };

    public static byte[] Repack(byte[] jpeg, EncoderOptions options = null)
    {
        using var file = new MemoryStream();
        EncodeResult result = Omk.RepackJpeg(new MemoryStream(jpeg), file, options ?? SmallBands);
        Assert.Equal(file.Length, result.Bytes);
        return file.ToArray();
    }

    public static byte[] Restore(byte[] file, DecoderOptions options = null)
    {
        using var jpeg = new MemoryStream();
        Omk.RestoreJpeg(new MemoryStream(file), jpeg, options ?? new() { Threads = 1 });
        return jpeg.ToArray();
    }

    public static OmkFileInfo Identify(byte[] file, bool verify = false) => Omk.Identify(new MemoryStream(file), verify);

    /// <summary>The upright pixels of the JPEG itself.</summary>
    public static Picture Read(byte[] jpeg)
    {
        var options = new ReadOptions { MaxPixels = 1 << 16 };
        using PictureReader reader = OrientedReader.Over(JpegReader.Open(new ByteSource(jpeg, "JPEG"), options));
        return reader.ReadAll();
    }

    public static void AssertSame(Picture expected, Picture actual)
    {
        Assert.Equal(expected.Info with { Metadata = actual.Info.Metadata }, actual.Info);
        Assert.Equal(expected.Samples.ToArray(), actual.Samples.ToArray());
    }

    /// <summary>A JPEG that readers take and that no writer here gives: fill bytes within a scan's data.</summary>
    public static byte[] Unrebuildable(MadeJpeg made)
    {
        byte[] jpeg = made.ToBytes();
        int at = jpeg.AsSpan().LastIndexOf([(byte)0xFF, (byte)0]);
        Assert.True(at > jpeg.AsSpan().IndexOf([(byte)0xFF, (byte)0xDA]));
        return [.. jpeg[..at], 0xFF, .. jpeg[at..]];
    }
}
