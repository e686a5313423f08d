using System.Text;

namespace OmegaK.Reference;

/// <summary>format-jpeg.md, "The byte model".</summary>
internal sealed class ByteModel
{
    private const string PrimerLines = """
        JFIF Exif ICC_PROFILE Photoshop 3.0 8BIM Adobe mntrRGB XYZ acspAPPL desc cprt wtpt rXYZ gXYZ bXYZ
        rTRC gTRC bTRC chad sRGB IEC61966-2.1 Display P3 Copyright http://ns.adobe.com/xap/1.0/
        <?xpacket begin="" id="W5M0MpCehiHzreSzNTczkc9d"?> <x:xmpmeta xmlns:x="adobe:ns:meta/"
        x:xmptk="Adobe XMP Core"> <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
        <rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/"
        xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/" xmp:CreateDate= <rdf:Seq><rdf:li>
        </rdf:li></rdf:Seq></rdf:Description></rdf:RDF></x:xmpmeta><?xpacket end="w"?>

        """;

    private readonly Dictionary<long, Slot> slots = [];
    private readonly long[][] weight = Table(8, _ => Table(8, _ => 20000L));
    private readonly List<byte> history = [];
    private readonly int[] place = new int[16384];
    private int match;
    private int matched;
    private long decoded;

    public ByteModel()
    {
        foreach (byte next in Encoding.ASCII.GetBytes(PrimerLines.ReplaceLineEndings(" ")).Concat(HuffmanTable.AnnexK))
            NextByte((_, bit) => (next >> bit) & 1);
    }

    public byte[] Decode(byte[] chunk, int length)
    {
        decoded += length;
        RefuseIf(decoded > MiB, "The parts of the byte model are too long.");
        var coder = new RangeCoder(chunk);
        return Table(length, _ => NextByte((z, _) => coder.Bit(z)));
    }

    private static ulong Scatter(long x) => unchecked((ulong)x * 0x9E3779B97F4A7C15);

    private long B(int n) => n <= history.Count ? history[^n] : 0;

    private long Last(int n) => Sum(1, n, back => B(back) << (8 * (back - 1)));

    /// <summary>Takes each bit from a function of its z and its place in the byte.</summary>
    private byte NextByte(Func<long, int, int> bitOf)
    {
        long[] context = [0, Last(1), Last(2), Last(3), Last(5), 256 * B(2), B(12), 0];
        int known = 1;
        for (int bit = 7; bit >= 0; bit--)
        {
            bool follows = match > 0 && (256 + history[match]) >> (bit + 1) == known;
            context[7] = follows ? 2 + 2 * matched + ((history[match] >> bit) & 1) : 0;
            known = 2 * known + NextBit(context, known, z => bitOf(z, bit));
        }

        byte read = (byte)(known - 256);
        bool right = match > 0 && history[match] == read;
        history.Add(read);
        ulong p = Scatter(Last(4)) >> 50;
        (match, matched) = right ? (match + 1, Min(matched + 1, 15)) : (place[p], 0);
        place[p] = history.Count;
        return read;
    }

    private int NextBit(long[] context, int known, Func<long, int> bitOf)
    {
        var s = new Slot[8];
        long[] x = new long[8];
        int[] w = new int[8];
        for (int i = 0; i < 8; i++)
        {
            ulong h = Scatter(2048 * context[i] + 256 * i + (i == 7 ? 0 : known));
            s[i] = slots.GetValueOrDefault((long)(h >> 45)) ?? (slots[(long)(h >> 45)] = new Slot());
            if (s[i].Check != (h >> 37) % 256)
                (s[i].Check, s[i].Lean, s[i].Count) = ((h >> 37) % 256, 0, 0);
            x[i] = Log256(32769 + s[i].Lean) - Log256(32769 - s[i].Lean);
            w[i] = Min(s[i].Count, 7);
        }

        long t = Clamp(Sum(0, 7, i => weight[i][w[i]] * x[i]) >> 16, -3072, 3071) + 3072;
        long z = (1L << 36) / ((1 << 20) + ((256 + t % 256) << (int)(t >> 8)));
        int bit = bitOf(z);
        for (int i = 0; i < 8; i++)
        {
            weight[i][w[i]] = Clamp(weight[i][w[i]] + RoundShift((z - (bit == 1 ? 0 : 65536)) * x[i], 14), -(1 << 19), 1 << 19);
            s[i].Lean += ((bit == 1 ? 32767 : -32768) - s[i].Lean) >> FloorLog2(s[i].Count + 2);
            s[i].Count = Min(s[i].Count + 1, 30);
        }
        return bit;
    }

    private sealed class Slot
    {
        public long Lean { get; set; }

        public int Count { get; set; }

        public ulong Check { get; set; }
    }
}
