using System.Runtime.CompilerServices;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Ink;

/// <summary>
/// What is known of a pixel before each question about it. Some clues name inks, and so learn glyphs by heart. The others say
/// only how the neighbours lie to the question, and so carry the shapes of edges over to every colour.
/// </summary>
internal sealed class InkClues(InkLayer layer, Loan? loan)
{
    // Left, above, above left, above right, two to the left, and two above.
    private const int Neighbours = 6, Touching = 4;

    private const int GuessKind = 0, BranchKind = 1, Inks = InkPalette.MaxColours + 1;

    private readonly InkColour[] _colours = layer.Palette.Colours;
    private readonly InkOdds _odds = new(loan);
    private readonly int[] _around = new int[Neighbours];
    private int _grid;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(int x, int y, int position)
    {
        (ushort[] inks, int up) = (layer.Inks, position - layer.Stride);
        (_around[0], _around[1], _around[2]) = (inks[position - 1], inks[up], inks[up - 1]);
        (_around[3], _around[4], _around[5]) = (inks[up + 1], inks[position - 2], inks[up - layer.Stride]);

        // Clear areas tend to end where the lossy coder's cells do.
        _grid = (x % 8 == 0 ? 1 : 0) + (y % 8 == 0 ? 2 : 0);
    }

    /// <summary>The zero share of whether the pixel takes the best offer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int WeighGuess(Lookalikes offers)
    {
        ref readonly InkOffer best = ref offers[0], second = ref offers[1];
        (int[] around, int guess, int name, int same) = (_around, best.Ink, best.Ink * Inks, 0);
        foreach (int ink in around)
            same = 2 * same + (ink == guess ? 1 : 0);
        return _odds.ZeroShare(GuessKind,
        [
            Trust(best) * 2 + (second.Ink < 0 ? 1 : 0),
            Grade(best.Misfit) * 32 + (second.Ink < 0 ? 31 : Grade(Math.Max(second.Misfit - best.Misfit, 0))),
            best.Votes,
            (same * 4 + _grid) * 2 + (guess == InkPalette.Clear ? 1 : 0),
            (Shade(around[0], guess) * 8 + Shade(around[1], guess)) * 8 + Shade(around[3], guess),
            (name + around[1]) * Inks + around[5],
            (name + around[0]) * Inks + around[4],
            (int)offers.Hash + guess,
        ]);
    }

    /// <summary>The zero share of whether the pixel is under the high one of two branches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int WeighBranch(Lookalikes offers, InkNode low, InkNode high, int refused)
    {
        var fork = new Fork(low, high, _colours, refused);
        int sides = 0;
        for (int i = 0; i < Touching; i++)
            sides = 3 * sides + fork.Side(_around[i]);
        ref readonly InkOffer best = ref offers[offers[0].Ink == refused ? 1 : 0];
        int side = fork.Side(best.Ink), held = low.Holds(refused) || high.Holds(refused) ? 1 : 0;
        (int[] around, int name, int aboveRight) = (_around, high.First * Inks, fork.Place(_around[3]));
        return _odds.ZeroShare(BranchKind,
        [
            side == 0 ? 0 : Trust(best) * 3 + side,
            sides,
            (fork.Place(refused) * 16 + (best.Ink < 0 ? 15 : fork.Place(best.Ink))) * 2 + held,
            (fork.Place(around[1]) * 16 + aboveRight) * 16 + fork.Place(around[5]),
            (fork.Place(around[0]) * 16 + fork.Place(around[4])) * 16 + aboveRight,
            name,
            name + refused,
            name + around[0],
            (name + around[0]) * Inks + around[4],
            (name + around[1]) * Inks + around[5],
        ]);
    }

    /// <inheritdoc cref="InkOdds.Learn"/>
    public void Learn(int zeroShare, bool bit) => _odds.Learn(zeroShare, bit);

    /// <summary>A number on a scale of two grades an octave.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Grade(int value) => value < 4 ? value : 2 * int.Log2(value) + ((value >> (int.Log2(value) - 1)) & 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Trust(in InkOffer offer) => Grade(offer.Misfit) * 8 + Math.Min(int.Log2(offer.Streak + 1), 7);

    /// <summary>How an ink differs from the guess: not at all, darker or lighter in three degrees, or by being clear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Shade(int ink, int guess)
    {
        int gap = _colours[ink].Light - _colours[guess].Light, size = Math.Abs(gap), far = size < 128 ? 1 : size < 400 ? 2 : 3;
        return ink == guess ? 0 : ink == InkPalette.Clear ? 7 : gap < 0 ? far : 3 + far;
    }

    /// <summary>Two branches, and the line from the centre of one to that of the other.</summary>
    private readonly struct Fork
    {
        private readonly InkNode _low, _high;
        private readonly InkColour[] _colours;
        private readonly InkColour _axis;
        private readonly int _length, _middle, _refused;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Fork(InkNode low, InkNode high, InkColour[] colours, int refused)
        {
            (_low, _high, _colours, _refused, _axis) = (low, high, colours, refused, high.Centre - low.Centre);
            (_length, _middle) = (_axis.Dot(_axis) + 1, _axis.Dot(high.Centre + low.Centre));
        }

        /// <summary>Which branch an ink speaks for: 0 for neither.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Side(int ink) => ink == _refused ? 0 : _low.Holds(ink) ? 1 : _high.Holds(ink) ? 2 : 0;

        /// <summary>Where an ink lies along the line, from 0 to 7. Clear has no colour, and so is apart.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Place(int ink)
        {
            if (ink == InkPalette.Clear || _low.First == InkPalette.Clear)
                return ink == InkPalette.Clear ? 8 : 9;
            int along = 2 * _axis.Dot(_colours[ink]) - _middle, size = 2 * Math.Abs(along);
            int far = (size >= _length ? 1 : 0) + (size >= 3 * _length ? 1 : 0) + (size >= 8 * _length ? 1 : 0);
            return along < 0 ? 3 - far : 4 + far;
        }
    }
}
