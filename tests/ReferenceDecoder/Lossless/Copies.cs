namespace OmegaK.Reference;

/// <summary>format-lossless.md, "Copies", and step 1 of "Learning".</summary>
internal sealed class Copies(RangeCoder coder, Sources sources, int width)
{
    /// <summary>The specification's hit[x] is hit[x + 2] here.</summary>
    private readonly int[] hit = new int[width + 3];
    private readonly AdaptiveBit[][][] unanimous = Table(4, _ => Table(4, _ => Fresh<AdaptiveBit>(16)));
    private readonly LogisticModel model = new();
    private readonly List<(ulong Colour, Logit[] Active, long Z)> candidates = [];
    private ulong? unanimousColour;

    private enum Standing { Absent, AmongVotes, Open, NoLongerOpen }

    /// <summary>Gives the colour that the pixel copies, or null.</summary>
    public ulong? Read(int x)
    {
        int history = hit[x + 1] + 2 * hit[x + 2] + 4 * hit[x + 3] + 8 * hit[x];
        Source[] nine = sources.Nine;
        List<int> open = [.. Enumerable.Range(0, 9).Where(source => !nine[source].Absent)];
        candidates.Clear();
        unanimousColour = null;
        if (open.Count == 9 && open.All(source => sources.Offer(source) == sources.Offer(0)))
        {
            unanimousColour = sources.Offer(0);
            return unanimous[nine[1].Trust][nine[3].Trust][history].Read(coder) == 1 ? unanimousColour : null;
        }

        while (open.Count > 0)
        {
            ulong candidate = sources.Offer(open[0]);
            List<int> votes = open.FindAll(source => sources.Offer(source) == candidate);
            int rank = Min(candidates.Count, 2);
            Logit[] active =
            [
                new("byVotes", rank, votes.Sum(source => 1 << source)),
                new("byHistory", rank, history),
                .. Table(9, source => new Logit("bySource", rank, source, State(source, votes, open))),
            ];
            long z = model.Z(active);
            candidates.Add((candidate, active, z));
            if (z <= 63488 && coder.Bit(z) == 1)
                return candidate;
            open.RemoveAll(votes.Contains);
        }
        return null;
    }

    public void Learn(int x, ulong colour)
    {
        hit[x + 2] = colour == unanimousColour ? 1 : 0;
        foreach ((ulong candidate, Logit[] active, long z) in candidates)
        {
            model.Teach(active, z, candidate == colour);
            if (candidate == colour)
            {
                hit[x + 2] = 1;
                break;
            }
        }
    }

    private int State(int source, List<int> votes, List<int> open)
    {
        if (sources.Nine[source].Absent)
            return (int)Standing.Absent;
        Standing standing = votes.Contains(source) ? Standing.AmongVotes
            : open.Contains(source) ? Standing.Open
            : Standing.NoLongerOpen;
        return 4 * sources.Nine[source].Trust + (int)standing;
    }
}
