using System.Drawing;
using System.IO.Hashing;
using OmegaK.Codec.Encoder.Jpeg;
using OmegaK.Codec.Jpeg;
using OmegaK.Codec.Reading;
using static OmegaK.Codec.Tests.Jpeg.Repacks;

namespace OmegaK.Codec.Tests.Jpeg;

public class RepackTests
{
    private static readonly MadeJpeg Tall = new(Seed: 3, Width: 43, Height: 150);

    [Fact]
    public void Made_files_of_every_layout_come_back_from_their_coefficients()
    {
        for (int seed = 0; seed < 150; seed++)
        {
            // Wild noise may not shrink, and would be stored as bytes for that alone. A blank comment always pays for it.
            byte[] jpeg = (MadeJpeg.Any(seed) with { Segments = MadeJpeg.Segment(0xFE, new byte[1000]) }).ToBytes();
            byte[] file = Repack(jpeg, SmallBands with { BandBlocks = 100, Effort = seed % 3 == 0 ? 5 : 1 });
            Assert.False(Identify(file).Jpeg.StoredAsBytes, $"seed {seed}");
            Assert.Equal(jpeg, Restore(file));
            AssertSame(Read(jpeg), Omk.Decode(file));
        }
    }

    [Fact]
    public void A_run_of_ended_blocks_goes_on_through_bands_up_to_its_limit()
    {
        // 33,124 empty blocks: a DC scan of one bit each, and runs of 32,767 and 357.
        byte[] jpeg =
        [
            0xFF, 0xD8, .. MadeJpeg.Segment(0xDB, [0, .. Enumerable.Repeat((byte)1, 64)]),
            .. MadeJpeg.Segment(0xC2, [8, 5, 176, 5, 176, 1, 1, 0x11, 0]),
            .. MadeJpeg.Segment(0xC4, [0, 1, .. new byte[15], 0, 0x10, 0, 2, .. new byte[14], 0xE0, 0x80]),
            .. MadeJpeg.Segment(0xDA, [1, 1, 0, 0, 0, 0]), .. new byte[4140], 0x0F,
            .. MadeJpeg.Segment(0xDA, [1, 1, 0, 1, 63, 0]), 0x3F, 0xFF, 0, 0x59, 0x7F, 0xFF, 0xD9,
        ];
        byte[] file = Repack(jpeg, new() { BandBlocks = 10_000, Effort = 1 });
        Assert.False(Identify(file).Jpeg.StoredAsBytes);
        Assert.Equal(jpeg, Restore(file));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_missing_end_marker_stays_missing(bool progressive)
    {
        byte[] jpeg = (Tall with { Progressive = progressive }).ToBytes()[..^2];
        byte[] file = Repack(jpeg);
        Assert.False(Identify(file).Jpeg.StoredAsBytes);
        Assert.Equal(jpeg, Restore(file));
    }

    [Fact]
    public void Pictures_within_and_after_a_picture_are_repacked_in_turn()
    {
        byte[] thumbnail = new MadeJpeg(2).ToBytes(), video = new byte[1_100_000];
        new Random(1).NextBytes(video);
        "ftyp"u8.CopyTo(video.AsSpan(4));
        JpegReader.Signature.CopyTo(video.AsSpan(500));
        byte[] gainMap = (Tall with { Sampling = [0x11], Segments = MadeJpeg.Exif(1, thumbnail) }).ToBytes();
        byte[] main = (Tall with { Segments = MadeJpeg.Exif(1, [.. thumbnail, .. Unrebuildable(Tall)]) }).ToBytes();
        byte[] jpeg = [.. main, .. gainMap, .. video, .. new byte[200_000]];
        byte[] file = Repack(jpeg);
        Assert.Equal(jpeg, Restore(file));
        Assert.Equal(Read(main).Info.Metadata.Exif.ToArray(), Identify(file).Picture.Metadata.Exif.ToArray());
        AssertSame(Read(jpeg), Omk.Decode(new Pipe(file)));

        // The bands are the same wherever their picture lies.
        foreach (byte[] inner in new[] { thumbnail, gainMap })
        {
            byte[] alone = Repack(inner);
            Assert.True(file.AsSpan().IndexOf(alone.AsSpan()[^25..^5]) > 0);
        }

        IReadOnlyDictionary<string, long> sizes = Identify(file).Bytes;
        Assert.Equal(sizes, Identify(file, verify: true).Bytes);
        Assert.Equal(["header", "segments", "bands", "secondPicture", "video"], sizes.Keys);
        Assert.InRange(sizes["secondPicture"], 1, gainMap.Length - 1);
        Assert.InRange(sizes["video"], video.Length, video.Length + 2000);
    }

    [Fact]
    public void What_cannot_be_rebuilt_is_stored_and_grows_by_at_most_64_bytes()
    {
        byte[] jpeg = Unrebuildable(Tall with { Segments = MadeJpeg.Exif(6) });
        foreach (string ending in new[] { null, ".jpeg", "." + new string('x', 23), "." + new string('x', 200) })
        {
            using var stream = new MemoryStream();
            EncodeResult result = new JpegPacker(new MemoryStream(jpeg), SmallBands, new(), ending).Pack(stream, 1, default);
            byte[] file = stream.ToArray();
            Assert.True(result.Jpeg.StoredAsBytes);
            Assert.Equal(result.Jpeg, Identify(file, verify: true).Jpeg);
            Assert.InRange(file.Length - jpeg.Length, 0, 64);
            Assert.Equal(jpeg, Restore(file));
            Rectangle crop = new(70, 3, 20, 30);
            AssertSame(Read(jpeg).Cut(crop), Omk.Decode(file, new() { Crop = crop }));
        }
    }

    [Fact]
    public void A_JPEG_that_is_not_read_is_refused_by_the_same_words_and_nothing_is_written()
    {
        byte[] whole = Tall.ToBytes(), arithmetic = [.. whole];
        arithmetic[arithmetic.AsSpan().IndexOf([(byte)0xFF, (byte)0xC0]) + 1] = 0xC9;
        foreach (byte[] jpeg in new byte[][] { whole[..^100], [.. whole[..^100], 0xFF, 0xD9], arithmetic })
        {
            using var file = new MemoryStream();
            Assert.Equal(
                Assert.Throws<OmkException>(() => Read(jpeg)).Message,
                Assert.Throws<OmkException>(() => Omk.RepackJpeg(new MemoryStream(jpeg), file)).Message);
            Assert.Equal(0, file.Length);
        }

        Assert.Contains("not a JPEG", Assert.Throws<OmkException>(() => Repack([1, 2, 3])).Message);
        Assert.Contains("no repacked JPEG", Assert.Throws<OmkException>(() => Restore(Omk.Encode(Read(whole)))).Message);
    }

    [Fact]
    public void A_crop_in_any_orientation_matches_the_full_decode()
    {
        var random = new Random(1);
        for (int orientation = 1; orientation <= 8; orientation++)
        {
            byte[] jpeg = (Tall with { Segments = MadeJpeg.Exif(orientation) }).ToBytes(), file = Repack(jpeg);
            Picture whole = Read(jpeg);
            Assert.Equal(whole.Info with { Metadata = null }, Identify(file).Picture with { Metadata = null });
            for (int i = 0; i < 8; i++)
            {
                // Half of the edges lie on those of bands, where interpolation reads across.
                (int width, int height, int mask) = (whole.Info.Width, whole.Info.Height, i < 4 ? ~15 : ~0);
                Rectangle crop = new(random.Next(width) & mask, random.Next(height) & mask, random.Next(16, 50) & mask, 16);
                crop.Intersect(new(0, 0, width, height));
                AssertSame(whole.Cut(crop), Omk.Decode(file, new() { Crop = crop }));
            }
        }
    }

    [Fact]
    public void A_crop_reads_only_its_own_bands()
    {
        byte[] jpeg = Tall.ToBytes(), file = Repack(jpeg);
        file[^10] ^= 1;
        Rectangle crop = new(0, 40, 43, 30);
        AssertSame(Read(jpeg).Cut(crop), Omk.Decode(file, new() { Crop = crop }));
        Assert.Contains("band 8 fails its checksum", Assert.Throws<OmkException>(() => Omk.Decode(file)).Message);
        Assert.Throws<ArgumentException>(() => Restore(file, new() { Crop = crop }));
    }

    [Fact]
    public void Threads_and_pipes_change_nothing()
    {
        byte[] jpeg = (Tall with { Progressive = true, Odd = true }).ToBytes(), file = Repack(jpeg);
        using MemoryStream packed = new(), restored = new();
        Omk.RepackJpeg(new Pipe(jpeg), new Pipe(packed), SmallBands with { Threads = 3 });
        Assert.Equal(file, packed.ToArray());
        RepackedJpeg record = Omk.RestoreJpeg(new Pipe(file), new Pipe(restored), new() { Threads = 3 });
        Assert.Equal(jpeg, restored.ToArray());
        Assert.Equal((jpeg.Length, XxHash64.HashToUInt64(jpeg)), (record.Length, record.Checksum));
        Assert.Equal(file.Length, Omk.Identify(new Pipe(file)).Bytes.Values.Sum());
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(6, 3)]
    [InlineData(3, 4)]
    public void Stripping_keeps_the_coefficients_colours_and_orientation_alone(int orientation, int components)
    {
        byte[] secret = [.. "home address"u8], profile = [.. new byte[16], .. "RGB "u8, .. new byte[108]];
        byte[] segments =
        [
            .. MadeJpeg.Exif(orientation, secret), .. MadeJpeg.Segment(0xFE, secret), .. MadeJpeg.Segment(0xED, secret),
            .. MadeJpeg.Segment(0xE2, [.. "ICC_PROFILE\0"u8, 1, 1, .. profile]),
            .. MadeJpeg.Segment(0xEE, [.. "Adobe"u8, 0, 100, 0, 0, 0, 0, (byte)(components == 4 ? 2 : 0)]),
        ];
        MadeJpeg made = Tall with { Sampling = [.. Enumerable.Repeat(0x11, components)], Segments = segments };
        byte[] jpeg = [.. made.ToBytes(), .. secret];
        byte[] file = Repack(jpeg, SmallBands with { StripMetadata = true }), stripped = Restore(file);
        Assert.True(Identify(file).Jpeg.Stripped);
        Assert.Equal(-1, stripped.AsSpan().IndexOf(secret));
        Assert.Equal(Coefficients(jpeg), Coefficients(stripped));
        Picture decoded = Omk.Decode(file);
        AssertSame(Read(jpeg), Read(stripped));
        AssertSame(Read(jpeg), decoded);
        Assert.Equal(profile, decoded.Info.Metadata.IccProfile.ToArray());
        Assert.True(decoded.Info.Metadata.Exif.IsEmpty);
    }

    [Fact]
    public void A_limit_on_size_gives_the_same_file_or_none()
    {
        byte[] jpeg = Tall.ToBytes(), file = Repack(jpeg);
        var packer = new JpegPacker(new MemoryStream(jpeg), SmallBands, new ReadOptions());
        using var stream = new MemoryStream();
        Assert.Null(packer.Pack(stream, 1, default, mostBytes: 100));
        Assert.Null(packer.Pack(stream, 1, default, mostBytes: file.Length - 1));
        Assert.NotNull(packer.Pack(stream, 1, default, mostBytes: file.Length));
        Assert.Equal(file, stream.ToArray());
        Assert.True(packer.MightFit(file.Length));
        Assert.False(packer.MightFit(file.Length / 20));
    }

    [Fact]
    public void Limits_and_cancellation_stop_the_work_and_never_change_the_file()
    {
        byte[] jpeg = Tall.ToBytes(), file = Repack(jpeg);
        Assert.Contains("over the limit", Assert.Throws<OmkException>(() => Restore(file, new() { MaxPixels = 100 })).Message);
        Assert.True(Assert.Throws<OmkException>(() => Restore(file, new() { MaxMemory = 100_000 })).IsOverMemory);
        Assert.True(Assert.Throws<OmkException>(() => Repack(jpeg, SmallBands with { MaxMemory = 3_000_000 })).IsOverMemory);
        var cancelled = new CancellationToken(canceled: true);
        Assert.ThrowsAny<OperationCanceledException>(() => Omk.RepackJpeg(new MemoryStream(jpeg), Stream.Null, null, cancelled));
        Assert.ThrowsAny<OperationCanceledException>(() => Omk.RestoreJpeg(new MemoryStream(file), Stream.Null, null, cancelled));
    }

    [Fact]
    public void Progress_rises_to_one()
    {
        Shares packing = [], restoring = [], decoding = [];
        byte[] file = Repack(Tall.ToBytes(), SmallBands with { Progress = packing });
        Restore(file, new() { Progress = restoring });
        Omk.Decode(file, new() { Progress = decoding });
        Assert.All([packing, restoring, decoding], shares =>
        {
            Assert.Equal(shares.Order(), shares);
            Assert.InRange(shares[0], 0, 0.5);
            Assert.Equal(1, shares[^1]);
        });
    }

    private sealed class Shares : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }

    private static short[] Coefficients(byte[] jpeg)
    {
        var source = new ByteSource(jpeg, "JPEG");
        IEnumerable<JpegBand> rows = JpegReader.UnitRows(new(source, new ReadOptions()), source);
        return [.. rows.SelectMany(row => row.Planes).SelectMany(plane => plane.Values)];
    }
}
