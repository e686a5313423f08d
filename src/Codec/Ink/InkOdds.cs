using System.Runtime.CompilerServices;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Ink;

/// <summary>
/// A bit's probability from a sum of logits, one for each clue, which are found by hashing. A tile has few pixels to learn from,
/// so a logit moves far when it is new, and less as it settles.
/// </summary>
internal sealed class InkOdds(Loan? loan)
{
    private const int TableBits = 17, MaxClues = 16, CountBits = 6, MaxCount = (1 << CountBits) - 1;

    // Most answers are all but certain, and learning from them would change next to nothing.
    private const int SmallestError = 256;

    // In 256ths of the error, by the number of times that a logit has learned.
    private static readonly int[] Rates = [.. Enumerable.Range(0, MaxCount + 1).Select(count => 12 + 1920 / (count + 16))];

    // Each holds a logit above that count.
    private readonly int[] _slots = Loan.Zeros<int>(loan, 1 << TableBits);
    private readonly int[] _active = new int[MaxClues];
    private int _clues;

    public static long Bytes => sizeof(int) << TableBits;

    /// <param name="kind">Questions of one kind share their logits.</param>
    /// <param name="clues">What is known, each in its own place.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int ZeroShare(int kind, ReadOnlySpan<int> clues)
    {
        (int[] slots, int[] active, int sum) = (_slots, _active, 0);
        for (int i = 0; i < clues.Length; i++)
        {
            uint hash = ((uint)clues[i] + (uint)(kind * MaxClues + i + 1) * 0x3C6E_F372) * 0x9E37_79B1;
            sum += slots[active[i] = (int)(hash >> (32 - TableBits))] >> CountBits;
        }

        _clues = clues.Length;
        return Math.Clamp(Probability.ZeroShareOf(sum), 1, Probability.One - 1);
    }

    /// <summary>Moves the logits of the last question towards its answer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(int zeroShare, bool bit)
    {
        int error = zeroShare - (bit ? 0 : Probability.One);
        if (Math.Abs(error) < SmallestError)
            return;
        (int[] slots, int[] rates) = (_slots, Rates);
        foreach (int index in _active.AsSpan(0, _clues))
        {
            int slot = slots[index], count = slot & MaxCount;
            slots[index] = slot + (((error * rates[count]) >> 8) << CountBits) + (count < MaxCount ? 1 : 0);
        }
    }
}
