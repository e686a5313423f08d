namespace OmegaK.Reference;

/// <summary>format-jpeg-model.md, "A question" and "A level", for one coefficient of a block.</summary>
internal sealed class LevelReader(RangeCoder coder, BandPlane plane, int k, long[] reading)
{
    private const long All = 1 << 28;

    private readonly long[] outlook = plane.Network.OutlookMap[k].Apply(reading, 14);
    private readonly bool guessed = k < plane.Network.Guessed;
    private long[] guess = [];
    private long mean;
    private long spread;
    private long inverse;
    private long inner;
    private long outer;
    private bool negative;

    public long[] Error { get; } = new long[16];

    public bool ReadMore() => Ask(0, 0, 0);

    public long Read(Func<long[]> known, long logSize)
    {
        if (guessed)
            Weigh(known(), logSize);
        long n = 0;
        if (k == 63 || Ask(1, 1, Odds(inner - outer, All - inner + outer)))
        {
            negative = guessed ? Ask(2, null, Odds(outer, All - inner)) : coder.Bits(1) == 1;
            (inner, outer) = (negative ? All - inner : outer, 0);
            n = 1;
            for (int o = 2; n < 32768 && AtLeast(2 * n, o); o = Min(o + 1, 4))
                n *= 2;
            for (long h = n / 2; h >= 1; h /= 2)
                n += AtLeast(n + h, null) ? h : 0;
            n = WrapShort(negative ? -n : n);
        }
        if (guessed && plane.Network.Rate > 0)
            Review();
        return n;
    }

    private bool Ask(int b, int? o, long l)
    {
        ref long bias = ref plane.Bias[k][b];
        ref long variance = ref plane.Variance[k][b];
        long lean = o is null ? 0 : outlook[o.Value];
        long z = Model.BuiltIn.NoShare[Clamp(((l + (lean >> 2) + (bias >> 12)) >> 3) + 512, 0, 1023)];
        bool yes = coder.Bit(z) == 1;
        long e = yes ? z : z - 65536;
        if (variance < 1 << 22)
            variance += (z * (65536 - z)) >> 16;
        bias = Wrap(bias + ((e << 14) >> (FloorLog2(variance + (1 << 18)) - 6)));
        if (o is not null)
            Error[o.Value] = Min(Error[o.Value] + (e >> 4), 8192);
        return yes;
    }

    private long Odds(long no, long yes) => guessed ? Log256(yes + 1) - Log256(no + 1) : 0;

    private bool AtLeast(long m, int? o)
    {
        long split = !guessed ? 0 : negative ? All - TailAt(1 - 2 * m) : TailAt(2 * m - 1);
        bool yes = Ask((int)Min(m + 1, 31), o, Odds(inner - split, split - outer));
        (inner, outer) = yes ? (split, outer) : (inner, split);
        return yes;
    }

    private void Weigh(long[] known, long logSize)
    {
        long Times(long x, int o) => (x * Exp256(Clamp(outlook[o] >> 2, -2560, 1024) + 5120)) >> 20;
        guess = plane.Network.Flats[k].Apply(known, 10);
        long[] blend = plane.Network.BlendMap[k].Apply(reading, 14);
        long basis = Under2To(25, Times(Exp256(logSize + 1280), 5));
        mean = Clamp(((basis * outlook[7]) >> 10) + (Wrap(Sum(0, 7, i => blend[i] * guess[i])) >> 8), -(1 << 24), 1 << 24);
        spread = Under2To(27, basis + Times(Abs(mean) >> 2, 6) + 16 * plane.Step[k]);
        inverse = (1L << 36) / spread;
        (inner, outer) = (TailAt(-1), TailAt(1));
    }

    private long TailAt(long halves)
    {
        long[] tail = Model.BuiltIn.Tail;
        long p = Clamp((Under2To(58, (256 * halves * plane.Step[k] - mean) * inverse) >> 20) + (1 << 21), 0, (1 << 22) - 1);
        return tail[p >> 12] - (((tail[p >> 12] - tail[(p >> 12) + 1]) * (p % 4096)) >> 12);
    }

    private void Review()
    {
        long side = ((All - inner - outer) >> 16) * (negative ? -1 : 1);
        Error[7] = side;
        for (int i = 0; i < 8; i++)
            Error[8 + i] = UpTo(8320, (Clamp(guess[i], -(spread >> 1), spread >> 1) * ((side * inverse) >> 20)) >> 14);
        plane.Network.BlendMap[k].Learn(reading, Error[8..], plane.Network.Rate);
    }
}
