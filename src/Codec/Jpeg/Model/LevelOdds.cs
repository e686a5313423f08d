using System.Runtime.CompilerServices;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Jpeg.Model;

/// <summary>A coefficient's distribution, in integers. Its mean and spread are in 512ths.</summary>
internal readonly struct LevelOdds
{
    public const int FractionBits = 9;

    /// <summary>A flat's guess is in 128ths.</summary>
    public const int GuessBits = 7;

    /// <summary>The table of the tail has this many entries to a spread, and reaches this many spreads either way.</summary>
    public const int TailSteps = 16, TailReach = 32;

    public const int TailLength = 2 * TailReach * TailSteps + 1, TailBits = 28;

    /// <summary>The limits of <see cref="Outlook.Spread"/> and <see cref="Outlook.Doubt"/>, in octaves.</summary>
    public const int LeastOctaves = -10, MostOctaves = 4;

    /// <summary>A spread is at least a 32nd of the step.</summary>
    public const int LeastSpreadShift = 5;

    /// <summary>The most that a flat's error may be, in spreads.</summary>
    public const int MostAgreement = 2;

    private const int MaxMean = 1 << 24, InverseBits = 36, PlaceBits = 12;

    private readonly long _mean, _inverse;
    private readonly int _spread, _step;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LevelOdds(in Outlooks outlooks, int blended, int logSize, int step)
    {
        long spread = Scaled(Fixed.Exp2(logSize + (FractionBits - 4) * Fixed.Octave), outlooks[(int)Outlook.Spread]);
        long shift = spread * outlooks[(int)Outlook.Shift] >> NetworkShape.ValueBits;
        _mean = Math.Clamp(shift + (blended >> (GuessBits + NetworkShape.ValueBits - FractionBits)), -MaxMean, MaxMean);
        spread += Scaled(Math.Abs(_mean) >> 2, outlooks[(int)Outlook.Doubt]) + (step << (FractionBits - LeastSpreadShift));
        (_inverse, _spread, _step) = ((1L << InverseBits) / spread, (int)spread, step);
    }

    /// <summary>The share of the distribution above the edge that lies at <paramref name="halves"/> half steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Above(int halves, int[] tail)
    {
        const long Reach = (TailReach * TailSteps) << PlaceBits;
        long distance = (((long)halves * _step << (FractionBits - 1)) - _mean) * _inverse >> (InverseBits - 4 - PlaceBits);
        int place = (int)Math.Clamp(distance + Reach, 0, 2 * Reach - 1), index = place >> PlaceBits;
        return tail[index] - (int)((long)(tail[index] - tail[index + 1]) * (place & ((1 << PlaceBits) - 1)) >> PlaceBits);
    }

    /// <summary>Writes how well each flat's guess, in spreads, agrees with the side on which the level fell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Agreements(ReadOnlySpan<int> guesses, int side, Span<short> errors) => ShortMatrix.Narrow(
        guesses, MostAgreement * _spread >> (FractionBits - GuessBits), (int)(side * _inverse >> 20),
        InverseBits - 20 - (FractionBits - GuessBits), errors);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Scaled(long value, int outlook)
    {
        const int Bits = 20;
        int log = Math.Clamp(outlook >> 2, LeastOctaves * Fixed.Octave, MostOctaves * Fixed.Octave);
        return value * Fixed.Exp2(log + Bits * Fixed.Octave) >> Bits;
    }
}
