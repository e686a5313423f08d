using System.IO.Hashing;
using OmegaK.Codec.Jpeg.Model;

namespace OmegaK.Codec.Tests.Jpeg;

public sealed class CoefficientCoderTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void Any_coefficients_in_any_layout_come_back(int effort)
    {
        var random = new Random(effort);
        for (int trial = 0; trial < 60; trial++)
        {
            CoefficientPlane[] band = Wild(random), back = Blank(band);
            CoefficientCoder.Decode(CoefficientCoder.Encode(band, effort, default), back, default);
            Assert.All(band.Zip(back), pair => Assert.Equal(pair.First.Values, pair.Second.Values));
        }
    }

    /// <summary>These values wrap and saturate, where a changed kernel or another CPU would be first to differ.</summary>
    [Theory]
    [InlineData(1, 2486671860)]
    [InlineData(5, 2511367711)]
    public void Wild_coefficients_give_the_recorded_bytes(int effort, uint recorded)
    {
        var random = new Random(7);
        byte[] chunks = [.. Enumerable.Range(0, 20).SelectMany(_ => CoefficientCoder.Encode(Wild(random), effort, default))];
        Assert.Equal(recorded, Crc32.HashToUInt32(chunks));
    }

    [Fact]
    public void Any_bytes_give_coefficients_or_a_refusal()
    {
        var random = new Random(3);
        var outcomes = new HashSet<Type>();
        for (int trial = 0; trial < 200; trial++)
        {
            byte[] chunk = new byte[random.Next(4000)];
            random.NextBytes(chunk);
            outcomes.Add(Record.Exception(() => CoefficientCoder.Decode(chunk, Blank(Wild(random)), default))?.GetType());
        }

        Assert.Equal([null, typeof(OmkException)], outcomes.OrderBy(type => type is not null));
    }

    [Fact]
    public void Gaps_among_the_levels_are_learned_from_the_band()
    {
        // An earlier compression with twice the step leaves only even levels. That is the same picture, at half the step.
        CoefficientPlane[] plain = [Noisy(step: 8, factor: 1)], gapped = [Noisy(step: 4, factor: 2)];
        int plainBytes = CoefficientCoder.Encode(plain, 5, default).Length;
        Assert.InRange(CoefficientCoder.Encode(gapped, 5, default).Length, 0.9 * plainBytes, 1.15 * plainBytes);
    }

    [Fact]
    public void The_model_takes_under_a_megabyte() =>
        Assert.InRange(new FileInfo(Repository.PathOf("src/Codec/Jpeg/Model/jpeg.omkj")).Length, 1, 1_000_000);

    private static CoefficientPlane Noisy(ushort step, int factor)
    {
        var random = new Random(1);
        var plane = new CoefficientPlane(60, 60, 1, 1, [.. Enumerable.Repeat(step, 64)]);
        for (int at = 0; at < plane.Values.Length; at++)
            plane.Values[at] = (short)(at % 64 is > 0 and < 4 or 8 or 9 ? factor * (random.Next(4) - random.Next(4)) : 0);
        return plane;
    }

    private static CoefficientPlane[] Wild(Random random)
    {
        int across = random.Next(1, 4), down = random.Next(1, 4), mostStep = 2 << random.Next(16), most = 1 << random.Next(16);
        int factors = random.Next(2, 6), rarity = random.Next(1, 30);
        int Value() => Math.Clamp(random.Next(-2 * most, 2 * most), -most, most - 1);
        CoefficientPlane Plane()
        {
            int wide = random.Next(1, factors), tall = random.Next(1, factors);
            ushort[] steps = [.. Enumerable.Range(0, 64).Select(_ => (ushort)random.Next(mostStep))];
            var plane = new CoefficientPlane(across * wide, down * tall, wide, tall, steps);
            for (int at = 0; at < plane.Values.Length; at++)
                plane.Values[at] = (short)(random.Next(rarity) > 0 ? 0 : Value());
            return plane;
        }

        return [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => Plane())];
    }

    private static CoefficientPlane[] Blank(CoefficientPlane[] band) =>
        [.. band.Select(plane => new CoefficientPlane(plane.Columns, plane.Rows, plane.Across, plane.Down, plane.Steps))];
}
