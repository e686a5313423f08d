using System.Numerics;
using System.Runtime.CompilerServices;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Ink;

/// <summary>An ink that earlier pixels offer, and the best of those pixels.</summary>
internal struct InkOffer
{
    /// <summary>The ink, or −1 for no offer.</summary>
    public int Ink;

    /// <summary>How far back the pixel lies, and for how many pixels before this one that distance has held.</summary>
    public int Distance, Streak;

    /// <summary>How much its surroundings differ from this one's.</summary>
    public int Misfit;

    /// <summary>What offers are ranked by, the least first: the misfit, less a little for a long streak.</summary>
    public int Doubt;

    /// <summary>A bit for each source that offers the ink.</summary>
    public int Votes;
}

/// <summary>
/// Finds earlier pixels whose surroundings look like the next one's: where its neighbours' trails lead, and where the same inks
/// last came together. So a glyph that is known by its first rows is copied to its end, with no vector in the file.
/// </summary>
internal sealed class Lookalikes(InkLayer layer, Loan? loan)
{
    private const int Trails = 3, Tables = 3, Sources = Trails + Tables + 1;
    private const int TableBits = 15, MaxStreak = 255, SureStreak = 8;

    private readonly ushort[] _inks = layer.Inks;
    private readonly int _stride = layer.Stride;
    private readonly int[] _seen = Loan.Zeros<int>(loan, Tables << TableBits);

    // One for each column and one on either side. A flat pixel leaves its column's as it was.
    private readonly Trail[] _trails = new Trail[layer.Size.Width + 2];
    private readonly InkOffer[] _offers = new InkOffer[Sources + 1];
    private int _count;

    public static long Bytes => sizeof(int) * (Tables << TableBits);

    /// <summary>That of the pixel's ten nearest neighbours.</summary>
    public uint Hash { get; private set; }

    /// <summary>The offers of different inks, the best first.</summary>
    public ref readonly InkOffer this[int rank] => ref _offers[rank];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Mix(uint hash, int value) => (BitOperations.RotateLeft(hash, 13) + (uint)value + 1) * 0x9E37_79B1;

    /// <summary>The streak of the trail from above, or −1 if it or the one from the left leads to another ink.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Agreement(int x, int position, int ink) =>
        Strays(_trails[x], position, ink) || Strays(_trails[x + 1], position, ink) ? -1 : _trails[x + 1].Streak;

    /// <summary>Whether no trail from above leads to another ink, in some pixels of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AllLeadTo(int ink, int x, int position, int count)
    {
        foreach (Trail above in _trails.AsSpan(x + 1, count))
        {
            if (Strays(above, position++, ink))
                return false;
        }

        return true;
    }

    /// <summary>The ink that the trails from the left and above lead to, if they are one, long, and fit. Else −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Ink, int Streak) SureCopy(int x, int position)
    {
        (int distance, int streak) = _trails[x];
        return streak >= SureStreak && _trails[x + 1].Distance == distance && Misfit(position, distance) == 0
            ? (_inks[position - distance], streak)
            : (-1, 0);
    }

    /// <summary>Carries the trail from the left on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Follow(int x) => _trails[x + 1] = new(_trails[x].Distance, Math.Min(_trails[x].Streak + 1, MaxStreak));

    /// <summary>Gathers the offers for a pixel. <see cref="Record"/> must follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Look(int x, int position)
    {
        ushort[] inks = _inks;
        int up = position - _stride, up2 = up - _stride, up3 = up2 - _stride, up4 = up3 - _stride;
        uint four = Mix(Mix(0, Three(inks, up - 1, up, up + 1)), inks[position - 1]);
        uint ten = Mix(Mix(four, Three(inks, position - 2, up - 2, up + 2)), Three(inks, up2 - 1, up2, up2 + 1));
        uint more = Mix(Mix(ten, Three(inks, position - 3, up2 - 2, up2 + 2)), Three(inks, up3 - 1, up3, up3 + 1));
        more = Mix(Mix(more, Three(inks, up + 3, up3 - 2, up3 + 2)), Three(inks, up4 - 1, up4, up4 + 1));
        (Hash, _count) = (ten, 0);
        ReadOnlySpan<int> seen = [Swap(0, more, position), Swap(1, ten, position), Swap(2, four, position)];
        for (int i = 0; i < Trails; i++)
            Offer(i, position, _trails[x + i].Distance, _trails[x + i].Streak);
        for (int i = 0; i < Tables; i++)
            Offer(Trails + i, position, seen[i] == 0 ? 0 : position - seen[i], 0);
        Offer(Sources - 1, position, _stride, 0);
        _offers[_count].Ink = -1;
    }

    /// <summary>Leaves a trail to the best lookalike that had the pixel's ink, or else a weaker one to the best of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Record(int x, int ink)
    {
        int rank = RankOf(ink);
        _trails[x + 1] = rank < _count
            ? new(_offers[rank].Distance, Math.Min(_offers[rank].Streak + 1, MaxStreak))
            : new(_offers[0].Distance, _offers[0].Streak / 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Three(ushort[] inks, int a, int b, int c) => inks[a] | (inks[b] << 10) | (inks[c] << 20);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Strays(Trail trail, int position, int ink) => trail.Streak > 0 && _inks[position - trail.Distance] != ink;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Misfit(int position, int distance) => MisfitKernel.Of(_inks, position, position - distance, _stride);

    /// <summary>Where a table last saw a hash, or 0. The pixel takes that place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Swap(int table, uint hash, int position)
    {
        ref int seen = ref _seen[(table << TableBits) + (int)(hash >> (32 - TableBits))];
        (seen, position) = (position, seen);
        return position;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RankOf(int ink)
    {
        int rank = 0;
        while (rank < _count && _offers[rank].Ink != ink)
            rank++;
        return rank;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int source, int position, int distance, int streak)
    {
        if (distance == 0)
            return;
        InkOffer[] offers = _offers;
        int ink = _inks[position - distance], rank = RankOf(ink), votes = 1 << source;
        bool isNew = rank == _count;
        int misfit = !isNew && offers[rank].Distance == distance ? offers[rank].Misfit : Misfit(position, distance);
        int doubt = 2 * misfit - int.Log2(streak + 1);
        if (isNew)
            _count++;
        else
            votes = offers[rank].Votes |= votes;
        if (!isNew && doubt >= offers[rank].Doubt)
            return;
        for (; rank > 0 && doubt < offers[rank - 1].Doubt; rank--)
            offers[rank] = offers[rank - 1];
        offers[rank] = new() { Ink = ink, Distance = distance, Streak = streak, Misfit = misfit, Doubt = doubt, Votes = votes };
    }

    /// <summary>How far back a pixel's lookalike lay, and for how many pixels before it that distance has held.</summary>
    private readonly record struct Trail(int Distance, int Streak);
}
