using System.Drawing;
using System.IO.Hashing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Lossy.Restoration;
using OmegaK.Codec.Tests.Jpeg;

namespace OmegaK.Codec.Tests.FirstLook;

public class PartialTests
{
    private static readonly EncoderOptions Small = new() { Effort = 1, Clusters = 0, TileSide = 64 };
    private static readonly Picture Photo = Pictures.Photo(new(250, 180));
    private static readonly byte[] Lossy = Omk.Encode(Photo, Small);
    private static readonly byte[] Progressive = Omk.Encode(Photo, Small with { Progressive = true });

    [Fact]
    public void The_checksum_of_any_run_is_its_CRC()
    {
        var random = new Random(1);
        byte[] bytes = new byte[70_000];
        random.NextBytes(bytes);
        var checksums = new RangeChecksums(bytes);
        foreach ((int start, int length) in new[] { (0, 0), (0, 70_000), (5, 1), (333, 65_535), (69_000, 1000) })
            Assert.Equal(Crc32.HashToUInt32(bytes.AsSpan(start, length)), checksums.Of(start, length));
    }

    [Fact]
    public void A_sound_file_decodes_as_usual()
    {
        (Picture picture, FileDamage damage) = Rescue(Progressive);
        Assert.Null(damage);
        Pictures.AssertSame(Omk.Decode(Progressive), picture);
    }

    [Fact]
    public void A_file_cut_short_keeps_its_whole_tiles_and_names_the_rest()
    {
        byte[] cut = Lossy[..(StartOf(Lossy, 7) - 1)];
        Assert.Throws<OmkException>(() => Omk.Decode(cut));
        (Picture picture, FileDamage damage) = Rescue(cut);
        Assert.Equal([new(128, 64, 122, 64), new(0, 128, 250, 52)], damage.Missing);
        Assert.Equal(
            "the file is truncated; 46.24% of the picture is missing (122×64 at 128,64, 250×52 at 0,128) and is left grey",
            damage.Message);
        AssertSameElsewhere(Omk.Decode(Lossy), picture, damage, Restorer.Reach);
        Assert.Equal(128, picture[249, 179, 1]);
    }

    [Fact]
    public void The_preview_stands_in_for_what_is_missing()
    {
        Picture ramp = Pictures.Paint(new(250, 180, 4, 16), (x, y, channel) => 0.2 + (channel % 2 == 0 ? x : y) / 400.0);
        byte[] file = Omk.Encode(ramp, Small with { Progressive = true, Target = Target.Lossless });
        (Picture picture, FileDamage damage) = Rescue(file[..StartOf(file, 0)]);
        Assert.Equal([new(0, 0, 250, 180)], damage.Missing);
        Assert.EndsWith("from the preview", damage.Message);
        Picture preview = Omk.Decode(file, new() { Preview = true });
        for (int channel = 0; channel < 4; channel++)
        {
            // Pixel 83 lies a sixteenth before the centre of the preview's pixel 10, and 84 a sixteenth after it.
            int Down(int x) => 15 * preview[x, 5, channel] + preview[x, 6, channel];
            Assert.Equal((Down(9) + 15 * Down(10) + 128) / 256, picture[83, 44, channel]);
            Assert.InRange(Math.Abs(picture[84, 44, channel] - ramp[84, 44, channel]), 0, 0.05 * ushort.MaxValue);
        }
    }

    [Theory]
    [InlineData("length", 5, 1)]
    [InlineData("zeros", 2, 5)]
    [InlineData("noise", 6, 5)]
    [InlineData("lost", 0, 3)]
    public void Tiles_after_the_damage_are_found_again(string kind, int first, int count)
    {
        byte[] sound = Omk.Encode(Pictures.Photo(new(250, 180, 4)), Small), file = [.. sound];
        (int from, int to) = (StartOf(file, first), StartOf(file, first + count) - 9);
        if (kind == "length")
            file[from] ^= 0x10;
        else if (kind == "zeros")
            Array.Clear(file, from, to - from);
        else if (kind == "noise")
            new Random(1).NextBytes(file.AsSpan(from..to));
        else
            file = [.. file[..from], .. file[to..]];

        (Picture picture, FileDamage damage) = Rescue(file);
        var grid = new TileGrid(250, 180, 64);
        Assert.Equal(
            Enumerable.Range(first, count), Enumerable.Range(0, 12).Where(i => damage.Missing.Any(grid.Tile(i).IntersectsWith)));
        AssertSameElsewhere(Omk.Decode(sound), picture, damage, Restorer.Reach);
        Assert.Equal(0, picture[grid.Tile(first).X, grid.Tile(first).Y, 3]);
    }

    [Fact]
    public void Tiles_with_a_prefix_are_found_again_too()
    {
        Picture noise = Pictures.Noise(new(48, 16));
        Picture enlarged = Pictures.Paint(new(192, 64), (x, y, channel) => noise[x / 4, y / 4, channel] / 255.0);
        byte[] file = Omk.Encode(enlarged, Small with { Effort = 5, Target = Target.Lossless });
        Assert.Equal(CodedTile.PrefixMark, file[StartOf(file, 1)]);
        file[StartOf(file, 0)] ^= 0x10;
        Assert.Equal([new(0, 0, 64, 64)], Rescue(file).Item2.Missing);
    }

