namespace OmegaK.Reference;

/// <summary>format-quick.md, "Runs".</summary>
internal sealed class RunChunk(Tile tile, int channels, int depth)
{
    private const int AfterNew = 5;

    private readonly RangeCoder coder = new(tile.Chunk);
    private readonly int width = tile.Width;
    private readonly long[][] pixels = new long[tile.Width * tile.Height][];
    private readonly AdaptiveBit[] isNew = Fresh<AdaptiveBit>(6);
    private readonly AdaptiveBit[][] isKnown = Table(6, _ => Fresh<AdaptiveBit>(4));
    private readonly AdaptiveBit[] isAlike = Fresh<AdaptiveBit>(4);
    private readonly AdaptiveNumber[] lengths = Fresh<AdaptiveNumber>(5);
    private readonly AdaptiveNumber up = new(), across = new();
    private readonly AdaptiveNumber[][] errors = Table(channels, _ => Fresh<AdaptiveNumber>(3));
    private readonly long[] distanceAt = new long[tile.Width];
    private readonly int[] alike = new int[256];
    private long lastDistance;
    private long firstError;
    private int wereAlike;
    private int p;

    /// <summary>Gives the tile's samples, indexed by x, y and channel.</summary>
    public long[,,] Decode()
    {
        for (int step = AfterNew; p < pixels.Length;)
        {
            if (isNew[step].Read(coder) == 1)
            {
                pixels[p] = ReadNewPixel();
                (step, p) = (AfterNew, p + 1);
            }
            else
            {
                step = ReadRun(step);
            }
        }
        return Raster.Of(width, tile.Height, channels, depth, (x, y) => pixels[y * width + x]).Samples;
    }

    private int ReadRun(int step)
    {
        int x = p % width;
        long[] known = [width, 1, distanceAt[x], lastDistance];
        int n = 0;
        while (n < 4 && isKnown[step][n].Read(coder) == 0)
            n++;
        long distance = n < 4 ? known[n] : up.Read(coder) * width + across.ReadSigned(coder);
        long length = lengths[n].Read(coder) + 1;
        RefuseIf(distance < 1 || distance > p || p + length > pixels.Length, "A run leaves its tile.");
        if (n >= 2)
        {
            lastDistance = distance;
            distanceAt.AsSpan(x..(int)Min(x + length, width)).Fill(distance);
        }
        for (long end = p + length; p < end; p++)
            pixels[p] = pixels[p - distance];
        return n;
    }

    private long[] ReadNewPixel()
    {
        long[] s = new long[channels];
        long error = firstError, miss = 0;
        for (int c = 0; c < channels; c++)
        {
            if (c == 1 && ReadAlike(s[0]) is { } same)
                return [s[0], .. same[1..]];
            long plain = Plain(c);
            error = errors[c][error == 0 ? 0 : Abs(error) <= 4 ? 1 : 2].ReadSigned(coder);
            s[c] = (plain + error + (channels > 2 && c < 3 ? miss : 0)) & ((1 << depth) - 1);
            miss = s[c] - plain;
            if (c == 0)
                firstError = error;
        }
        return s;
    }

    /// <summary>The pixel that gives the later channels, if one does.</summary>
    private long[]? ReadAlike(long first)
    {
        int q = alike[first % 256] - 1;
        alike[first % 256] = p + 1;
        if (q < 0)
            return null;
        int same = isAlike[wereAlike].Read(coder);
        wereAlike = (2 * wereAlike + same) % 4;
        return same == 1 ? pixels[q] : null;
    }

    private long Plain(int c)
    {
        long a = p == 0 ? 0 : pixels[p - 1][c];
        if (p <= width)
            return a;
        (long b, long d) = (pixels[p - width][c], pixels[p - width - 1][c]);
        return Clamp(a + b - d, Min(a, b), Max(a, b));
    }
}
