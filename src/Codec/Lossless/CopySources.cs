using System.Runtime.CompilerServices;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossless;

/// <summary>
/// The earlier pixels that the next one may repeat. Three follow on from the copies that its neighbours were, four are
/// where its surroundings last occurred, and two are its neighbours themselves.
/// </summary>
internal sealed class CopySources
{
    public const int Count = 9;
    public const int Tables = 4;

    private const int Copies = 3;
    private const int Margin = 4;
    private const int MaxScore = 255;

    private readonly int _stride;
    private readonly ulong[] _colours;
    private readonly Copy[] _copies;
    private readonly SeenTable[] _tables;
    private readonly int[] _positions = new int[Count];
    private int _position;
    private int _x;
    private bool _isFlat;

    public CopySources(int width, int height, Loan? loan)
    {
        _stride = width + Margin;
        _colours = Loan.Zeros<ulong>(loan, _stride * (height + Margin) + Margin);
        _copies = new Copy[width + 2];
        _tables = [.. Enumerable.Range(0, Tables).Select(_ => new SeenTable(width * height, loan))];
    }

    /// <summary>How well each source has done lately, from 0 to 3, or −1 if it has nothing to offer.</summary>
    public int[] Trust { get; } = new int[Count];

    /// <summary>The colour that each source offers.</summary>
    public ulong[] Offers { get; } = new ulong[Count];

    public void Look(int x, int y)
    {
        (_x, _position) = (x, (y + Margin) * _stride + x + Margin);
        for (int i = 0; i < Copies; i++)
        {
            Copy copy = _copies[x + i];
            Offer(i, _position - copy.Distance, copy.Distance == 0 ? -1 : Math.Min(int.Log2(copy.Score + 1) * 2 / 3, 3));
        }

        Offer(Count - 2, _position - 1, At(-1, -1) == At(0, -1) ? 1 : 0);
        Offer(Count - 1, _position - _stride, At(-1, -1) == At(-1, 0) ? 1 : 0);

        // Most of a screenshot is flat, and there the tables would only offer the same colour again.
        ulong left = At(-1, 0);
        _isFlat = ((left ^ At(0, -1)) | (left ^ At(-1, -1)) | (left ^ At(1, -1)) | (left ^ At(2, -1))
            | (left ^ At(-2, 0)) | (left ^ At(0, -2))) == 0;
        for (int i = 0; i < Tables && _isFlat; i++)
            Offer(Copies + i, _position - _stride, SeenTable.MaxStreak);
        if (!_isFlat)
            LookInTables();
    }

    public void Record(ulong colour)
    {
        _colours[_position] = colour;

        // Any source is right in a flat area, so only the rest adds to a copy's score.
        int credit = colour == At(-1, 0) && colour == At(0, -1) ? 0 : 1;
        Copy best = new(0, -1);
        for (int i = 0; i < Copies + Tables; i++)
        {
            bool right = Trust[i] >= 0 && Offers[i] == colour;
            int score = i < Copies ? Math.Min(_copies[_x + i].Score + credit, MaxScore) : 0;
            if (right && score > best.Score)
                best = new(_position - _positions[i], score);
            if (i >= Copies && !_isFlat)
                _tables[i - Copies].Store(_position, right ? Trust[i] + 1 : 0);
        }

        _copies[_x + 1] = best.Score < 0 ? default : best;
    }

    private void LookInTables()
    {
        ulong one = SeenTable.Mix(0, At(-1, 0)), two = SeenTable.Mix(one, At(0, -1));
        ulong four = SeenTable.Mix(SeenTable.Mix(two, At(-1, -1)), At(1, -1));
        ulong twelve = Mix(four, At(-2, 0), At(0, -2), At(-2, -1), At(2, -1));
        twelve = Mix(twelve, At(-1, -2), At(1, -2), At(-3, 0), At(0, -3));
        ReadOnlySpan<ulong> hashes = [twelve, four, two, one];
        for (int i = 0; i < Tables; i++)
        {
            (int position, int streak) = _tables[i].Find(hashes[i]);
            Offer(Copies + i, position, streak);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong hash, ulong a, ulong b, ulong c, ulong d) =>
        SeenTable.Mix(SeenTable.Mix(SeenTable.Mix(SeenTable.Mix(hash, a), b), c), d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong At(int dx, int dy) => _colours[_position + dy * _stride + dx];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int source, int position, int trust) =>
        (_positions[source], Trust[source], Offers[source]) = (position, trust, _colours[position]);

    /// <summary>How far back a pixel was copied from, and for how many pixels before it that distance has held.</summary>
    private readonly record struct Copy(int Distance, int Score);
}
