namespace OmegaK.Reference;

internal sealed record Offer(int Ink, int Votes, Trail Trail, int Misfit, int Doubt);

/// <summary>format-screens.md, "Offers".</summary>
internal sealed class Offers(InkSheet sheet)
{
    private readonly int[][] tables = Table(3, _ => new int[1 << 15]);

    /// <summary>The hash h10 of the pixel whose offers were gathered last.</summary>
    public uint H10 { get; private set; }

    public static int Three(int a, int b, int c) => a + 1024 * b + 1048576 * c;

    public List<Offer> Gather()
    {
        int[] n = sheet.N;
        Func<int, int, int> a = sheet.A;
        uint h4 = Mix(0, Three(n[2], n[1], n[3]), n[0]);
        H10 = Mix(h4, Three(n[4], a(-2, -1), a(2, -1)), Three(a(-1, -2), n[5], a(1, -2)));
        uint h22 = Mix(H10, Three(a(-3, 0), a(-2, -2), a(2, -2)), Three(a(-1, -3), a(0, -3), a(1, -3)),
            Three(a(3, -1), a(-2, -3), a(2, -3)), Three(a(-1, -4), a(0, -4), a(1, -4)));
        Trail[] sources = [sheet.T(-1), sheet.T(0), sheet.T(1), Look(0, h22), Look(1, H10), Look(2, h4), new(sheet.R, 0)];

        var offers = new List<Offer>();
        for (int source = 0; source < sources.Length; source++)
        {
            if (sources[source].Distance != 0)
                Add(offers, source, sources[source]);
        }
        return offers;
    }

    private static uint Mix(uint h, params ReadOnlySpan<int> values)
    {
        foreach (int v in values)
            h = unchecked((uint.RotateLeft(h, 13) + (uint)v + 1) * 0x9E3779B1);
        return h;
    }

    private Trail Look(int table, uint hash)
    {
        int entry = tables[table][hash >> 17];
        tables[table][hash >> 17] = sheet.P;
        return new Trail(entry == 0 ? 0 : sheet.P - entry, Streak: 0);
    }

    private void Add(List<Offer> offers, int source, Trail trail)
    {
        int ink = sheet.InkAt(trail.Distance);
        int misfit = sheet.Misfit(trail.Distance);
        int doubt = 2 * misfit - FloorLog2(trail.Streak + 1);
        if (!offers.Exists(offer => offer.Ink == ink))
            offers.Add(new Offer(ink, Votes: 0, trail, misfit, Doubt: int.MaxValue));
        int i = offers.FindIndex(offer => offer.Ink == ink);
        offers[i] = offers[i] with { Votes = offers[i].Votes + (1 << source) };
        if (doubt >= offers[i].Doubt)
            return;
        offers[i] = offers[i] with { Trail = trail, Misfit = misfit, Doubt = doubt };
        for (; i > 0 && offers[i - 1].Doubt > doubt; i--)
            (offers[i - 1], offers[i]) = (offers[i], offers[i - 1]);
    }
}
