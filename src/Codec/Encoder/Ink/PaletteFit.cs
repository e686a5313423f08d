using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OmegaK.Codec.Ink;

namespace OmegaK.Codec.Encoder.Ink;

/// <summary>
/// Grows a palette's tree by k-means with k = 2, again and again, for as long as a split saves more error than it costs bits.
/// </summary>
internal static class PaletteFit
{
    private const int Rounds = 4;

    /// <summary>About what one more colour costs: its own bits, and those of learning where it is used.</summary>
    private const float ColourBits = 30;

    // Neighbours foretell much of a split, so a new pixel pays only this share of its entropy.
    private const float EntropyShare = 0.6f;

    // The share of a new pixel that a pixel counts for however often it recurs, since copies break off.
    private const float LeastShare = 0.01f;

    public static InkPalette Of(InkSource source, bool[] clear, InkPrices prices)
    {
        Member[] members = Gather(source, clear, prices);
        var root = new Cluster(members, depth: 0);
        var queue = new PriorityQueue<Cluster, double>([(root, 0)]);
        for (int colours = 1; colours < InkPalette.MaxColours && queue.TryDequeue(out Cluster? cluster, out _);)
        {
            if (!cluster.Split())
                continue;
            queue.EnqueueRange([(cluster.Low!, -cluster.Low!.Error), (cluster.High!, -cluster.High!.Error)]);
            colours++;
        }

        return new(root.ToNode(first: 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Member[] Gather(InkSource source, bool[] clear, InkPrices prices)
    {
        Dictionary<int, Member> members = [];
        int[] colours = source.Colours;
        for (int pixel = 0; pixel < colours.Length;)
        {
            (int colour, float weight, float fresh) = (colours[pixel], 0, 0);
            for (; pixel < colours.Length && colours[pixel] == colour; pixel++)
            {
                if (clear[pixel])
                    continue;
                float share = 1f / source.Repeats[pixel] + LeastShare;
                weight += prices.OfError(source, pixel) * share;
                fresh += source.Contrasts[pixel] == 0 ? 0 : share;
            }

            if (weight == 0)
                continue;
            ref Member member = ref CollectionsMarshal.GetValueRefOrAddDefault(members, colour, out _);
            member = new(colour, prices.Point(InkSource.Unpack(colour)), member.Weight + weight, member.Fresh + fresh);
        }

        return [.. members.Values];
    }

    /// <summary>A colour of the source.</summary>
    /// <param name="Weight">The price of a squared length of error in all its pixels.</param>
    /// <param name="Fresh">About how many of them are no copies, and so pay for each split above them.</param>
    private readonly record struct Member(int Colour, Vector3 Point, float Weight, float Fresh);

    private sealed class Cluster
    {
        private readonly Memory<Member> _members;
        private readonly int _depth;
        private readonly Vector3 _centre;
        private readonly double _fresh;

        public Cluster(Memory<Member> members, int depth)
        {
            (_members, _depth, _centre) = (members, depth, Mean(members.Span));
            foreach (Member member in members.Span)
                (Error, _fresh) = (Error + member.Weight * Vector3.DistanceSquared(member.Point, _centre), _fresh + member.Fresh);
        }

        public double Error { get; }

        public Cluster? Low { get; private set; }

        public Cluster? High { get; private set; }

        public bool Split()
        {
            Span<Member> members = _members.Span;
            if (members.Length < 2 || _depth == InkPalette.MaxDepth || Error < ColourBits)
                return false;

            // The member with the most error starts one half, and the centre the other.
            (Vector3 low, Vector3 high, float most, int count) = (_centre, _centre, 0, 0);
            foreach (Member member in members)
            {
                float error = member.Weight * Vector3.DistanceSquared(member.Point, _centre);
                (high, most) = error > most ? (member.Point, error) : (high, most);
            }

            for (int round = 0; round < Rounds; round++)
            {
                count = Assign(members, low, high);
                if (count == 0 || count == members.Length)
                    return false;
                (low, high) = (Mean(members[..count]), Mean(members[count..]));
            }

            (Cluster one, Cluster other) = (new(_members[..count], _depth + 1), new(_members[count..], _depth + 1));
            double Bits(Cluster half) => half._fresh == 0 ? 0 : half._fresh * Math.Log2(_fresh / half._fresh);
            if (Error - one.Error - other.Error < ColourBits + EntropyShare * (Bits(one) + Bits(other)))
                return false;
            (Low, High) = low.X <= high.X ? (one, other) : (other, one);
            return true;
        }

        public InkNode ToNode(int first)
        {
            if (Low?.ToNode(first) is { } low)
                return new(low, High!.ToNode(low.End));
            (double red, double green, double blue, double total) = (0, 0, 0, 1e-30);
            foreach (Member member in _members.Span)
            {
                (InkColour colour, double weight) = (InkSource.Unpack(member.Colour), member.Weight);
                (red, green, blue) = (red + weight * colour.Red, green + weight * colour.Green, blue + weight * colour.Blue);
                total += weight;
            }

            return new(first, new((int)Math.Round(red / total), (int)Math.Round(green / total), (int)Math.Round(blue / total)));
        }

        /// <summary>Puts the members that are nearer to the first centre first, and counts them.</summary>
        private static int Assign(Span<Member> members, Vector3 low, Vector3 high)
        {
            int count = 0;
            foreach (ref Member member in members)
            {
                if (Vector3.DistanceSquared(member.Point, low) < Vector3.DistanceSquared(member.Point, high))
                    (member, members[count], count) = (members[count], member, count + 1);
            }

            return count;
        }

        private static Vector3 Mean(ReadOnlySpan<Member> members)
        {
            (double x, double y, double z, double total) = (0, 0, 0, 1e-30);
            foreach (Member member in members)
            {
                (Vector3 point, double weight) = (member.Point, member.Weight);
                (x, y, z, total) = (x + weight * point.X, y + weight * point.Y, z + weight * point.Z, total + weight);
            }

            return new((float)(x / total), (float)(y / total), (float)(z / total));
        }
    }
}
