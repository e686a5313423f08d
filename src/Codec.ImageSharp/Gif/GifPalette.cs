using System.Numerics;

namespace OmegaK.ImageSharp.Gif;

/// <summary>
/// The colours of one image of a GIF file. Where there are too many, the group with the most squared error is cut in two until
/// there are enough groups. There is no dither, which would crawl from frame to frame.
/// </summary>
internal sealed class GifPalette
{
    public const int MaxColours = 256;

    /// <summary>What the histogram and its table take.</summary>
    public const int WorkingBytes = 64 << (3 * BinBits);

    private const int BinBits = 6;

    private readonly Dictionary<int, byte> _indices = [];
    private readonly List<int> _colours = [];

    /// <summary>Each as red, green and blue from the lowest byte up.</summary>
    public IReadOnlyList<int> Colours => _colours;

    public bool IsExact { get; private init; }

    /// <summary>The palette of just these colours, or null if they are more than <paramref name="most"/>.</summary>
    public static GifPalette? Exact(IEnumerable<int> pixels, int most)
    {
        var palette = new GifPalette { IsExact = true };
        foreach (int colour in pixels)
        {
            if (palette._indices.TryAdd(colour, (byte)palette._colours.Count))
                palette._colours.Add(colour);
            if (palette._colours.Count > most)
                return null;
        }

        return palette;
    }

    public static GifPalette Reduced(IEnumerable<int> pixels, int most)
    {
        Dictionary<int, Bin> bins = [];
        foreach (int colour in pixels)
        {
            if (!bins.TryGetValue(BinOf(colour), out Bin? bin))
                bins[BinOf(colour)] = bin = new(BinOf(colour));
            bin.Add(new((byte)colour, (byte)(colour >> 8), (byte)(colour >> 16)));
        }

        List<Group> groups = [new([.. bins.Values])];
        while (groups.Count < most && groups.MaxBy(group => group.Error) is { Error: > 0 } worst)
        {
            groups.Remove(worst);
            groups.AddRange(worst.Halves());
        }

        var palette = new GifPalette();
        Vector3[] means = [.. groups.Select(group => Vector3.Round(group.Mean))];
        palette._colours.AddRange(means.Select(mean => (int)mean.X | (int)mean.Y << 8 | (int)mean.Z << 16));
        foreach (Bin bin in bins.Values)
            palette._indices[bin.Key] = Nearest(means, bin.Mean);
        return palette;
    }

    /// <summary>The index of one of the colours that the palette was made from.</summary>
    public byte IndexOf(int colour) => _indices[IsExact ? colour : BinOf(colour)];

    private static int BinOf(int colour) => colour & (0x010101 * (byte.MaxValue + 1 - (1 << (8 - BinBits))));

    private static byte Nearest(Vector3[] colours, Vector3 colour)
    {
        (int nearest, float least) = (0, float.MaxValue);
        for (int index = 0; index < colours.Length; index++)
        {
            if (Vector3.DistanceSquared(colours[index], colour) is var distance && distance < least)
                (nearest, least) = (index, distance);
        }

        return (byte)nearest;
    }

    private sealed class Bin(int key)
    {
        public int Key => key;

        public int Count { get; private set; }

        public Vector3 Mean { get; private set; }

        public void Add(Vector3 colour) => Mean += (colour - Mean) / ++Count;
    }

    private sealed class Group
    {
        private readonly Bin[] _bins;
        private readonly Vector3 _errors;

        public Group(Bin[] bins)
        {
            _bins = bins;
            float count = 0;
            foreach (Bin bin in bins)
                Mean += (bin.Mean - Mean) * (bin.Count / (count += bin.Count));
            foreach (Bin bin in bins)
                _errors += bin.Count * (bin.Mean - Mean) * (bin.Mean - Mean);
        }

        public Vector3 Mean { get; }

        public float Error => _bins.Length < 2 ? 0 : Vector3.Sum(_errors);

        /// <summary>Cut at the mean, across the channel that varies most.</summary>
        public Group[] Halves()
        {
            int channel = Enumerable.Range(0, 3).MaxBy(each => _errors[each]);
            Bin[] sorted = [.. _bins.OrderBy(bin => bin.Mean[channel])];
            int cut = Math.Clamp(sorted.Count(bin => bin.Mean[channel] < Mean[channel]), 1, sorted.Length - 1);
            return [new(sorted[..cut]), new(sorted[cut..])];
        }
    }
}
