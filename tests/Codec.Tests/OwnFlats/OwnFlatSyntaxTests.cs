using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Encoder.OwnFlats;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.OwnFlats;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Tests.OwnFlats;

public sealed class OwnFlatSyntaxTests
{
    private static readonly LossyEncoder Plain = LossyEncoder.For(new(), isGrey: false, StepMap.MaxLogStep);

    [Fact]
    public void The_section_gives_back_the_flats_that_were_written()
    {
        var random = new Random(1);
        FlatRecord[] flats =
            [.. Enumerable.Range(0, 12).Select(i => RandomFlat(random, i / 3, random.Next(5), 1 << random.Next(12)))];
        flats = [.. flats, flats[^1] with { Centre = [1, -2] }, FlatDraft.Spare.Record];
        byte[] section = OwnFlatSection.Write(flats);
        Assert.Equal(flats.Select(Numbers), OwnFlatSection.Read(section, MemoryBudget.Unlimited).Select(Numbers));
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(3, Reflection.MaxEntry)]
    public void The_basis_is_orthonormal_at_the_largest_levels_however_it_was_rounded(int scale, int maxEntry)
    {
        var random = new Random(2);
        var flat = Plain.Codebook.Prepare(RandomFlat(random, scale, FlatRecord.MaxDimension, maxEntry));
        short[] coordinates = [.. Enumerable.Range(0, flat.Span).Select(_ => (short)(random.Next(2) == 0 ? 32766 : -32766))];
        int[] residual = new int[flat.Span];
        flat.Synthesise(coordinates, residual);
        float[] back = [.. residual.Select(value => (float)value / (1 << CodingFlat.BasisBits))];
        flat.Turn(back);
        Assert.All(coordinates.Zip(back), pair => Assert.Equal(pair.First, pair.Second, tolerance: 2f));
    }

    [Fact]
    public void Reflections_take_the_leading_axes_to_the_eigenvectors()
    {
        float[] Vector(int axis, float sign) =>
            [.. Enumerable.Range(0, 96).Select(i => i == axis ? 0.6f : i == axis + 40 ? sign * 0.8f : 0)];
        Reflection[] basis = BasisRounding.Round([Vector(7, 1), Vector(0, -1)], [100, 100], blocks: 10_000);
        var flat = Plain.Codebook.Prepare(new FlatRecord(0, IsFixed: true, 0, [], basis, LevelShifts.None(2)));
        (float[] first, float[] second) = (Vector(7, 1), Vector(0, -1));
        flat.Turn(first);
        flat.Turn(second);
        Assert.Equal(1, Math.Abs(first[0]), tolerance: 1e-3);
        Assert.Equal(1, Math.Abs(second[1]), tolerance: 1e-3);
    }

    [Fact]
    public void The_centre_table_finds_what_a_plain_search_finds()
    {
        var random = new Random(3);
        float[] Point() => [.. Enumerable.Range(0, 48).Select(_ => random.NextSingle())];
        float[][] centres = [.. Enumerable.Range(0, 301).Select(_ => Point())];
        var table = new CentreTable(centres);
        foreach (float[] point in Enumerable.Range(0, 50).Select(_ => Point()))
        {
            int nearest = Enumerable.Range(0, centres.Length)
                .MinBy(i => centres[i].Zip(point, (a, b) => (a - b) * (a - b)).Sum());
            Assert.Equal(nearest, table.Nearest(point, float.MaxValue));
            Assert.Equal(-1, table.Nearest(point, bound: 0.1f));
        }
    }

    [Fact]
    public void Flats_beyond_the_limits_are_refused()
    {
        FlatRecord spare = FlatDraft.Spare.Record;
        FlatRecord[][] sections =
        [
            [spare with { Fineness = FlatRecord.MaxFineness + 1 }],
            [spare with { Centre = new int[Axes.MaxCount + 1] }],
            [spare with { Shifts = new([LevelShifts.Max + 1, 0, 0]) }],
            [.. Enumerable.Repeat(spare, OwnFlatSection.MaxFlats + 1)],
            [.. Enumerable.Range(0, OwnFlatSection.MaxShapes + 1).Select(i => spare with { Shifts = new([1 + i % 2, 0, 0]) })],
            [.. Enumerable.Repeat(spare with { Centre = new int[Axes.MaxCount] }, OwnFlatSection.MaxEntries / Axes.MaxCount + 1)],
        ];

        // The writer and the reader are one piece of code, with the same checks.
        Assert.All(sections, flats => Assert.Throws<OmkException>(() => OwnFlatSection.Write(flats)));
    }

