using static OmegaK.Reference.Offers;

namespace OmegaK.Reference;

/// <summary>format-screens.md, "Reading by clues" and "Clues".</summary>
internal sealed class ClueReader(RangeCoder coder, InkPalette palette, InkSheet sheet)
{
    private readonly Offers sources = new(sheet);
    private readonly ClueSlots slots = new(coder);

    public int Read(int? refused)
    {
        List<Offer> offers = sources.Gather();
        Offer first = offers[0];
        int ink = refused is null && slots.Ask(0, OfGuess(offers)) ? first.Ink : Descend(offers, refused ?? first.Ink);
        sheet.T(0) = offers.Find(offer => offer.Ink == ink) is { } right
            ? right.Trail with { Streak = Min(right.Trail.Streak + 1, 255) }
            : first.Trail with { Streak = first.Trail.Streak / 4 };
        return ink;
    }

    private static int Grade(int v) => v < 4 ? v : 2 * FloorLog2(v) + (v >> (FloorLog2(v) - 1)) % 2;

    private static int Trust(Offer offer) => 8 * Grade(offer.Misfit) + InkSheet.Age(offer.Trail.Streak + 1);

    private static long Dot(long[] a, long[] b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

    private int Descend(List<Offer> offers, int refused)
    {
        Offer? other = offers.Find(offer => offer.Ink != refused);
        InkNode node = palette.Top;
        while (node is { Low: { } low, High: { } high })
        {
            node = low.IsLeafOf(refused) ? high
                : high.IsLeafOf(refused) ? low
                : slots.Ask(1, OfBranch(node, low, high, other, refused)) ? high : low;
        }
        return node.First;
    }

    private long[] OfGuess(List<Offer> offers)
    {
        (Offer first, int[] n) = (offers[0], sheet.N);
        int g = first.Ink;
        bool alone = offers.Count == 1;
        int Shade(int ink)
        {
            long d = Dot([1, 2, 1], palette.Colours[ink]) - Dot([1, 2, 1], palette.Colours[g]);
            int far = 1 + One(Abs(d) >= 128) + One(Abs(d) >= 400);
            return ink == g ? 0 : ink == 0 ? 7 : d < 0 ? far : 3 + far;
        }

        return
        [
            2 * Trust(first) + One(alone),
            32 * Grade(first.Misfit) + (alone ? 31 : Grade(Max(offers[1].Misfit - first.Misfit, 0))),
            first.Votes,
            8 * Sum(0, 5, i => One(n[i] == g) << (5 - i)) + 4 * One(sheet.Y % 8 == 0) + 2 * One(sheet.X % 8 == 0) + One(g == 0),
            64 * Shade(n[0]) + 8 * Shade(n[1]) + Shade(n[3]),
            Three(n[5], n[1], g),
            Three(n[4], n[0], g),
            (long)sources.H10 + g,
        ];
    }

    private long[] OfBranch(InkNode node, InkNode low, InkNode high, Offer? o, int refused)
    {
        (int k, int[] n) = (high.First, sheet.N);
        long[] axis = Table(3, c => high.Centre[c] - low.Centre[c]);
        long length = Dot(axis, axis) + 1;
        int Side(int ink) => ink == refused ? 0 : low.Holds(ink) ? 1 : high.Holds(ink) ? 2 : 0;
        int Place(int ink)
        {
            long along = 2 * Dot(axis, palette.Colours[ink]) - Dot(axis, high.Centre) - Dot(axis, low.Centre);
            int far = One(2 * Abs(along) >= length) + One(2 * Abs(along) >= 3 * length) + One(2 * Abs(along) >= 8 * length);
            return ink == 0 ? 8 : ReferenceEquals(node, palette.Top) ? 9 : along < 0 ? 3 - far : 4 + far;
        }

        return
        [
            o is null || Side(o.Ink) == 0 ? 0 : 3 * Trust(o) + Side(o.Ink),
            27 * Side(n[0]) + 9 * Side(n[1]) + 3 * Side(n[2]) + Side(n[3]),
            32 * Place(refused) + 2 * (o is null ? 15 : Place(o.Ink)) + One(node.Holds(refused)),
            256 * Place(n[1]) + 16 * Place(n[3]) + Place(n[5]),
            256 * Place(n[0]) + 16 * Place(n[4]) + Place(n[3]),
            1024 * k,
            1024 * k + refused,
            1024 * k + n[0],
            Three(n[4], n[0], k),
            Three(n[5], n[1], k),
        ];
    }
}
