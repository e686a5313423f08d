using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Kernels;

/// <summary>Picks the rows of a <see cref="BinMixer"/> for one channel, each by another clue to a front's samples.</summary>
internal sealed class ClueKernel(SkewedCanvas canvas, int channel)
{
    private const int Symbols = BinMixer.Symbols;

    // Most clues tell spreads apart only by the octave, up to those that need wider bins.
    private const int Octaves = 6, ClueSize = Octaves * Symbols, TableSize = 64 * ClueSize;

    // Where the tables start. The first is that of each level and fraction, and three go by pairs of guesses.
    private const int ByGuesses = 80 * 8 * Symbols, ByLabel = ByGuesses + 3 * TableSize;
    private const int ByMiss = ByLabel + TableSize, ByValue = ByMiss + 2 * TableSize;

    private readonly nint _west = canvas.Offset(-1, 0, 0), _north = canvas.Offset(0, -1, 0), _step = canvas.Offset(0, 0, 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pick(BinMixer mixer)
    {
        Front front = canvas.Front;
        int reach = -2 * (int)_north, length = reach + (channel + 1) * (int)_step - SkewedCanvas.Room;
        ref int pixel = ref Unsafe.Add(ref MemoryMarshal.GetReference(canvas.Cells.AsSpan(canvas.Pixel - reach, length)), reach);
        for (int part = 0; part < LaneRow.Parts; part++, pixel = ref Unsafe.Add(ref pixel, Vector<int>.Count))
        {
            Vector<int> level = front.Level[part], binBits = front.BinBits[part];
            Vector<int> centre = front.Eighths[part] >> 3, fraction = front.Eighths[part] & new Vector<int>(7);
            Vector<int> octave = LaneRow.Clamp((level - new Vector<int>(6)) >> 2, 0, Octaves - 1) * Symbols;
            mixer.Pick(0, part, ((level << 3) + fraction) * Symbols);
            mixer.Pick(4, part, Row(ByLabel, front.Label[part], octave));
            mixer.Pick(5, part, Row(ByMiss, (front.Miss[part] << 3) + fraction, octave));

            // These rows overlap, so that each bin has one logit wherever the prediction falls: it learns the histogram.
            Vector<int> bin = (centre + Vector<int>.One) & new Vector<int>(255);
            mixer.Pick(6, part, new Vector<int>(ByValue) + (binBits << 9) + bin);

            ref int own = ref Unsafe.Add(ref pixel, channel * _step);
            Vector<int> w = At(ref own, _west), n = At(ref own, _north), fifth = w, sixth = n;
            Vector<int> nw = At(ref own, _north + _west), ne = At(ref own, _north - _west);
            if (channel == 0)
            {
                (fifth, sixth) = (w + n - nw, n + n - At(ref own, 2 * _north));
            }
            else
            {
                // A neighbour's guess is its sample plus the change in an earlier channel from there to here.
                ref int before = ref Unsafe.Add(ref own, -_step);
                if (channel > 1)
                    (fifth, sixth) = (w + Change(ref before, _west), n + Change(ref before, _north));
                (w, n) = (w + Change(ref pixel, _west), n + Change(ref pixel, _north));
                (nw, ne) = (nw + Change(ref pixel, _north + _west), ne + Change(ref pixel, _north - _west));
            }

            Vector<int> grey = new(canvas.Grey), first = centre - new Vector<int>(3);
            mixer.Pick(1, part, Row(ByGuesses, Places(w + grey, n + grey, first, binBits), octave));
            mixer.Pick(2, part, Row(ByGuesses + TableSize, Places(nw + grey, ne + grey, first, binBits), octave));
            mixer.Pick(3, part, Row(ByGuesses + 2 * TableSize, Places(fifth + grey, sixth + grey, first, binBits), octave));
        }
    }

    /// <summary>Takes note of what the front's symbols missed their predictions by, which is a clue to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void NoteMisses(Front front)
    {
        for (int part = 0; part < LaneRow.Parts; part++)
        {
            Vector<int> eighths = (front.Symbol[part] << 3) - (front.Eighths[part] & new Vector<int>(7));
            front.Miss[part] = LaneRow.Clamp((eighths + new Vector<int>(15 - 8 * 7)) >> 1, 0, 15) & front.IsInside[part];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> At(ref int cell, nint offset) => Vector.LoadUnsafe(ref cell, (nuint)offset) >> 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Change(ref int cell, nint offset) => At(ref cell, 0) - At(ref cell, offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Row(int table, Vector<int> clue, Vector<int> octave) =>
        clue * ClueSize + octave + new Vector<int>(table);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Places(Vector<int> a, Vector<int> b, Vector<int> first, Vector<int> binBits) =>
        (LaneRow.Clamp(LaneRow.ShiftDown(a, binBits) - first, 0, 7) << 3)
        + LaneRow.Clamp(LaneRow.ShiftDown(b, binBits) - first, 0, 7);
}