    [Fact]
    public void An_animation_with_a_damaged_preview_gives_its_first_frame()
    {
        Picture first = Pictures.Photo(new(64, 48)), second = Pictures.Solid(first.Info);
        using var coded = new MemoryStream();
        var animation = new OmkAnimation(first.Info, 2, [new(first, TimeSpan.Zero), new(second, TimeSpan.Zero)]);
        Omk.EncodeAnimation(animation, coded, Small with { Progressive = true, Target = Target.Lossless });
        byte[] file = coded.ToArray();
        Pictures.AssertSame(second, Omk.OpenAnimation(new MemoryStream(file)).Frames.Last().Picture);
        file[StartOf(file, 0) - 20] ^= 1;
        (Picture picture, FileDamage damage) = Rescue(file);
        Pictures.AssertSame(first, picture);
        Assert.EndsWith("is left out", damage.Message);
    }

    [Fact]
    public void A_damaged_preview_costs_no_pixel_but_a_damaged_header_is_refused()
    {
        byte[] file = [.. Progressive];
        file[StartOf(file, 0) - 20] ^= 1;
        (Picture picture, FileDamage damage) = Rescue(file);
        Assert.Empty(damage.Missing);
        Pictures.AssertSame(Omk.Decode(Lossy), picture);

        file = [.. Progressive];
        file[16] ^= 1;
        Assert.Contains("header", Assert.Throws<OmkException>(() => Rescue(file)).Message);
        Assert.Contains("no part", Assert.Throws<OmkException>(() => Rescue(Lossy[..(StartOf(Lossy, 1) - 1)])).Message);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, true)]
    [InlineData(6, false)]
    [InlineData(7, false)]
    [InlineData(8, true)]
    public void A_repacked_JPEG_loses_only_the_damaged_band(int orientation, bool progressive)
    {
        byte[] jpeg = new MadeJpeg { Width = 60, Height = 90, Segments = MadeJpeg.Exif(orientation) }.ToBytes();
        byte[] file = Repacks.Repack(jpeg, Repacks.SmallBands with { Progressive = progressive });
        Picture whole = Omk.Decode(file);
        IReadOnlyDictionary<string, long> bytes = Repacks.Identify(file).Bytes;
        file[file.Length - bytes["bands"]] ^= 1;

        (Picture picture, FileDamage damage) = Rescue(file);
        Assert.Equal(60 * 16, Assert.Single(damage.Missing) is var band ? band.Width * band.Height : 0);
        AssertSameElsewhere(whole, picture, damage, margin: 1);
        var crop = new Rectangle(5, 7, 50, 52);
        Pictures.AssertSame(picture.Cut(crop), Omk.Decode(file, new() { Partial = true, Crop = crop }));
    }

    [Fact]
    public void Whatever_the_damage_no_wrong_pixel_goes_unnamed()
    {
        Picture tiles = Pictures.Photo(new(130, 70));
        byte[] jpeg = new MadeJpeg { Width = 40, Height = 50 }.ToBytes();
        (byte[] File, int Margin)[] files =
        [
            (Omk.Encode(tiles, Small with { Progressive = true }), Restorer.Reach),
            (Omk.Encode(tiles, Small with { Target = Target.Lossless }), 0),
            (Repacks.Repack(jpeg, Repacks.SmallBands with { Progressive = true }), 1),
        ];
        var random = new Random(1);
        foreach ((byte[] sound, int margin) in files)
        {
            (Picture whole, int rescued) = (Omk.Decode(sound), 0);
            for (int trial = 0; trial < 30; trial++)
            {
                byte[] file = trial % 3 == 0 ? sound[..random.Next(2, sound.Length)] : [.. sound];
                file[random.Next(file.Length)] ^= (byte)random.Next(1, 256);
                try
                {
                    (Picture picture, FileDamage damage) = Rescue(file);
                    AssertSameElsewhere(whole, picture, damage, margin);
                    rescued++;
                }
                catch (OmkException)
                {
                }
            }

            Assert.InRange(rescued, 18, 30);
        }
    }

    private static (Picture, FileDamage) Rescue(byte[] file)
    {
        FileDamage damage = null;
        return (Omk.Decode(new Pipe(file), new() { Partial = true, OnDamage = told => damage = told, Threads = 1 }), damage);
    }

    private static int StartOf(byte[] file, int tile)
    {
        var container = new ContainerReader(new MemoryStream(file));
        for (; tile > 0; tile--)
            container.SkipTile();
        return (int)container.Position;
    }

    private static void AssertSameElsewhere(Picture whole, Picture rescued, FileDamage damage, int margin)
    {
        Assert.Equal(whole.Samples.Length, rescued.Samples.Length);
        Rectangle[] felt = [.. damage.Missing.Select(part => Rectangle.Inflate(part, margin, margin))];
        for (int i = 0; i < whole.Samples.Length; i++)
        {
            var pixel = new Point(i % whole.Info.RowBytes / whole.Info.PixelBytes, i / whole.Info.RowBytes);
            if (whole.Samples.Span[i] != rescued.Samples.Span[i])
                Assert.Contains(felt, part => part.Contains(pixel));
        }
    }
}
