using System.Numerics;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Tests.Kernels;

/// <summary>A mixed chunk needs very many samples to drive its logits to their limits, so these start there.</summary>
public class BinMixerTests
{
    private const int Symbols = BinMixer.Symbols, Logits = 400;

    [Theory]
    [InlineData(3000)]
    [InlineData(12_000)]
    [InlineData(60_000)]
    public void Sizes_and_learning_match_the_format_even_when_logits_saturate(int reach)
    {
        var random = new Random(reach);
        int[] logits = [.. random.Ints(Logits, -reach, reach).Select(logit => Plus(logit, 0))];
        var mixer = new BinMixer([.. logits.Select(logit => (short)logit)]);
        var front = new Front { To = Front.Lanes };
        for (int fronts = 0; fronts < 300; fronts++)
        {
            int[][] starts = [.. Enumerable.Range(0, BinMixer.Rows).Select(_ => random.Ints(Front.Lanes, 0, Logits - Symbols))];
            for (int row = 0; row < BinMixer.Rows; row++)
            {
                for (int part = 0; part < LaneRow.Parts; part++)
                    mixer.Pick(row, part, new(starts[row], part * Vector<int>.Count));
            }

            int[][] rows = [.. Enumerable.Range(0, Front.Lanes).Select(lane => Array.ConvertAll(starts, row => row[lane]))];
            int[][] shares = Array.ConvertAll(rows, seven => Shares(logits, seven));
            random.Ints(Front.Lanes, 0, Symbols - 1).CopyTo(front.Symbol.Lanes);
            (int rate, int dither) = (random.Next(4096, 16385), random.Next(256));

            mixer.Share(front, reads: false);
            mixer.Learn(front, (short)rate, dither);

            foreach ((int lane, int[] share) in shares.Index())
            {
                int s = front.Symbol.Lanes[lane];
                Assert.Equal((share[..s].Sum() + s, share[s] + 1), (front.Start.Lanes[lane], front.Size.Lanes[lane]));
                int[] changes = [.. share.Select((own, j) => (Scale((j == s ? share.Sum() : 0) - own, rate) + dither) >> 8)];
                foreach (int row in rows[lane])
                    logits[row..(row + Symbols)].Zip(changes, Plus).ToArray().CopyTo(logits, row);
            }
        }
    }

    private static int Plus(int a, int b) => Math.Clamp(a + b, short.MinValue, short.MaxValue);

    private static int Scale(int a, int b) => (a * b + 16384) >> 15;

    private static int[] Shares(int[] logits, int[] rows)
    {
        int[] sums = [.. Enumerable.Range(0, Symbols).Select(s => Array.ConvertAll(rows, row => logits[row + s]))
            .Select(r => Plus(Plus(Plus(r[0], r[1]), Plus(r[2], r[3])), Plus(Plus(r[4], r[5]), r[6])))];
        int[] weights = [.. sums.Select(sum => sums.Max() - sum)
            .Select(gap => gap >= 15360 ? 0 : Scale(32767 - 16 * (gap % 1024), 32768 >> (gap / 1024)))];
        return Array.ConvertAll(weights, weight => Scale(weight, 32743 * 32768 / weights.Sum()));
    }
}
