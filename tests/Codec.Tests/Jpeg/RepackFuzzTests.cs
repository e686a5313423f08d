using System.Globalization;
using OmegaK.Codec.Container;
using OmegaK.Codec.Jpeg.Repacked;
using OmegaK.Codec.Runtime;
using static OmegaK.Codec.Tests.Jpeg.Repacks;

namespace OmegaK.Codec.Tests.Jpeg;

public class RepackFuzzTests
{
    private static readonly int Mutations =
        int.Parse(Environment.GetEnvironmentVariable("OMK_FUZZ_COUNT") ?? "600", CultureInfo.InvariantCulture);

    private static readonly byte[][] Jpegs =
    [
        new MadeJpeg(1, 20, 20) { Odd = true, RestartInterval = 1 }.ToBytes(),
        new MadeJpeg(2, 24, 24) { Sampling = [0x11], Progressive = true, Odd = true, RestartInterval = 4 }.ToBytes(),
        [.. new MadeJpeg(3, 9, 17) { Segments = MadeJpeg.Exif(6, new MadeJpeg(4, 8, 8).ToBytes()) }.ToBytes(), 1],
    ];

    [Fact]
    public void A_mutated_JPEG_comes_back_exactly_if_it_is_read_and_else_is_refused()
    {
        var random = new Random(1);
        (int refused, int stored) = (0, 0);
        for (int i = 0; i < Mutations; i++)
        {
            byte[] jpeg = Mutate(Jpegs[i % Jpegs.Length], random, from: 3);
            Picture pixels = null;
            if (Record.Exception(() => pixels = Read(jpeg)) is { } failure)
            {
                refused++;
                if (!Assert.IsType<OmkException>(failure).Message.Contains("pixels are over the limit"))
                    Assert.Throws<OmkException>(() => Repack(jpeg));
                continue;
            }

            byte[] file = Repack(jpeg, SmallBands with { Effort = 1 });
            stored += Identify(file).Jpeg.StoredAsBytes ? 1 : 0;
            Assert.Equal(jpeg, Restore(file));
            AssertSame(pixels, Omk.Decode(file));
        }

        // Each outcome must occur, or the mutations reach nothing.
        Assert.All([refused, stored, Mutations - refused - stored], count => Assert.True(count > 0));
    }

    [Fact]
    public void Any_changed_or_missing_byte_fails_verification()
    {
        byte[] file = Repack(Jpegs[2], SmallBands with { Effort = 1 });
        for (int at = 0; at < file.Length; at++)
        {
            byte[] changed = [.. file];
            changed[at] ^= (byte)(1 << at % 8);
            Assert.Throws<OmkException>(() => Identify(changed, verify: true));
            if (at % 7 == 0 || at > file.Length - 12)
                Assert.Throws<OmkException>(() => Identify(file[..at]));
        }

        Assert.Contains("goes on", Assert.Throws<OmkException>(() => Omk.Decode([.. file, 0])).Message);
    }

    [Fact]
    public void Damage_under_sound_checksums_never_gives_another_JPEG()
    {
        var random = new Random(2);
        byte[][] files = [.. Jpegs.Select((jpeg, i) => Repack(jpeg, SmallBands with { Effort = i == 0 ? 5 : 1 }))];
        Assert.Equal(files[0], Rewrite(files[0], bytes => bytes));
        HashSet<string> causes = [];
        for (int i = 0; i < Mutations; i++)
        {
            byte[] file = Rewrite(files[i % 3], bytes => random.Next(4) == 0 ? Mutate(bytes, random, from: 0) : bytes);
            var options = new DecoderOptions { Threads = 1, MaxMemory = 100_000_000 };
            Exception restoring = Record.Exception(() => Assert.Equal(Jpegs[i % 3], Restore(file, options)));
            Exception decoding = Record.Exception(() => Omk.Decode(file, options));
            foreach (Exception failure in new[] { restoring, decoding }.OfType<Exception>())
                causes.Add(failure is OmkException ? failure.Message : throw new InvalidOperationException($"case {i}", failure));
        }

        Assert.Contains(causes, cause => cause.Contains("checksum of the original"));
        Assert.True(causes.Count > 8, string.Join('\n', causes));
    }

    /// <summary>Copies a file field by field, with each chunk changed and each checksum made anew.</summary>
    private static byte[] Rewrite(byte[] file, Func<byte[], byte[]> change)
    {
        var reader = new RepackedReader(new ContainerReader(new MemoryStream(file)));
        using var copy = new MemoryStream();
        var writer = new RepackedWriter(copy, reader.Header.Info, reader.Jpeg, reader.Header.Attachments);
        Part[] segments = [.. reader.ReadParts().Select(ChangePart)];
        CodedBand[] own = [.. Enumerable.Range(0, reader.ReadBandCount()).Select(reader.ReadBand).Select(ChangeBand)];
        writer.WritePicture(segments, own);
        reader.Finish(_ => writer.WriteParts(reader.ReadParts().Select(ChangePart)));
        return copy.ToArray();

        CodedBand ChangeBand(CodedBand band) => new(change(band.Coefficients), change(band.Quirks));

        Part ChangePart(Part part)
        {
            if (part.Picture is var (parts, bands))
                return part with { Picture = new([.. parts.Select(ChangePart)], [.. bands.Select(ChangeBand)]) };

            // Damage to deflated bytes would seldom get as far as the segments.
            byte[] bytes = change(part.Kind == PartKind.Deflated ? Inflate(part) : part.Stored);
            return part.Kind == PartKind.Modelled ? part with { Stored = bytes } : new(PartKind.Plain, bytes.Length, bytes);
        }
    }

    private static byte[] Inflate(Part part) =>
        new Section('j', Deflated: true, part.Stored).Unpack(part.Length, MemoryBudget.Unlimited).ToArray();

    private static byte[] Mutate(byte[] specimen, Random random, int from)
    {
        byte[] bytes = specimen.Length == 0 ? [0] : [.. specimen];
        for (int edits = random.Next(1, 3); edits > 0; edits--)
        {
            int at = random.Next(from, bytes.Length);
            switch (random.Next(8))
            {
                case 0 when bytes.Length > from + 1: bytes = [.. bytes[..at], .. bytes[(at + 1)..]]; break;
                case 1: bytes = [.. bytes[..at], (byte)-random.Next(2), .. bytes[at..]]; break;
                case < 4: bytes[at] = (byte)random.Next(256); break;
                default: bytes[at] ^= (byte)(1 << random.Next(8)); break;
            }
        }

        return bytes;
    }
}