    [Fact]
    public void Damage_under_a_correct_checksum_gives_an_OmkException_or_a_picture()
    {
        Picture picture = Patterns.Weave(new(48, 40, 3, 8));
        byte[] file = Omk.Encode(picture, new EncoderOptions { Dictionary = FlatDictionary.None, Clusters = 3 });
        var container = new ContainerReader(new MemoryStream(file));
        (FileHeader header, CodedTile tile) = (container.Header, container.ReadTile(0));
        var random = new Random(4);
        int refused = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            (byte[] lossy, byte[] chunk) = ([.. header.Lossy!], [.. tile.Chunk]);
            if (trial % 4 == 0)
                lossy = lossy[..random.Next(LossyHeader.Length, lossy.Length)];
            else if (trial % 4 == 1)
                chunk[random.Next(8)] ^= (byte)random.Next(1, 256);
            else
                lossy[random.Next(LossyHeader.Length, lossy.Length)] ^= (byte)random.Next(1, 256);
            using var damaged = new MemoryStream();
            new ContainerWriter(damaged, header with { Lossy = lossy }).Write(tile with { Chunk = chunk });
            Exception? failure = Record.Exception(() =>
            {
                Omk.Identify(new MemoryStream(damaged.ToArray()));
                Omk.Decode(damaged.ToArray());
            });
            Assert.True(failure is null or OmkException, failure?.ToString());
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 40, 400);
    }

    [Fact]
    public void The_quick_test_passes_patterns_and_stops_noise()
    {
        var info = new PictureInfo(160, 160, 3, 8);
        double logStep = QualityScale.LogStep(75, Tune.Psnr);
        Codebook codebook = LossyEncoder.For(new() { Tune = Tune.Psnr }, isGrey: false, logStep).Codebook;
        QuickTest Test(Picture picture) => new(picture, new Rectangle(0, 0, 160, 160), codebook);
        var job = new Job(threads: 1, progress: null, CancellationToken.None);
        Assert.NotNull(Test(Patterns.Tiled(info, 20)).Scatter(job));
        Assert.True(Test(Patterns.Weave(info)).HasGrain(default));
        Assert.Null(Test(Pictures.Noise(info)).Scatter(job));
        Assert.False(Test(Pictures.Noise(info)).HasGrain(default));
    }

    [Theory]
    [InlineData(1 << 20, 64, 64)]
    [InlineData(60_000, 1024, 1024)]
    [InlineData(30_000, 20_000, 1024)]
    public void Learning_takes_a_few_whole_tiles_of_a_huge_picture(int width, int height, int side)
    {
        Rectangle area = Specimen.AreaOf(new TileGrid(width, height, side));
        Assert.InRange(area.Width * area.Height, 1 << 20, 3 << 20);
        Assert.Equal((0, 0), (area.X % side, area.Y % side));
    }

    private static FlatRecord RandomFlat(Random random, int scale, int dimension, int max)
    {
        int[] Vector(int length, int most) => [.. Enumerable.Range(0, length).Select(_ => random.Next(-most, most + 1))];
        int axes = Axes.CountAt(scale);
        Reflection[] basis =
            [.. Enumerable.Range(0, dimension).Select(axis => new Reflection(axis, [max, .. Vector(axes - axis - 1, max)]))];
        int[] centre = Vector(random.Next(axes + 1), Math.Min(max * max, FlatRecord.MaxCentreLevel));
        var shifts = new LevelShifts(Vector(2 * dimension + 3, LevelShifts.Max));
        return new FlatRecord(scale, random.Next(2) == 0, random.Next(FlatRecord.MaxFineness + 1), centre, basis, shifts);
    }

    private static int[] Numbers(FlatRecord flat) =>
    [
        flat.Scale, flat.IsFixed ? 1 : 0, flat.Fineness, .. flat.Centre,
        .. flat.Basis.SelectMany(reflection => reflection.Normal), .. flat.Shifts.Values,
    ];
}
