using static OmegaK.Reference.ModelArithmetic;

namespace OmegaK.Reference;

/// <summary>format-jpeg-model.md, "A block" and "Clues, hints and news".</summary>
internal sealed class BlockReader(RangeCoder coder, BandPlane plane, Surroundings around)
{
    private readonly BlockTrace block = new()
    {
        Products = Table(2, g => (around.Above.Products[g] + around.Left.Products[g]) >> 2),
        Squares = Table(2, g => (around.Above.Squares[g] + around.Left.Squares[g]) >> 2),
        Guide = around.FirstGuide,
    };

    private int k;
    private int run;
    private int found;

    private long[][] Guide => around.Guide;

    private long Half => 4 * plane.Step[k];

    private long Near => Abs(P(1, 0)) + Abs(P(0, 1));

    private long Further => Abs(P(2, 0)) + Abs(P(0, 2)) + Abs(P(1, 1));

    private long LogSize => Log256(around.Expected[k] + ((2 * Near + Further + 4 * Half) >> 3));

    /// <summary>Fills in the JPEG's coefficients.</summary>
    public BlockTrace Read(long[] coefficients)
    {
        Network network = plane.Network;
        long[] state = around.State();
        long[] means = new long[network.Rate > 0 ? 16 : 0];
        for (bool mayEnd = false; k < 64; k++)
        {
            long[] reading = [.. Clues(), .. Array.ConvertAll(state, value => Max(value, 0)), .. means];
            var level = new LevelReader(coder, plane, k, reading);
            bool more = !mayEnd || level.ReadMore();
            long n = more ? level.Read(Known, LogSize) : 0;
            if (network.Rate > 0)
                network.OutlookMap[k].Learn(reading, level.Error[..8], network.Rate);
            for (int i = 0; i < means.Length; i++)
                means[i] += Scale(level.Error[i] - means[i], 4096);
            if (!more)
                break;

            block.Point[k] = Lim(8 * n * plane.Step[k]);
            coefficients[k] = k == 0 ? WrapShort(n + around.Origin) : n;
            if (k > 0)
                Count(n);
            mayEnd = k == 0 || n != 0;
            if (mayEnd && k < network.Guessed)
                AddRows(state, News(n), network.NewsMap[k]);
        }

        block.Length = k;
        block.Kept = Table(64, j => (2 * Size(block.Point[j]) + 6 * around.Usual[j]) >> 3);
        long[] samples = Table(64, _ => around.Level);
        AddRows(samples, block.Point, Model.BuiltIn.Wave);
        block.Samples = Array.ConvertAll(samples, sample => Clamp(sample, -2040, 2040));
        return block;
    }

    private void Count(long n)
    {
        for (int g = 0; g < 2; g++)
        {
            block.Products[g] = Under2To(37, block.Products[g] + block.Point[k] * Guide[g][k]);
            block.Squares[g] = Under2To(37, block.Squares[g] + Guide[g][k] * Guide[g][k]);
        }
        (run, found) = n == 0 ? (run + 1, found) : (0, found + 1);
    }

    private long Before(long[] list, int i, int j)
    {
        (int u, int v) = (Zigzag.Place[k].U - i, Zigzag.Place[k].V - j);
        return u < 0 || v < 0 || (u, v) == (0, 0) ? 0 : list[Zigzag.Number(u, v)];
    }

    private long P(int i, int j) => Before(block.Point, i, j);

    private long[] Clues()
    {
        long Ahead(int length) => 128 * Clamp(length - k, -8, 8);
        long[] sizes =
        [
            Size(Guide[0][k]), Size(Guide[1][k]), around.Far[k], 4 * around.Usual[k],
            Abs(P(1, 0)), Near, Further, Before(around.Expected, 1, 0) + Before(around.Expected, 0, 1),
        ];
        return
        [
            1024, 2 * (Log256(Half) - Log256(around.Amplitude)), 2 * (LogSize - Log256(Half)), 2 * Log256(run + 1),
            Log256(found + 1), Ahead(around.Above.Length), Ahead(around.Left.Length), Ahead(around.Other),
            .. Array.ConvertAll(sizes, x => 2 * Soft(x, Half)),
        ];
    }

    /// <summary>What the flats guess from: the border, the hints and the point.</summary>
    private long[] Known()
    {
        long Along(int g) => Lim(Guide[g][k] * block.Products[g] / (block.Squares[g] + around.Amplitude * around.Amplitude));
        long Fourth(int d)
        {
            long[] three = [P(d, 0), P(0, d), P(d, d)];
            return three.Min(Abs) * (three.Count(p => p < 0) % 2 == 1 ? -1 : 1);
        }

        return
        [
            .. around.Border[^plane.Network.Reach..],
            Guide[0][k], Guide[1][k], Guide[2][k], Guide[3][k], Along(0), Along(1), Fourth(1), Fourth(2),
            .. block.Point,
        ];
    }

    private long[] News(long n)
    {
        long knee = around.Amplitude / 2;
        (long v, long w) = (2 * Soft(block.Point[k], knee), 2 * Soft(block.Point[k], Exp256(LogSize)));
        return
        [
            1024, v, Abs(v), 2 * Log256(Abs(n) + 1) - 512,
            2 * Sign(n) * Soft(Guide[0][k], knee), 2 * Sign(n) * Soft(Guide[1][k], knee), w, Abs(w),
        ];
    }
}
