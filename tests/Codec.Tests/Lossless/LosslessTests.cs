namespace OmegaK.Codec.Tests.Lossless;

public class LosslessTests
{
    private static readonly EncoderOptions Exact = new() { Target = Target.Lossless };

    public static TheoryData<int, int> Layouts =>
        new() { { 1, 8 }, { 2, 8 }, { 3, 8 }, { 4, 8 }, { 1, 16 }, { 2, 16 }, { 3, 16 }, { 4, 16 } };

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Every_kind_of_picture_round_trips(int channels, int bitDepth)
    {
        var info = new PictureInfo(83, 70, channels, bitDepth);
        var random = new Random(1);
        Picture extremes = Pictures.Paint(info, (_, _, _) => random.Next(8) == 0 ? random.NextDouble() : random.Next(2));
        foreach (Picture picture in new[] { Pictures.Photo(info), Pictures.Text(info), Pictures.Noise(info), extremes })
            RoundTrip(picture);
    }

    [Fact]
    public void Every_small_size_round_trips()
    {
        int[] sides = [1, 2, 3, 4, 7, 8, 9, 17];
        foreach ((int width, int height) in sides.SelectMany(_ => sides, (width, height) => (width, height)))
        {
            var info = new PictureInfo(width, height, 1 + (width + height) % 4);
            RoundTrip(Pictures.Photo(info));
            RoundTrip(Pictures.Text(info));
        }
    }

    [Fact]
    public void More_effort_gives_a_smaller_file()
    {
        // Each quarter has stripes of its own direction, so no one predictor serves.
        var random = new Random(1);
        double[] stripes = [.. Enumerable.Range(0, 400).Select(_ => random.NextDouble())];
        static int Stripe(int x, int y) =>
            (x / 80, y / 80) switch { (0, 0) => x, (0, 1) => y, (1, 0) => x + y, _ => x - y + 99 };
        Picture picture = Pictures.Paint(new(160, 160, 1), (x, y, _) =>
            0.02 * random.NextDouble() + 0.9 * stripes[Stripe(x, y)]);
        int[] sizes = [.. Enumerable.Range(1, 9).Select(effort => RoundTrip(picture, effort))];
        Assert.InRange(sizes[4], 0, 0.8 * sizes[0]);
        Assert.InRange(sizes[8], 0, sizes[4]);
    }

    [Fact]
    public void A_single_colour_takes_a_few_bytes() => Assert.InRange(RoundTrip(Pictures.Solid(new(500, 300, 4))), 0, 32);

    [Theory]
    [InlineData(8)]
    [InlineData(16)]
    public void Noise_grows_by_little(int bitDepth)
    {
        Picture noise = Pictures.Noise(new(128, 128, 3, bitDepth));
        Assert.InRange(RoundTrip(noise), 0, 1.03 * noise.Samples.Length);
    }

    [Fact]
    public void Opaque_alpha_and_eight_bits_stored_in_sixteen_cost_next_to_nothing()
    {
        Picture plain = Pictures.Photo(new(100, 100));
        Picture padded = Pictures.Paint(new(100, 100, 4, 16), (x, y, c) => c == 3 ? 1 : Pictures.Sample(plain, x, y, c) / 255.0);
        Assert.InRange(RoundTrip(padded), 0, 1.02 * RoundTrip(plain));
    }

    [Fact]
    public void Grey_stored_as_colour_costs_next_to_nothing()
    {
        Picture grey = Pictures.Photo(new(150, 150, 1));
        Picture colour = Pictures.Paint(new(150, 150), (x, y, _) => Pictures.Sample(grey, x, y, 0) / 255.0);
        Assert.InRange(RoundTrip(colour), 0, 1.05 * RoundTrip(grey));
    }

    [Fact]
    public void A_repeated_patch_is_paid_for_once()
    {
        Picture patch = Pictures.Noise(new(37, 29));
        Picture tiled = Pictures.Paint(new(300, 200), (x, y, c) => Pictures.Sample(patch, x % 37, y % 29, c) / 255.0);
        Assert.InRange(RoundTrip(tiled), 0, 1.4 * patch.Samples.Length);
    }

    [Fact]
    public void A_palette_of_sixteen_random_colours_costs_about_four_bits_a_pixel()
    {
        var random = new Random(1);
        Picture palette = Pictures.Noise(new(16, 1), seed: 2);
        int[] entries = [.. Enumerable.Range(0, 200 * 200).Select(_ => random.Next(16))];
        Picture picture = Pictures.Paint(new(200, 200), (x, y, c) =>
            Pictures.Sample(palette, entries[y * 200 + x], 0, c) / 255.0);
        Assert.InRange(RoundTrip(picture) * 8.0 / (200 * 200), 3.9, 4.8);
    }

    private static int RoundTrip(Picture picture, int effort = 5)
    {
        byte[] file = Omk.Encode(picture, Exact with { Effort = effort });
        Pictures.AssertSame(picture, Omk.Decode(file));
        return file.Length;
    }
}
