using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Png;

namespace OmegaK.ImageSharp.Tests;

public sealed class FuzzTests
{
    private static readonly int Mutations =
        int.Parse(Environment.GetEnvironmentVariable("OMK_FUZZ_COUNT") ?? "1000", CultureInfo.InvariantCulture);

    [Theory]
    [MemberData(nameof(Specimens.Formats), MemberType = typeof(Specimens))]
    public async Task A_mutated_file_gives_a_picture_or_a_refusal(string format)
    {
        byte[][] specimens = Specimens.Of(format);
        Assert.All(specimens, specimen => Files.Read(specimen));
        int accepted = await Task.Run(() => CountAccepted(specimens)).WaitAsync(TimeSpan.FromSeconds(60 + Mutations / 100));

        // Both outcomes must occur, or the mutations reach nothing.
        Assert.InRange(accepted, 1, Mutations - 1);
    }

    [Fact]
    public void Mutated_metadata_can_be_cropped_and_written_to_any_format()
    {
        byte[] exif = Phones.ExifWithThumbnail(
            [
                TiffField.Of(TiffTag.Orientation, TiffType.Short, 6), .. ExifColour.ToFields(new byte[32]),
                new(TiffTag.ExifDirectory, TiffType.Long, default, [new(TiffTag.MakerNote, TiffType.Undefined, new byte[20])]),
            ],
            [0xFF, 0xD8, 0xFF, 0xD9]);
        byte[] resources = [.. "Photoshop 3.0\0"u8, .. PhotoshopResources.Wrap(new byte[] { 0x1C, 2, 202, 0x80, 1, 1, 7 }).Span];
        byte[] specimen = Phones.WithSegment(Phones.WithExif(Phones.MotionPhoto(), exif), 0xED, resources);
        int metadataEnd = specimen.AsSpan().IndexOf("JFIF"u8) - 4, accepted = 0;
        var random = new Random(1);
        for (int i = 0; i < Mutations; i++)
        {
            byte[] file = [.. Mutate(specimen[..metadataEnd], random), .. specimen[metadataEnd..]];
            Exception failure = Record.Exception(() =>
            {
                Picture picture = Files.Read(file, new() { MaxPixels = 1 << 14 });
                picture = i % 4 == 0 ? new Picture(Cropping.Apply(picture.Info, 1, 1, warn: null)) : picture;
                Files.Write(picture, (i % 3) switch { 0 => ImageFormat.Jpeg, 1 => ImageFormat.Tiff, _ => ImageFormat.Png });
            });
            if (failure is not (null or OmkException))
                Assert.Fail($"{Convert.ToBase64String(file)}\n{failure}");
            accepted += failure is null ? 1 : 0;
        }
        Assert.InRange(accepted, Mutations / 2, Mutations);
    }

    [Fact]
    public void A_mutated_animation_gives_frames_or_a_refusal()
    {
        byte[][] specimens = [.. Reels.OfEachFormat(Reels.Common), Reels.Apng(hidesDefault: true, Reels.Common)];
        var options = new ReadOptions { MaxPixels = 1 << 14 };
        var random = new Random(1);
        int frames = 0;
        for (int i = 0; i < 4 * Mutations; i++)
        {
            byte[] file = Mutate(specimens[i % specimens.Length], random);
            Exception failure = Record.Exception(() => frames += Reels.Open(file, options)?.Frames.Count() ?? 0);
            if (failure is not (null or OmkException))
                Assert.Fail($"{Convert.ToBase64String(file)}\n{failure}");
        }
        Assert.InRange(frames, Mutations / 2, 8 * Mutations);
    }

    private static int CountAccepted(byte[][] specimens)
    {
        var random = new Random(1);
        var options = new ReadOptions { MaxPixels = 1 << 14, FirstFrame = true };
        int accepted = 0;
        for (int i = 0; i < Mutations; i++)
        {
            byte[] file = Mutate(specimens[i % specimens.Length], random);
            Exception failure = Record.Exception(() => Files.Read(file, options));
            if (failure is not (null or OmkException))
                Assert.Fail($"{Convert.ToBase64String(file)}\n{failure}");
            accepted += failure is null ? 1 : 0;
        }
        return accepted;
    }

    private static byte[] Mutate(byte[] specimen, Random random)
    {
        byte[] file = [.. specimen];
        for (int edits = random.Next(1, 5); edits > 0 && file.Length > 1; edits--)
        {
            int at = random.Next(file.Length);
            switch (random.Next(12))
            {
                case 0: file = [.. file[..at], .. file[(at + 1)..]]; break;
                case 1: file = [.. file[..at], .. file[random.Next(at + 1)..]]; break;
                case 2: file.AsSpan(at, Math.Min(4, file.Length - at)).Fill((byte)-random.Next(2)); break;
                case < 6: file[at] = (byte)random.Next(256); break;
                case < 8: file[at] = (byte)random.Next(17); break;
                default: file[at] ^= (byte)(1 << random.Next(8)); break;
            }
        }
        if (file.AsSpan().StartsWith(PngHeader.Signature))
            MendChecksums(file.AsSpan(PngHeader.Signature.Length));
        return file;
    }

    private static void MendChecksums(Span<byte> chunks)
    {
        while (chunks.Length >= 12 && BinaryPrimitives.ReadInt32BigEndian(chunks) is >= 0 and int length
            && length <= chunks.Length - 12)
        {
            uint checksum = PngChunks.Checksum(Encoding.ASCII.GetString(chunks[4..8]), chunks.Slice(8, length));
            BinaryPrimitives.WriteUInt32BigEndian(chunks[(8 + length)..], checksum);
            chunks = chunks[(12 + length)..];
        }
    }
}
