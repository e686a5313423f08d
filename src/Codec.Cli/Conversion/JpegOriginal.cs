using System.IO.Hashing;
using System.Text.Json;
using OmegaK.Cli.Shell;
using OmegaK.Codec;
using OmegaK.Codec.Container;
using OmegaK.Codec.Jpeg.Repacked;

namespace OmegaK.Cli.Conversion;

/// <summary>What a repacked file records of its JPEG, which is known from its first few bytes.</summary>
internal static class JpegOriginal
{
    /// <summary>Null for any other file. The stream is left at its start.</summary>
    public static RepackedJpeg? In(Stream file)
    {
        if (!Omk.HasSignature(ImageInput.Head(file)))
            return null;
        var container = new ContainerReader(file);
        RepackedJpeg? jpeg = container.Header.IsRepacked ? new RepackedReader(container).Jpeg : null;
        file.Position = 0;
        return jpeg;
    }

    /// <summary>Null also for a damaged file, which is left for its decoding to report, and for a pipe.</summary>
    public static RepackedJpeg? In(string path) => CommandException.Blame(path, () =>
    {
        if (Paths.Target(path) is not { Exists: true, Length: > 0 })
            return null;
        try
        {
            using var file = InputFile.OpenFile(path);
            return In(file);
        }
        catch (OmkException)
        {
            return null;
        }
    });

    public static bool IsFile(RepackedJpeg jpeg, string path) => CommandException.Blame(path, () =>
    {
        using var file = InputFile.OpenFile(path);
        if (file.Length != jpeg.Length)
            return false;
        var checksum = new XxHash64();
        checksum.Append(file);
        return checksum.GetCurrentHashAsUInt64() == jpeg.Checksum;
    });

    public static string Describe(RepackedJpeg jpeg) =>
        (jpeg.StoredAsBytes ? "JPEG stored as bytes" : "repacked JPEG") + (jpeg.Stripped ? " without its metadata" : "");

    public static void WriteMember(Utf8JsonWriter json, RepackedJpeg? jpeg)
    {
        if (jpeg is null)
        {
            json.WriteNull("jpeg");
            return;
        }

        json.WriteStartObject("jpeg");
        json.WriteNumber("bytes", jpeg.Length);
        json.WriteString("xxh64", $"{jpeg.Checksum:x16}");
        json.WriteBoolean("storedAsBytes", jpeg.StoredAsBytes);
        json.WriteBoolean("stripped", jpeg.Stripped);
        json.WriteEndObject();
    }
}
